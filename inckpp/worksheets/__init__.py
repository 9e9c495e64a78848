"""Exercises to work by hand: points → exercise → solution → printed sheet, alone or for a whole class."""
