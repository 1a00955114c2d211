"""The Consequences step: what is released, into what weather, among whom, and how it is judged."""
