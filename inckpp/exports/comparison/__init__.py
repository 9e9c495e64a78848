"""A comparison as files for a thesis or a paper: tables, figures, the methods and their references."""
