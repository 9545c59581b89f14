"""A column's heading or a row's label -> the step that it names."""

import re
from dataclasses import dataclass, replace
from functools import cache

from grader.intake.worked.values import ValueReader
from grader.lms import question_title
from grader.notation.errors import NotationError
from grader.notation.names import canonical
from grader.notation.numbers.literals import Convention
from grader.notation.numbers.patterns import DIGITS_AND_MARKS
from grader.notation.units.model import Unit
from grader.rubric.labels import labels_of
from grader.rubric.model import Column, Input, Item, Rubric, Step
from grader.vocabulary.folding import squashed, tidy
from grader.vocabulary.lists import any_of

_LONGEST = 300
_NEAR_LONGEST = 40
_POINTS = re.compile(rf"\s*[(\[]\s*{DIGITS_AND_MARKS} ?{any_of('class_tables.points')}\.?\s*[)\]]", re.IGNORECASE)
_UNIT_AFTER = re.compile(r"(.+?)\s*(?:\(((?:[^()]|\([^()]*\))+)\)|\[([^\[\]]+)\]|(?:,| in) (\S+))")
_QUESTION_WORD = re.compile(rf"(?:{any_of('class_tables.question')}|q(?=\.? ?\d))\.?\s*", re.IGNORECASE)
_NUMBERING = re.compile(r"(\d+)(?:[.\- ]?\(?([A-Za-z])(?:\)|(?=[.:]?(?:\s|$))))?(?![\w^'\[])[\s.:)–-]*(.*)")
_PART = re.compile(rf"(?:{any_of('class_tables.part')} )?\(?([a-z])[).]?", re.IGNORECASE)
_VERB = re.compile(rf"{any_of('class_tables.asking')}\s+(?:the\s+)?", re.IGNORECASE)
_SEGMENTS = re.compile(r"\s*:\s*|\s+[-–—]\s+|\s*[()]\s*")


@dataclass(frozen=True, slots=True)
class HeadingTarget:
    """What a heading or a label names: steps, an input, a question, or nothing."""

    addresses: tuple[str, ...] = ()
    """More than one where the label is ambiguous."""
    unit: str = ""
    """The unit that the label gives its values."""
    given: bool = False
    """It names an input. Together with `addresses`, it may name either."""
    question: str = ""
    """It names a whole question, or with `part` a whole part."""
    part: str = ""

    @property
    def address(self) -> str | None:
        """The one step that it names beyond doubt."""
        return self.addresses[0] if len(self.addresses) == 1 and not self.given else None

    def steps_in(self, rubric: Rubric) -> tuple[str, ...]:
        """The addresses that it names, or else the marked steps of its question or part."""
        steps = (step for step in rubric.marked_steps if step.question == self.question)
        return self.addresses or tuple(step.address for step in steps if self.part in ("", step.part))


