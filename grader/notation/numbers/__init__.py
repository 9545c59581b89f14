"""Numbers: what one looks like, what its digits can mean, how it is rounded, and how near is near enough."""
