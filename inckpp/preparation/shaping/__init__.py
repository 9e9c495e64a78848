"""Which rows and columns a table has: `where`, `derive`, and then `per` or `pivot`."""
