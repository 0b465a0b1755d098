"""One module for each paper: its constants, its tables, and their reproduction.

Tables are DataFrames in the papers' own units, which stand in the column names.
"""
