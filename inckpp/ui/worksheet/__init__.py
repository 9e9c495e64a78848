"""The Worksheets page: its controls, and the sheet that they make."""
