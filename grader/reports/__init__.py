"""Keys, handouts, score sheets, gradebooks and LMS files."""
