"""A form that arrives twice is carried out once, and both requests get the same answer. No form has to ask for it."""
