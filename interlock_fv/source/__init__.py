"""What every reader and writer needs: positions, errors, text, numbers and YAML. Knows no railways."""
