"""Measurements of whole processes. Nothing here is part of the product."""
