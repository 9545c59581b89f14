"""Gives units to the inputs for which the key prints none, so that its formulas need no factors of 10."""

import re
from collections.abc import Iterator

from grader.audit.draft.model import DraftQuantity, DraftStep
from grader.audit.draft.recipes import has_units, tree_with_units, without_conversions
from grader.audit.unit_solver import Linear, Solver, equations, everyday_unit
from grader.notation.names import split_id
from grader.notation.printing.plain import unit_text
from grader.notation.tree import Number, walk
from grader.notation.units.model import NO_UNIT, Unit
from grader.notation.units.spelling import USUAL_UNITS
from grader.wording import say

# What a letter stands for in nearly every book, surest first. It is asked only where the formulas leave a choice.
_CUSTOM = (
    (re.compile("[bhlLdz]"), "length"),
    (re.compile("γ"), "weight"),
    (re.compile("[nkKαβηξμν]|FS"), "plain"),
    (re.compile("[στpc]"), "pressure"),
    (re.compile("[NFPQ]"), "force"),
    (re.compile("[DHrxy]"), "length"),
)
_LENGTHS = ("m", "cm", "mm", "in", "ft")
_MOST_OPEN = 150


def settle_units(steps: list[DraftStep]) -> None:
    """Of one question. Afterwards each step has the best form that gives its value."""
    live = [step for step in steps if step.recipe and step.kind == "value" and not step.cells and not step.is_complex]
    users: dict[DraftQuantity, DraftStep] = {}
    for step in live:
        for quantity in (*(use.quantity for use in step.recipe.uses.values()), step) if step.recipe else ():
            if quantity.unit_is_open:
                users.setdefault(quantity, step)
    preferred = tuple(dict.fromkeys(step.unit for step in steps if step.unit))
    if any(unit.dimension != NO_UNIT.dimension for unit in preferred) and len(users) <= _MOST_OPEN:
        _infer(live, users, preferred)
    for step in live:
        assert step.recipe is not None
        is_open = any(use.quantity.unit_is_open for use in step.recipe.uses.values()) and has_units(step.recipe, step)
        tree = tree_with_units(step.recipe, step)
        is_guess = is_open and step.recipe.factor is not None and step.unit is not None and not step.unit.sort
        if tree is None or (is_guess and tree != step.recipe.tree):
            step.form = "empirical" if step.recipe.factor is not None else "fixed"


def _infer(live: list[DraftStep], users: dict[DraftQuantity, DraftStep], preferred: tuple[Unit, ...]) -> None:
    def named(solver: Solver) -> dict[DraftQuantity, Unit | None]:
        vectors = ((quantity, solver.vector(quantity)) for quantity in users)
        return {quantity: everyday_unit(vector, preferred) for quantity, vector in vectors if vector}

    solver = Solver()
    for step in sorted(live, key=lambda step: step.unit is None):
        solver = solver.given(_equations(step)) or solver
    inferred = set(named(solver))
    for quantity, unit in _guesses(users, preferred):
        trial = (
            solver.given([Linear.unknown(quantity).times(Linear.of(unit), -1)]) if not solver.vector(quantity) else None
        )
        if trial and list(named(trial).values()).count(None) == list(named(solver).values()).count(None):
            solver = trial
    for quantity, found in named(solver).items():
        if found is not None:
            if found.factors:
                quantity.notes.insert(
                    0, say("importing.unit_inferred" if quantity in inferred else "importing.unit_guessed")
                )
            quantity.unit, quantity.unit_is_open = found if found.factors else None, False


def _equations(step: DraftStep) -> list[Linear]:
    recipe = step.recipe
    assert recipe is not None
    if recipe.factor is None:
        return []

    def own(quantity: DraftQuantity) -> Linear:
        return Linear.unknown(quantity) if quantity.unit_is_open else Linear.of(quantity.unit)

    def unit_of(name: str) -> Linear:
        use = recipe.uses[name]
        return own(use.quantity).scaled(1 / use.factor)

    tree, converted = without_conversions(recipe.tree)
    in_degrees = step.unit is not None and step.unit.sort == "angle"
    return equations(tree, unit_of, own(step).scaled(1.0 if in_degrees else recipe.factor * converted))


def _guesses(
    users: dict[DraftQuantity, DraftStep], preferred: tuple[Unit, ...]
) -> Iterator[tuple[DraftQuantity, Unit]]:
    yield from ((quantity, NO_UNIT) for quantity in users if quantity.is_stated)
    for letters, meaning in _CUSTOM:
        for quantity, step in users.items():
            # A bare 10 in a formula may be gravity, and then nothing can be told from it.
            if letters.fullmatch(split_id(quantity.label).base) and step.recipe and Number("10") not in _factors(step):
                yield from ((quantity, unit) for unit in _candidates(meaning, quantity, step, preferred))


def _factors(step: DraftStep) -> list[object]:
    return list(walk(without_conversions(step.recipe.tree)[0])) if step.recipe else []


def _candidates(meaning: str, quantity: DraftQuantity, step: DraftStep, preferred: tuple[Unit, ...]) -> list[Unit]:
    assert step.recipe is not None
    near = [unit for unit in (step.unit, *(use.quantity.unit for use in step.recipe.uses.values())) if unit]
    if meaning == "plain":
        return [NO_UNIT]
    if meaning == "weight":
        in_newtons = any("N" in unit_text(unit) or "Pa" in unit_text(unit) for unit in near)
        return [USUAL_UNITS.parse("kN/m^3")] if 5 <= quantity.value <= 80 and in_newtons else []
    if meaning == "force":
        spelled = [symbol.replace("kPa", "kN") for unit in (*near, *preferred) for symbol, _ in unit.factors]
        return [USUAL_UNITS.parse(symbol) for symbol in spelled if symbol in ("kN", "N", "T", "kip")][:1]
    if meaning == "pressure":
        return [unit for unit in near if unit.dimension == USUAL_UNITS.parse("Pa").dimension][:1]
    spelled = [symbol for unit in near for symbol, _ in unit.factors]
    implied = {"kPa": "m", "MPa": "mm", "psi": "in", "ksi": "in"}
    lengths = [
        symbol if symbol in _LENGTHS else implied[symbol] for symbol in spelled if symbol in (*_LENGTHS, *implied)
    ]
    if quantity.value < (20 if step.recipe.factor != 1 else 1) and lengths[:1] not in (["in"], ["ft"]):
        lengths.insert(0, "m")
    return [USUAL_UNITS.parse(symbol) for symbol in dict.fromkeys(lengths)]
