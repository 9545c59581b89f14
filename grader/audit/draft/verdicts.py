"""A comparison that the key gives points for -> a verdict step."""

import itertools
from functools import reduce

from grader.audit.checked_chain import CheckedChain
from grader.audit.draft import texts
from grader.audit.draft.linking import NamedQuantities, by_names
from grader.audit.draft.model import DraftStep, Recipe
from grader.notation.arithmetic.evaluation import compile_tree
from grader.notation.errors import NotationError
from grader.notation.tree import Binary, Measured
from grader.notation.units.model import NO_UNIT
from grader.working import Passage

_ARROWS = ("→", "⇒", "=>")
_LONGEST_ANSWER = 40


def verdict(
    step: DraftStep, sides: list[CheckedChain], stock: NamedQuantities, passages: list[Passage]
) -> DraftStep | None:
    """Fills in `step`. None unless every side can be written in the rubric's names and numbers."""
    recipes = [recipe for worked in sides if (recipe := _side(worked, stock))]
    if len(recipes) < max(len(sides), 2) or not any(recipe.uses for recipe in recipes):
        return None
    pairs = zip(sides[1:], itertools.pairwise(recipe.tree for recipe in recipes), strict=True)
    tree = reduce(
        lambda one, other: Binary("and", one, other), (Binary(side.pieces[0].sign, *pair) for side, pair in pairs)
    )
    step.recipe = Recipe(tree, {name: use for recipe in recipes for name, use in recipe.uses.items()})
    step.label, step.kind, step.form, step.minor = "", "verdict", "units", False
    row = [each for each in passages if each.line is sides[0].chain.passage.line]
    answers = [texts.tidy(each.text) for each in row if each.text.startswith(_ARROWS)]
    if len(answers) == 1 and len(answers[0]) < _LONGEST_ANSWER:
        step.answer = ("holds" if _holds(step.recipe) else "fails", answers[0])
    titles = (texts.prose(each) for each in row if not each.text.startswith((*_ARROWS, "$")))
    step.text = next(filter(None, titles), step.text)
    return step


def _side(worked: CheckedChain, stock: NamedQuantities) -> Recipe | None:
    formulas = (piece.formulas[0] for piece in worked.pieces if piece.formulas)
    if recipe := next((found for formula in formulas if (found := by_names(formula, stock))), None):
        return recipe
    value = worked.result
    return Recipe(Measured(value.tree, value.unit) if value.unit else value.tree, {}) if value else None


def _holds(recipe: Recipe) -> bool:
    values = {name: (use.quantity.unit or NO_UNIT).to_si(use.quantity.value) for name, use in recipe.uses.items()}
    try:
        return bool(compile_tree(recipe.tree)(values))
    except NotationError:
        return True
