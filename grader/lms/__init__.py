"""What we know of each learning management system: a module for each, registered in `systems`."""
