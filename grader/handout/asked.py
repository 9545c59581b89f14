"""What a student is asked for: the marked values of a step, in the order in which they would fill them in."""

from grader.notation.printing.plain import priced
from grader.notation.units.model import NO_UNIT, Unit
from grader.rubric.model import Item, Step
from grader.typesetting.signs import sign_convention
from grader.wording import Language


def asked_items(step: Step) -> list[Item]:
    """Its marked items. A table's come column by column, so that a column worked out elsewhere can be pasted in."""
    items = {item.address: item for item in step.items if item.marked and step.points}
    if not step.columns:
        return list(items.values())
    return [items[cell] for column in step.columns for cell in column.cells if cell in items]


def shown_unit(item: Item) -> Unit:
    """The unit beside the answer: none where giving it is part of the task, or for a selection such as 2Ø20."""
    hidden = item.policy.unit_penalty or item.rule.selection
    return NO_UNIT if hidden else priced(item.unit, item.currency)


def instructions(item: Item, language: Language) -> str:
    """What is printed after an item's name, each in brackets: the form of its answer, and its sign convention."""
    notes = (item.rule.instruction(language), sign_convention(item, language))
    return "".join(f" ({note})" for note in notes if note)
