"""Rewrites what only a rubric has (its functions, tables, columns and selections) into symbols that a student knows."""

from grader.notation.printing.latex import text_latex
from grader.notation.tree import Array, Binary, Call, Name, Node, children, map_children, walk
from grader.rubric.expansion import ROW, inline
from grader.rubric.fields import typeset
from grader.typesetting.model import Math
from grader.typesetting.values import KeyValues, Quantity

SHORT = 45
"""A formula of up to this many nodes, with the rubric's functions written out, is still easy to read."""


def _size(tree: Node) -> int:
    return sum(1 for _ in walk(tree))


def _storeys(tree: Node) -> int:
    """How deeply fractions are nested."""
    return (isinstance(tree, Binary) and tree.op == "/") + max(map(_storeys, children(tree)), default=0)


def symbol_of(name: str) -> Math:
    """The symbol of a function, a parameter or a table's column. A long word is upright, lest it read as a product."""
    name = name.rpartition(".")[2].removeprefix("#")
    latex, label = typeset(name)
    return Math(text_latex(name), name) if len(label.partition("_")[0]) > 3 else Math(latex, label)


def is_selection_part(values: KeyValues, node: Node) -> bool:
    """Whether it is a part of a selection, such as ``A_ch.n``."""
    return isinstance(node, Call) and "." in node.function and node.function not in values.rubric.lookups


def readable(values: KeyValues, tree: Node) -> Node:
    """The tree in symbols that a student knows. It is for printing only, and cannot be computed."""

    def symbol(math: Math) -> Name:
        return values.add(Quantity(math))

    def indexed(column: Node, index: Math) -> Name:
        base = values.math(column)
        if not isinstance(column, Name):
            base = Math(rf"\left({base.latex}\right)", f"({base.text})")
        row = f"({index.latex})" if "_" in base.latex else index.latex
        return symbol(Math(f"{{{base.latex}}}_{{{row}}}", f"{base.text}[{index.text}]"))

    if isinstance(tree, Name):
        if tree.id == ROW:
            return symbol(Math("i", "i"))
        return symbol(symbol_of(tree.id)) if tree.id.startswith("#") else tree
    if isinstance(tree, Array):
        cells = tuple(element.id if isinstance(element, Name) else "" for element in tree.elements)
        if whole := next((each for each in values.rubric.columns.values() if each.cells == cells), None):
            return Name(whole.address)
    if not isinstance(tree, Call):
        return map_children(tree, lambda child: readable(values, child))
    if is_selection_part(values, tree):
        return symbol(symbol_of(tree.function))
    function, arguments = tree.function, tuple(readable(values, argument) for argument in tree.arguments)
    if function in values.rubric.lookups or function in values.rubric.functions:
        return symbol(values.called(symbol_of(function), arguments))
    if function in ("prev", "last", "at"):
        index = {"prev": Math("i-1", "i-1"), "last": Math("n", "n")}.get(function) or values.math(arguments[1])
        return indexed(arguments[0], index)
    if function in ("sum", "cumsum") and len(arguments) == 1:
        sign = Math(r"\Sigma_{1}^{i}", "Σ[1..i]") if function == "cumsum" else Math(r"\Sigma", "Σ")
        if isinstance(arguments[0], Name):
            term = values[arguments[0].id].symbol
            return symbol(Math(f"{sign.latex} {term.latex}", sign.text + term.text))
        return symbol(values.called(sign, arguments))
    if function == "max" and is_selection_part(values, tree.arguments[0]) and tree.span == tree.arguments[0].span:
        return arguments[0]  # The rubric wrote only the part; loading put a `max` around it.
    return Call(function, arguments)


def written_out(values: KeyValues, tree: Node) -> Node:
    """With the bodies of the rubric's functions in place of their calls, unless that is too long to read."""
    inlined = inline(tree, values.rubric.functions)
    easy = _size(inlined) <= max(SHORT, _size(tree)) and _storeys(inlined) <= max(2, _storeys(tree))
    return inlined if easy else tree


def definition(values: KeyValues, name: str) -> Math:
    """One of the rubric's functions as an equation."""
    function = values.rubric.functions[name]
    head = Call(name, tuple(Name(parameter) for parameter in function.parameters))
    return values.math(readable(values, head), "=", readable(values, function.body))


def in_symbols(values: KeyValues, tree: Node) -> str:
    """A tree of a rubric as plain text, in the symbols that a student knows."""
    return values.math(readable(values, written_out(values, tree))).text
