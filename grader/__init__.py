"""Recompute an exam's answer key from a rubric, and mark a class step by step.

The names in ``__all__`` are the whole public surface; every submodule is private.
"""

from importlib import import_module
from typing import TYPE_CHECKING

if TYPE_CHECKING:
    from grader.errors import GraderError
    from grader.grading import grade
    from grader.loading import load_rubric
    from grader.marking.comparing.compare import compare

__all__ = ["GraderError", "compare", "grade", "load_rubric"]

# Imported on first use, so that `grader --help` does not wait for the engine.
_HOMES = {
    "GraderError": "grader.errors",
    "compare": "grader.marking.comparing.compare",
    "grade": "grader.grading",
    "load_rubric": "grader.loading",
}


def __getattr__(name: str) -> object:
    if name not in _HOMES:
        raise AttributeError(f"module 'grader' has no attribute {name!r}")
    globals()[name] = found = getattr(import_module(_HOMES[name]), name)
    return found
