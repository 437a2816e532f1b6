"""Binary CSS codes, their logical bases and their Tanner graphs."""
