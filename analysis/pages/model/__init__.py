"""The Model step: the editors' live figures, dependence, evidence and operating records."""
