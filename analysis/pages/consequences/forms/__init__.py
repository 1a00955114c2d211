"""One form for each kind."""
