"""The string literals of the package, for tests that hold its source to a rule."""

import ast
from functools import cache
from pathlib import Path

import grader

PACKAGE = Path(grader.__file__).parent
HOLE = "\0"


@cache
def literals() -> dict[str, set[str]]:
    """By the module's path inside the package. An f-string has `HOLE` for each field, and docstrings are left out."""
    modules = {path.relative_to(PACKAGE).as_posix(): path.read_text(encoding="utf-8") for path in PACKAGE.rglob("*.py")}
    return {module: set(_literals_in(ast.parse(source))) for module, source in modules.items()}


def _literals_in(node):
    if isinstance(node, ast.Constant) and isinstance(node.value, str):
        yield node.value
    elif isinstance(node, ast.JoinedStr):
        yield "".join(part.value if isinstance(part, ast.Constant) else HOLE for part in node.values)
        for part in node.values:
            if isinstance(part, ast.FormattedValue):
                yield from _literals_in(part.value)
    elif not (isinstance(node, ast.Expr) and isinstance(node.value, ast.Constant)):
        for child in ast.iter_child_nodes(node):
            yield from _literals_in(child)
