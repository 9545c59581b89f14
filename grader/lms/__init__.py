"""What we know of each learning management system."""
