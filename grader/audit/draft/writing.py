"""A draft -> YAML, laid out as a person would write it."""

import re
import textwrap
from dataclasses import dataclass, field
from fractions import Fraction

from grader.audit.draft.model import DraftCell, DraftPart, DraftQuantity, DraftQuestion, DraftStep
from grader.audit.draft.recipes import needs_empirical, plain_tree, tree_with_units, without_conversions
from grader.audit.pieces import label_text
from grader.audit.ranges import figures, step_of
from grader.notation.names import canonical
from grader.notation.numbers.rounding import FROM_SUPERSCRIPT, DecimalMark, last_place
from grader.notation.printing.latex import name_latex
from grader.notation.printing.plain import name_text, to_text, unit_text
from grader.notation.tree import Node
from grader.notation.units.model import Unit
from grader.wording import Language, Message, say

_WIDTH = 116
_PLAIN = re.compile(r"[\w(][^:#\"{}]*(?<! )")


@dataclass
class RubricDraft:
    source: str
    title: str
    language: Language
    decimal: DecimalMark
    inputs: list[DraftQuantity]
    questions: list[DraftQuestion]
    notes: list[Message] = field(default_factory=list)
    tonne_is_10_kn: bool = False


def scalar(text: str, *, in_braces: bool = False) -> str:
    """The text as a YAML value, in quotes where it needs them."""
    text = "".join(filter(str.isprintable, text))
    plain = (_PLAIN.fullmatch(text) or re.fullmatch(r"-[\w(][\w .()*/^+-]*", text)) and not (
        in_braces and re.search(r"[,?\[\]]", text)
    )
    return text if plain else "'" + text.replace("'", "''") + "'"


def _typeable(text: str) -> str:
    text = re.sub("[⁰¹²³⁴⁵⁶⁷⁸⁹⁻]+", lambda power: "^" + power[0].translate(FROM_SUPERSCRIPT), text)
    text = re.sub("°(?![CF])", " deg", text).replace("≤", "<=").replace("≥", ">=")
    return text.replace("×", "*").replace("·", "*").replace("π", "pi").strip()


def unit_field(unit: Unit | None) -> str:
    return _typeable(unit_text(unit)) if unit else ""


def _points(points: Fraction) -> str:
    return f"{float(points):g}" if (points * 10_000).denominator == 1 else str(points)


def _with_unit(number: str, unit: Unit | None) -> str:
    if not unit_field(unit):
        return number
    return (
        f"({number}) {unit_field(unit)}"
        if (" " in number and number[0] != "(") or ") " in number
        else f"{number} {unit_field(unit)}"
    )


def _listed(cells: list[str], unit: Unit | None) -> str:
    """A column of fixed values."""
    values = [_with_unit(cell, unit) for cell in cells]
    rows = "; ".join(map(str, range(1, len(cells) + 1)))
    return f"interp(row; [{rows}]; [{'; '.join(values)}])" if len(cells) > 1 else values[0]


def _symbol(quantity: DraftQuantity) -> str:
    if not quantity.label or canonical(quantity.name) == quantity.label:
        return ""
    return label_text(quantity.label) if quantity.label.startswith("=") else name_latex(quantity.label)


def _name(quantity: DraftQuantity) -> str:
    return (
        quantity.spelling.format(quantity.column.name)
        if isinstance(quantity, DraftCell) and quantity.column
        else quantity.name
    )


