"""Regenerates the tables under data/. Run `python -m scripts.fitting --help`."""
