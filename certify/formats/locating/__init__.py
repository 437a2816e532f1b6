"""Which files hold which codes, and in which format."""