class YamlWriter:
    def __init__(self, draft: RubricDraft) -> None:
        self.draft = draft
        self.lines: list[str] = []
        self.owners: dict[int, DraftQuantity] = {}
        """What each line of the text, from 1, belongs to."""

    def text(self) -> str:
        draft = self.draft
        for note in (say("importing.header", file=draft.source), *draft.notes):
            self._comment(0, note)
        for key, value in (
            ("format", "1"),
            ("title", draft.title),
            ("language", draft.language),
            ("decimal", draft.decimal),
        ):
            self._put(0, key, value)
        if draft.tonne_is_10_kn:
            self.lines += ["units:", f"  T: 10 kN  # {say('importing.tonne').text(draft.language)}"]
        self._inputs(0, draft.inputs)
        self.lines += ["", "questions:"]
        for question in draft.questions:
            self._question(question)
        return "\n".join(self.lines).rstrip() + "\n"

    def _put(self, indent: int, key: str, value: str, *, first: bool = False) -> None:
        if value:
            self.lines.append(f"{' ' * (indent - 2 * first)}{'- ' * first}{key}: {scalar(value)}")

    def _comment(self, indent: int, note: Message) -> None:
        words = "".join(letter if letter.isprintable() else " " for letter in note.text(self.draft.language))
        self.lines += [f"{' ' * indent}# {line}" for line in textwrap.wrap(words, _WIDTH - indent)]

    def _inputs(self, indent: int, inputs: list[DraftQuantity]) -> None:
        self.lines += [f"{' ' * indent}inputs:"] * bool(inputs)
        for given in inputs:
            fields = {"value": _with_unit(given.written, given.unit), "symbol": _symbol(given), "text": given.text}
            entries = [f"{key}: {scalar(value, in_braces=True)}" for key, value in fields.items() if value]
            body = scalar(fields["value"]) if len(entries) == 1 else "{" + ", ".join(entries) + "}"
            notes = [note.text(self.draft.language) for note in given.notes]
            self.lines.append(f"{' ' * indent}  {given.name}: {body}" + (f"  # {'; '.join(notes)}" if notes else ""))
            self.owners[len(self.lines)] = given

    def _question(self, question: DraftQuestion) -> None:
        self._put(4, "id", question.id, first=True)
        self._put(4, "text", question.text)
        for note in question.notes:
            self._comment(4, note)
        total = sum((step.points for step in question.steps), Fraction(0))
        self._put(4, "points", _points(total) if total else "")
        self._inputs(4, question.inputs)
        if len(question.parts) == 1 and not question.parts[0].id:
            self._steps(4, question.parts[0])
        else:
            self.lines.append("    parts:")
            for part in question.parts:
                self._put(8, "id", part.id, first=True)
                self._put(8, "text", part.text)
                self._steps(8, part)
        self.lines.append("")

    def _steps(self, indent: int, part: DraftPart) -> None:
        self.lines.append(f"{' ' * indent}steps:")
        for step in part.steps:
            self._step(indent + 4, step)

    def _step(self, indent: int, step: DraftStep, *, member: bool = False) -> None:
        fixed = step.form == "fixed" and step.kind == "value" and not step.members
        is_arithmetic = step.recipe is not None and not step.recipe.uses and step.kind == "value" and not fixed
        for note in (*step.notes, *[say("importing.fixed", line=step.line)] * (fixed or is_arithmetic)):
            self._comment(indent - 2, note)
        start = len(self.lines)
        self._put(indent, "name", step.name, first=True)
        self._put(indent, "symbol", _symbol(step))
        self._put(indent, "text", step.text)
        if step.form == "manual":
            criteria = step.criteria or [say("importing.see_line", line=step.line).text(self.draft.language)]
            self.lines.append(f"{' ' * indent}manual: [{', '.join(scalar(each, in_braces=True) for each in criteria)}]")
        elif step.kind == "value" and not step.members:
            self._value(indent, step)
        elif step.kind in ("verdict", "expression") and step.recipe:
            names = {key: _name(use.quantity) for key, use in step.recipe.uses.items()}
            self._put(
                indent,
                step.kind,
                _typeable(to_text(step.recipe.tree, name=lambda key: names.get(key) or name_text(key))),
            )
            self._put(indent, *step.answer or ("holds", ""))
        self._put(indent, "points", _points(step.points) if step.points else "")
        self._put(indent, "marked", "false" if member and step.minor else "")
        if step.form != "manual" and step.kind == "table":
            self._given(indent, step)
        self.owners |= dict.fromkeys(range(start + 1, len(self.lines) + 2), step)
        if step.members and step.form != "manual":
            self.lines.append(f"{' ' * indent}{'columns' if step.kind == 'table' else 'values'}:")
            for each in step.members:
                self._step(indent + 4, each, member=True)

    def _value(self, indent: int, step: DraftStep) -> None:
        recipe, (digits, unit) = step.recipe, step.shown
        if step.form == "fixed" and step.cells:
            # Without units in the list, since a name such as m may hide one.
            is_bare = unit is not None and not unit.sort
            self._put(indent, "formula", _listed(step.cells, None if is_bare else unit))
            self._put(indent, "empirical", "true" * is_bare)
        elif step.form == "fixed" or recipe is None:
            is_bare = unit is None or not (unit.sort or unit.offset or step.is_complex)
            self._put(indent, "formula", step.written if is_bare else _with_unit(step.written, unit))
        else:
            if step.form == "empirical":
                tree: Node = plain_tree(recipe, step)
            elif step.cells:
                tree = without_conversions(recipe.tree)[0]
            else:
                tree = tree_with_units(recipe, step) or recipe.tree
            formula = _typeable(to_text(tree, name=lambda key: _name(recipe.uses[key].quantity)))
            self._put(indent, "formula", formula)
            self._put(indent, "empirical", "true" if step.form == "empirical" and needs_empirical(recipe, step) else "")
        self._put(indent, "unit", unit_field(unit))
        if "e" in digits or "i" in step.written:
            self._put(indent, "figures", str(min(max(figures(digits), 2), 15)))
        else:
            self._put(indent, "decimals", str(min(last_place(digits), 15)))
        self._put(indent, "tolerance", _with_unit(f"{step_of(digits) / 2:.10g}", unit) if step.needs_tolerance else "")

    def _given(self, indent: int, table: DraftStep) -> None:
        if not table.given:
            self._put(indent, "rows", str(len(table.members[0].cells)))
            return
        headings = (
            f"{column.name} ({unit_field(column.unit)})" if unit_field(column.unit) else column.name
            for column, _ in table.given
        )
        columns = [[heading, *cells] for heading, (_, cells) in zip(headings, table.given, strict=True)]
        padded = [[cell.ljust(max(map(len, column))) for cell in column] for column in columns]
        self.lines.append(f"{' ' * indent}given: |")
        self.lines += [f"{' ' * indent}  {' | '.join(row).rstrip()}" for row in zip(*padded, strict=True)]
