"""A clustering without its rows: what is saved, and what places new rows."""
