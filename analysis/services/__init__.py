"""Every write, selector and job. Pages and the API both call these."""
