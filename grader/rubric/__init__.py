"""YAML -> a checked graph of steps; solving; variants."""

__all__ = [
    "building",
    "changed_inputs",
    "empirical",
    "expansion",
    "faults",
    "fields",
    "kinds",
    "labels",
    "lookup",
    "model",
    "namespace",
    "policy",
    "scale",
    "schema",
    "selection",
    "solving",
    "suggestions",
    "typed_data",
    "variants",
]
