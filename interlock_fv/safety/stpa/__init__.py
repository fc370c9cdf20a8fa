"""STPA, the hazard log and fault trees, each computed by changing the model and checking it again."""
