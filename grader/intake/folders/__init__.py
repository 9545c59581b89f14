"""A folder or a zip -> its files, and whose each says it is."""
