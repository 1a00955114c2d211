"""Numbers, units, words and tables as people type them."""
