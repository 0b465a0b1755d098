"""From a table of measurements to excess volumes, fits, checks and tables of results."""
