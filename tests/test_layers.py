"""The rules of docs/architecture.md: imports point down, go through a package's face, and form no circle."""

import ast
import graphlib
import re
from collections import Counter, defaultdict
from importlib import import_module
from pathlib import Path

import grader

PACKAGE = Path(grader.__file__).parent
PAGE = (Path(__file__).parents[1] / "docs" / "architecture.md").read_text(encoding="utf-8")
# In the page's diagram, three spaces part the names of the packages from their jobs.
LAYERS = [name for line in PAGE.split("```")[1].splitlines()[1:] for name in line.partition("   ")[0].split()]
TREES = {
    ".".join(path.relative_to(PACKAGE).with_suffix("").parts).removesuffix(".__init__"): ast.parse(path.read_bytes())
    for path in PACKAGE.rglob("*.py")
    if not (path.parent == PACKAGE and path.name.startswith("__"))
}
IMPORTS = [
    (module, f"{node.module}.{alias.name}".removeprefix("grader."))
    for module, tree in TREES.items()
    for node in ast.walk(tree)
    if isinstance(node, ast.ImportFrom) and node.module.startswith("grader")
    for alias in node.names
]
"""Each importing module, with the whole dotted name of what it takes."""


def package_of(name):
    return name.partition(".")[0]


def is_on_the_face(name):
    """Whether each package on the way to it lists the next part in its `__all__`."""
    parts = name.split(".")
    for depth in range(1, len(parts)):
        module = import_module(".".join(["grader", *parts[:depth]]))
        if hasattr(module, "__path__") and parts[depth] not in getattr(module, "__all__", ()):
            return False
    return True


def test_the_diagram_shows_every_package():
    assert sorted(LAYERS) == sorted(set(map(package_of, TREES)))


def test_imports_point_down():
    assert [pair for pair in IMPORTS if LAYERS.index(package_of(pair[0])) > LAYERS.index(package_of(pair[1]))] == []


def test_other_packages_take_only_what_a_face_offers():
    across = [(module, name) for module, name in IMPORTS if package_of(module) != package_of(name)]
    assert across
    assert [(module, name) for module, name in across if not is_on_the_face(name) or "._" in name] == []


def test_imports_are_written_in_the_one_form_that_these_tests_read():
    nodes = [node for tree in TREES.values() for node in ast.walk(tree)]
    whole = [alias.name for node in nodes if isinstance(node, ast.Import) for alias in node.names]
    assert [name for name in whole if package_of(name) == "grader"] == []
    assert [node.module for node in nodes if isinstance(node, ast.ImportFrom) and node.level] == []


def test_only_the_grammar_imports_in_a_circle():
    needs = defaultdict(set)
    for module, name in IMPORTS:
        imported = name if name in TREES else name.rpartition(".")[0]
        if imported != "notation.grammar.parser" or not module.startswith("notation.grammar."):
            needs[module].add(imported)
    assert len(list(graphlib.TopologicalSorter(needs).static_order())) >= len(needs)


def test_a_class_name_has_one_meaning():
    names = (node.name for tree in TREES.values() for node in tree.body if isinstance(node, ast.ClassDef))
    counts = Counter(re.sub("^_", "", name) for name in names)
    assert [name for name, count in counts.items() if count > 1] == []
