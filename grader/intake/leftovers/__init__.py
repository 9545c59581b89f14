"""The parts of a paper that answer no step -> leftovers."""
