"""What a label can mean, however it is spelled: ``1.p_max``, ``p_{\\max}^{tc}``, ``pmax``, ``1b``, ``s[2]``."""

import difflib
import re
from collections import defaultdict
from collections.abc import Callable, Iterator
from functools import lru_cache

from grader.errors import GraderError
from grader.notation.errors import NotationError
from grader.notation.names import canonical, loose_key
from grader.notation.typography.source import clean
from grader.notation.typography.tex import GREEK_NAMES
from grader.rubric.model import Column, Item, Rubric, Step
from grader.rubric.suggestions import near_miss
from grader.vocabulary.folding import fold_accents
from grader.vocabulary.lists import any_of
from grader.wording import say

_QUESTION_WORD = re.compile(rf"{any_of('rubrics.question')}\.?\s*(?=\d|[IVX]+\b)", re.IGNORECASE)
_CELL = re.compile(r"(.+?)\s*[\[(]\s*(\d+(?:\s*,\s*\d+)?)\s*[\])]")


def _phrase(text: str) -> str:
    try:
        text = clean(text).text
    except NotationError:
        return text
    letters = re.findall(r"[^\W_]|/", fold_accents(text.replace("\\sum", "Σ").replace("∑", "Σ")))
    return "".join(GREEK_NAMES.get(letter, letter) for letter in letters) + "'" * text.count("'")


def _symbol(text: str) -> str:
    try:
        return canonical(text) or text
    except NotationError:
        return text


def _loose(text: str) -> str:
    name = _symbol(text)
    return loose_key(name) if canonical(name[:200]) else _phrase(text)


# Strictest first. Letter case matters in symbols, so it is the last thing to be given up.
_SPELLINGS: tuple[Callable[[str], str], ...] = (_symbol, _loose, lambda text: _loose(text).casefold())


class Labels:
    """Finds steps, the items inside them, and whole columns. Inputs are not labels, but they do hide look-alikes."""

    def __init__(self, rubric: Rubric) -> None:
        self.rubric = rubric
        self._targets: dict[str, Step] = {}
        self._names: dict[str, list[str]] = defaultdict(list)
        self._tiers: list[dict[str, list[str]]] = [defaultdict(list) for _ in _SPELLINGS]
        self._inputs = {(given.address.rpartition(".")[0], _loose(given.name)) for given in rubric.all_inputs.values()}
        for step in rubric.steps.values():
            computed = [column for column in step.columns if column.cells[0] in rubric.items]
            owners: list[Step | Column | Item] = [step, *computed, *(step.items if step.shape != "single" else ())]
            for owner in owners:
                self._targets[owner.address] = step
                self._names[owner.name].append(owner.address)
                if "[" not in owner.name:
                    self._add(owner.address, owner.name, *owner.aliases)
            for column in computed:
                for row, cell in enumerate(column.cells, 1):
                    spellings = {
                        _loose(re.sub(r"_\{?i\}?$", "", name)) + str(row) for name in (column.name, *column.aliases)
                    }
                    for spelling in spellings:
                        self._tiers[1][spelling].append(cell)

    def _add(self, address: str, *spellings: str) -> None:
        for tier, spell in zip(self._tiers, _SPELLINGS, strict=True):
            for key in {spell(spelling) for spelling in spellings}:
                tier[key].append(address)

    def find(self, label: str, question: str | None = None, part: str | None = None) -> tuple[str, ...]:
        """The addresses that fit best. `question` confines the search, and `part` settles a tie."""
        label = label.strip()
        if label in self._targets:
            return (label,)
        return self._find(label, question, part) if 0 < len(label) <= 200 else ()

    @lru_cache(maxsize=20_000)  # noqa: B019 - bounded, and a run has few rubrics
    def _find(self, label: str, question: str | None, part: str | None) -> tuple[str, ...]:
        if found := self._named(label, question, part):
            return found
        for asked, asked_part, rest in self._prefixes(label):
            if rest and (found := self._named(rest, asked, asked_part)):
                return found
            if not rest:
                steps = (step for step in self.rubric.marked_steps if step.question == asked)
                return tuple(step.address for step in steps if asked_part in (None, step.part))
        return ()

    def _prefixes(self, label: str) -> Iterator[tuple[str, str | None, str]]:
        """Ways to read a label as a question, perhaps a part, and a rest."""
        for text in dict.fromkeys((label, _QUESTION_WORD.sub("", label, count=1))):
            for question in self.rubric.questions:
                if not text.casefold().startswith(question.id.casefold()):
                    continue
                rest = text[len(question.id) :]
                if rest[:1].isdigit() or (rest[:1].isalpha() and question.id[-1].isalpha()):
                    continue
                if rest.startswith(".") and rest[1:] in self._names:
                    yield question.id, None, rest[1:]
                rest = rest.lstrip(" .:_-/")
                for part in question.parts:
                    if part.id and (
                        found := re.match(rf"\(?{re.escape(part.id)}(?:$|[\s.:)/-]+)", rest, re.IGNORECASE)
                    ):
                        yield question.id, part.id, rest[found.end() :]
                yield question.id, None, rest.lstrip(") ")

    def _named(self, label: str, question: str | None, part: str | None) -> tuple[str, ...]:
        tiers = [
            self._names.get(label),
            *(tier.get(spell(label)) for tier, spell in zip(self._tiers, _SPELLINGS, strict=True)),
        ]
        loose = _loose(label)
        if any(key == loose and (question is None or owner in ("", question)) for owner, key in self._inputs):
            tiers.pop()
        for targets in tiers:
            if inside := [each for each in targets or () if question in (None, self._targets[each].question)]:
                return tuple(dict.fromkeys([each for each in inside if self._targets[each].part == part] or inside))
        if cell := _CELL.fullmatch(label):
            cells = (f"{column}[{cell[2].replace(' ', '')}]" for column in self._named(cell[1], question, part))
            return tuple(address for address in cells if address in self._targets)
        return ()

    def near(self, label: str) -> tuple[str, ...]:
        """Addresses that a label which means nothing may be a misspelling of, closest first."""
        wholes = [address for address in self._targets if "[" not in address]
        qualified = "." in label
        spelled: dict[str, list[str]] = defaultdict(list)
        for address in wholes:
            spelled[(address if qualified else address.partition(".")[2]).casefold()].append(address)
        close = difflib.get_close_matches(label.strip().casefold()[:200], spelled, n=3, cutoff=0.7)
        return tuple(address for name in close for address in spelled[name])

    def one(self, label: str) -> str:
        """The address for a label that an instructor wrote, which must mean exactly one thing."""
        found = self.find(label)
        if len(found) > 1:
            raise GraderError(say("notation.ambiguous_name", text=label, names=", ".join(found)))
        if not found:
            raise GraderError(
                say("rubric.unknown_step", name=label, hint=near_miss(label, self.near(label) or self._targets))
            )
        return found[0]


@lru_cache(maxsize=4)
def labels_of(rubric: Rubric) -> Labels:
    return Labels(rubric)
