"""Lets `python -m interlock_fv` stand in for the command."""

from interlock_fv.cli import main

if __name__ == "__main__":
    main()
