"""The pieces of the pages "Step through" and "Draw and play"."""
