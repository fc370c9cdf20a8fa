"""Risk as frequency times loss, for each kind of equipment and line section."""
