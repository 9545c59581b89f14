"""YAML -> a checked graph of steps; solving; variants."""
