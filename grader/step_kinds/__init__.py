"""The kinds of step. Each is one module here with a `KIND`, and one line in `_MODULES`."""

from importlib import import_module

from grader.rubric.kinds import StepKind
from grader.step_kinds.choice import Choice
from grader.step_kinds.conclusion import Conclusion
from grader.step_kinds.expression import Expression
from grader.step_kinds.manual import Manual

__all__ = ["KINDS", "Choice", "Conclusion", "Expression", "Manual"]

_MODULES = [
    "calculation",
    "equation",
    "verdict",
    "classification",
    "choice",
    "expression",
    "manual",
]

KINDS: tuple[StepKind, ...] = tuple(import_module(f"{__name__}.{name}").KIND for name in _MODULES)
