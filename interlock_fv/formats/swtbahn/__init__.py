"""The configurations of the SWTbahn model railways."""
