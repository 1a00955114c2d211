"""Every page, with a folder for each step of a study."""
