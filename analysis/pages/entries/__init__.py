"""The form and the page that any kind of entry gets from its declaration."""
