"""Tells a count from a measurement: 385 piles are not "about 384"."""

from collections.abc import Container

from grader.notation.tree import Binary, Call, Measured, Name, Negative, Node, Number, walk


def is_count(tree: Node, counts: Container[str] = ()) -> bool:
    """Whether a formula is whole-number arithmetic on `ceil`, `floor`, `binom`, `factorial` and the named `counts`."""
    return _is_whole(tree, counts) and any(isinstance(node, Call | Name) for node in walk(tree))


def _is_whole(node: Node, counts: Container[str]) -> bool:
    match node:
        case Number():
            return node.digits.isdigit()
        case Name():
            return node.id in counts
        case Negative() | Measured():
            return _is_whole(node.operand, counts)
        case Call("max" | "min" | "sum"):
            return all(_is_whole(argument, counts) for argument in node.arguments)
        case Call():
            return node.function in ("ceil", "floor", "binom", "factorial")
        case Binary("+" | "-" | "*"):
            return _is_whole(node.left, counts) and _is_whole(node.right, counts)
        case Binary("/", Call("factorial"), below):
            # n! / (k! (n - k)!)
            return _is_whole(below, counts) and any(isinstance(part, Call) for part in walk(below))
    return False
