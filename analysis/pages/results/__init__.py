"""The Results step. A finished run's pages read the run alone, never the live study."""
