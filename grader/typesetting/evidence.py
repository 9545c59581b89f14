"""The comparisons that settle a condition, each turned so that it is true: ``p = 166 kPa ≤ 1,2 R = 275 kPa``."""

from collections.abc import Callable
from dataclasses import replace

from grader.notation.tree import RELATIONS, Binary, Call, Name, Node, Text, children, names_in
from grader.typesetting.lines import WorkingLines
from grader.typesetting.model import Math, Run
from grader.typesetting.substitution import Extras, fewest_digits, with_numbers, worked_out
from grader.typesetting.symbols import readable
from grader.typesetting.values import KeyValues, is_literal

_OPPOSITE = {"<": "≥", "≤": ">", ">": "≤", "≥": "<", "=": "≠", "≠": "="}
_MIRRORED = {"<": ">", "≤": "≥", ">": "<", "≥": "≤", "=": "=", "≠": "≠"}


def evidence(work: WorkingLines, conditions: list[Node], resolve: Callable[[Node], Node]) -> Run:
    """`resolve` makes plain arithmetic of a side, and may add lines that say how."""
    facts = _tightest(work.values, [fact for each in conditions for fact in _facts(work, work.expanded(each))])
    run: list[str | Math] = []
    while facts:
        fact = facts.pop(0)
        run += ["; "] if run else []
        if not isinstance(fact, Binary):
            run += stated(work.values, fact)
            continue
        sides, signs = [fact.left, fact.right], [fact.op]
        if other := next((each for each in facts if isinstance(each, Binary) and _enclose(fact, each)), None):
            facts.remove(other)
            low, high = (fact, other) if fact.op in ">≥" else (other, fact)
            sides, signs = [low.right, fact.left, high.right], [_MIRRORED[low.op], high.op]
        run.append(_comparison(work, list(map(resolve, sides)), signs))
    return tuple(run)


def stated(values: KeyValues, node: Node) -> Run:
    """``φ = 20°``. A word is not put into a formula, where it would lose its punctuation."""
    if isinstance(node, Text):
        return (node.text,)
    if not isinstance(node, Name):
        return (values.math(node),)
    quantity = values[node.id]
    if quantity.is_number:
        return (values.math(node, "=", quantity.literal()),)
    return values.math(node), f": {values.in_words(node.id)}"


def _facts(work: WorkingLines, condition: Node) -> list[Node]:
    holds = work.compute(condition)
    match condition:
        case Binary(op="and" | "or"):
            if holds == (condition.op == "and"):
                return [fact for side in children(condition) for fact in _facts(work, side)]
            return _facts(work, condition.left if work.compute(condition.left) == holds else condition.right)
        case Call(function="not"):
            return _facts(work, condition.arguments[0])
        case Call("if", (test, yes, no)):
            return [*_facts(work, test), *_facts(work, yes if work.compute(test) else no)]
        case Binary() if condition.op in RELATIONS:
            if not work.is_number(condition.left):
                return [Name(name) for name in names_in(condition)]
            sign = condition.op if holds else _OPPOSITE[condition.op]
            if is_literal(condition.left):
                return [Binary(_MIRRORED[sign], condition.right, condition.left)]
            return [Binary(sign, condition.left, condition.right)]
    return [condition]


def _comparison(work: WorkingLines, resolved: list[Node], signs: list[str]) -> Math:
    values = work.values
    simple = [tree for tree in resolved if isinstance(tree, Name) or is_literal(tree)]
    sides: list[Node] = []
    for tree in resolved:
        sides.append(work.named(tree, None, *(simple or sides)[:1]))

    def suffices(extras: Extras) -> bool:
        pairs = zip(sides, signs, sides[1:], strict=False)
        # Two different numbers must also look different.
        tests = (Binary(op, left, right) for left, sign, right in pairs for op in (sign, "="))
        return all(values.compute(with_numbers(values, test, extras)) == values.compute(test) for test in tests)

    extras = fewest_digits(values, tuple(side.id for side in sides if isinstance(side, Name)), suffices) or {}
    chain: list[Node | str] = []
    for sign, side, tree in zip(["", *signs], sides, resolved, strict=True):
        if side is tree or not isinstance(side, Name):
            chain += [sign, side, "=", with_numbers(values, side, extras)]
        else:
            result = replace(values[side.id], digits=values[side.id].finer(extras.get(side.id, 0)))
            chain += [sign, readable(values, tree), *worked_out(values, tree, result)]
    return values.math(*chain)


def _enclose(one: Binary, other: Binary) -> bool:
    """Whether two facts bound the same thing from both sides."""
    return one.left == other.left and any(a.op in ">≥" and b.op in "<≤" for a, b in ((one, other), (other, one)))


def _tightest(values: KeyValues, facts: list[Node]) -> list[Node]:
    """Of ``x > 0`` and ``x > 0,25``, which a classification passes on its way, only the second is worth a place."""

    def implied(fact: Node) -> bool:
        if not isinstance(fact, Binary) or not is_literal(fact.right) or fact.op in "=≠":
            return False
        side, turn = (">≥", 1) if fact.op in ">≥" else ("<≤", -1)
        rivals = (each for each in facts if isinstance(each, Binary) and each.left == fact.left and each.op in side)
        bounds = (values.compute(each.right) for each in rivals if is_literal(each.right))
        return any(turn * bound > turn * values.compute(fact.right) for bound in bounds)

    return [fact for index, fact in enumerate(facts) if fact not in facts[:index] and not implied(fact)]
