"""Answer keys: the worked solution and the marking scheme, in each file format."""
