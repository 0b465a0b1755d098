"""Excess volumes and the equations fitted to them."""