class HeadingTargets:
    """Looks labels and units up in one rubric."""

    def __init__(self, rubric: Rubric) -> None:
        self.rubric = rubric
        self.values = ValueReader(rubric, Convention(rubric.decimal))
        self._labels = labels_of(rubric)
        self._questions = {question.id.casefold(): question for question in rubric.questions}
        self.find, self.near = cache(self._find), cache(self._near)
        self._any_case: dict[str, set[str]] = {}
        self._described: dict[str, set[str]] = {}
        self._inputs: dict[str, set[str]] = {}
        self.names: dict[str, Column | Item | Step] = {**rubric.columns, **rubric.items, **rubric.steps}
        for address, named in self.names.items():
            for spelling in (address, address.partition(".")[2]):
                self._any_case.setdefault(spelling.casefold(), set()).add(address)
            if description := squashed(named.text):
                self._described.setdefault(description, set()).add(address)
        for address, given in rubric.all_inputs.items():
            for spelling in filter(None, (canonical(given.name), canonical(given.symbol), squashed(given.text))):
                self._inputs.setdefault(spelling, set()).add(address)

    def is_address(self, text: str) -> bool:
        return text in self.names

    def is_name(self, text: str) -> bool:
        """Spelled exactly as the rubric names a step."""
        return any(address.partition(".")[2] == text for address in self._any_case.get(text.casefold(), ()))

    def inputs_named(self, label: str) -> list[Input]:
        """The inputs that a heading names, with or without a unit after it."""
        bare = split[1] if (split := _UNIT_AFTER.fullmatch(label)) else label
        addresses = self._inputs.get(canonical(bare) or squashed(bare), {bare})
        return [given for address, given in self.rubric.all_inputs.items() if address in addresses]

    def in_any_case(self, text: str) -> tuple[str, ...]:
        """The addresses that a text spells, but for letter case."""
        return tuple(sorted(self._any_case.get(text.casefold(), ()))) if "." in text else ()

    def _near(self, label: str) -> tuple[str, ...]:
        """The steps whose names a label may be a misspelling of."""
        return self._labels.near(label) if len(label) <= _NEAR_LONGEST else ()

    def unit_of(self, address: str) -> Unit | None:
        """None where the values of a step differ in their units."""
        if address in self.rubric.columns:
            return self.rubric.columns[address].unit
        items = self.rubric.steps[address].items if address in self.rubric.steps else (self.rubric.items[address],)
        units = {item.unit for item in items}
        return units.pop() if len(units) == 1 else None

    def unit(self, text: str, expected: Unit | None = None) -> Unit | None:
        """None for a text that is not a unit."""
        try:
            return self.rubric.units.parse(text, expected.dimension if expected else None) if len(text) < 30 else None
        except NotationError:
            return None

    def fits(self, target: HeadingTarget) -> bool:
        """Whether the unit that a label gives, if any, can be its step's."""
        expected = self.unit_of(target.address) if target.address and target.unit else None
        stated = self.unit(target.unit, expected) if expected else None
        return not expected or (stated is not None and stated.dimension == expected.dimension)

    def _find(self, label: str, question: str = "", part: str = "") -> HeadingTarget:
        """What a label names, under the heading of this question and part if they are given."""
        if len(label) > _LONGEST:
            return HeadingTarget()
        label = tidy(label)
        if label in self.names:
            return HeadingTarget((label,))
        if "." in label and label in self.rubric.all_inputs:
            # 1.b may be the width b, or part b.
            owner, _, name = label.partition(".")
            steps = self.rubric.marked_steps
            return HeadingTarget(tuple(s.address for s in steps if (s.question, s.part) == (owner, name)), given=True)
        label = _POINTS.sub("", question_title(label)).rstrip(" :=?").removesuffix(" *")
        split = _UNIT_AFTER.fullmatch(label)
        unit = split[split.lastindex or 0].strip() if split else ""
        if split and not unit.isdigit() and self.unit(unit):
            bare = self._numbered(split[1].rstrip(" :=?"), question, part)
            whole = self._labels.find(label, question or None, part or None)
            # M(A) may be a symbol of its own rather than M in amperes.
            if (bare.addresses or bare.given) and (not whole or set(whole) == set(bare.addresses)):
                own = bare.address and any(unit in alias for alias in self.names[bare.address].aliases if "(" in alias)
                return bare if own else replace(bare, unit=unit)
        return self._numbered(label, question, part)

    def _numbered(self, label: str, question: str, part: str) -> HeadingTarget:
        lead = _QUESTION_WORD.match(label)
        if lead and label[lead.end() :] in self.names:
            return HeadingTarget((label[lead.end() :],))
        direct = self._named(label, question, part)
        numbering = _NUMBERING.fullmatch(label[lead.end() :] if lead else label)
        # Q1 is a flow or a force before it is a question.
        symbol = direct.given or any(self._spelled(address, label) for address in direct.addresses)
        if symbol or (direct.addresses and not (numbering and not numbering[3])):
            return direct
        if numbering and (named := self._questions.get(numbering[1])):
            parts = {each.id.casefold(): each.id for each in named.parts}
            letter, rest = numbering[2] or "", numbering[3]
            if letter.casefold() in parts and not (label.startswith(f"{named.id}.{letter}") and direct.addresses):
                return self.within(rest, named.id, parts[letter.casefold()])
            return direct if direct.addresses and letter else self.within(f"{letter} {rest}".strip(), named.id, "")
        if question and (letter_only := _PART.fullmatch(label)):
            parts = {each.id.casefold(): each.id for each in self._questions[question.casefold()].parts}
            if letter_only[1].casefold() in parts:
                return self.within("", question, parts[letter_only[1].casefold()])
        if named := self._questions.get((label[lead.end() :] if lead else label).casefold()):
            return self.within("", named.id, "")
        return direct if direct.addresses or direct.given else self._worded(label, question, part)

    def within(self, rest: str, question: str, part: str) -> HeadingTarget:
        """What `rest` names in that question or part; with no `rest`, the whole of it."""
        if rest:
            for found in (self._named(rest, question, part), self._worded(rest, question, part)):
                if found.addresses or found.given:
                    return found
            # 1.p_mx is a slip in a name, where "1b. Find the pressure" is a part with its wording.
            if " " not in rest or canonical(rest):
                return HeadingTarget()
        steps = self._questions[question.casefold()].steps
        marked = [step.address for step in steps if step.points and part in ("", step.part)]
        return HeadingTarget(tuple(marked) if len(marked) == 1 else (), question=question, part=part)

    def _named(self, label: str, question: str, part: str) -> HeadingTarget:
        found = tuple(self._labels.find(label, question or None, part or None))
        inputs = self._inputs.get(canonical(label) or squashed(label), ())
        if any(not question or address.rpartition(".")[0] in ("", question) for address in inputs):
            exact = tuple(address for address in found if self._spelled(address, label))
            return HeadingTarget(exact, given=not (exact and question))
        if found:
            return HeadingTarget(found)
        others = self._any_case.get(label.casefold()) or self._described.get(squashed(label)) or set()
        return HeadingTarget(
            tuple(sorted(other for other in others if not question or other.startswith(f"{question}.")))
        )

    def _spelled(self, address: str, label: str) -> bool:
        named, symbol = self.names[address], canonical(label)
        return symbol is not None and symbol in map(canonical, (named.name, *named.aliases))

    def _worded(self, label: str, question: str, part: str) -> HeadingTarget:
        """``p_max - Áp lực``, ``Tính độ lệch tâm e_l``. Inside a sentence, a symbol may be a mere operand."""
        found: list[HeadingTarget] = []
        for segment in filter(None, _SEGMENTS.split(label)):
            verb = _VERB.match(segment)
            phrase = segment[verb.end() if verb else 0 :].rstrip(" .?")
            description, _, symbol = phrase.rpartition(" ")
            found.append(self._named(phrase, question, part))
            if description and (last := self._named(symbol, question, part)).addresses:
                described = self._named(description, question, part).addresses
                found.append(HeadingTarget(tuple(address for address in last.addresses if address in described)))
        meanings = [target.addresses for target in found if target.addresses and not target.given]
        agreed = [address for address in meanings[0] if all(address in each for each in meanings)] if meanings else []
        return HeadingTarget(tuple(agreed or dict.fromkeys(address for each in meanings for address in each)))
