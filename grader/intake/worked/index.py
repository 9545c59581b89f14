"""What a rubric calls its steps, arranged for finding them in writing. One index serves a whole class."""

import re
from collections import defaultdict
from collections.abc import Container, Iterable
from dataclasses import dataclass, field
from functools import cached_property, lru_cache
from typing import Literal

from grader.notation.errors import NotationError
from grader.notation.names import canonical, loose_key
from grader.notation.typography.source import clean
from grader.notation.typography.tex import GREEK_NAMES
from grader.notation.units.model import Unit
from grader.rubric.labels import labels_of
from grader.rubric.model import Column, Input, Item, Rubric, Step
from grader.rubric.solving import Solution, StepError, solve
from grader.vocabulary.folding import fold_accents, words

TargetKind = Literal["number", "choice", "selection", "verdict", "formula", "manual", "list"]
LabelFit = Literal["exact", "loose", "case"]
"""How a label matches: as the rubric spells it, laid out otherwise, or only when letter case is given up."""

_LONGEST_LABEL = 120
_FRACTION = re.compile(r"\\[dt]?frac\s*(\{(?:[^{}]|\{[^{}]*\})*\})\s*(?=\{)")
_STEM = re.compile(r"[_^']")
_SIGNS = {"\\sum": "Σ", "∑": "Σ", "tan": "tg"}


@dataclass(frozen=True, slots=True, eq=False)
class ClaimTarget:
    """What a value can be given to: a step, an item inside one, or a whole column."""

    address: str
    name: str
    step: Step = field(repr=False)
    kind: TargetKind
    order: int
    unit: Unit | None = None
    item: Item | None = field(default=None, repr=False)
    phrases: tuple[str, ...] = ()
    """Its aliases that are words, and its step's, each as `wording` gives it."""
    description: str = ""

    @property
    def question(self) -> str:
        return self.step.question

    @property
    def part(self) -> str:
        return self.step.part

    @property
    def needs(self) -> frozenset[str]:
        return frozenset(self.item.needs if self.item else ())

    @property
    def marked(self) -> bool:
        return bool(self.step.points) and (self.item is None or self.item.marked)


@lru_cache(maxsize=4096)
def wording(text: str) -> str:
    """Words without accents or case, and with digits set apart, so that ``TN2`` is ``tn 2``."""
    return " ".join(piece for word in words(text) for piece in re.findall(r"\d+|\D+", word))


def says(text: str, phrase: str) -> bool:
    """Both are from `wording`."""
    return bool(phrase) and f" {phrase} " in f" {text} "


@lru_cache(maxsize=16384)
def spellings(label: str) -> tuple[str, str, str]:
    """A key for each `LabelFit`. Labels such as ``tg ψ`` and ``\\sum P`` are no symbols, so they keep signs."""
    if len(label) > _LONGEST_LABEL:
        return label, label, label
    try:
        name, text = canonical(label), clean(label).text
    except NotationError:
        return label, label, label
    if name and name[0] != "Σ":
        # Z_o is typed for Z_0.
        loose = loose_key(re.sub(r"_o(?=\^|$)", "_0", name))
        return name, loose, loose.casefold()
    text = _FRACTION.sub(r"\1/", text)
    for written, sign in _SIGNS.items():
        text = text.replace(written, sign)
    kept = re.findall(r"[^\W_]|[-+/'÷]", fold_accents(text))
    loose = "".join(GREEK_NAMES.get(letter, letter) for letter in kept)
    return "".join(text.split()), loose, loose.casefold()


def is_phrase(alias: str) -> bool:
    written = alias.split()
    wordy = sum(word.isalpha() and len(word) > 1 for word in written)
    return not re.search(r"[\\_^]", alias) and wordy > 0 and (len(written) > 1 or len(alias) > 3)


class StepIndex:
    def __init__(self, rubric: Rubric) -> None:
        self.rubric = rubric
        self.labels = labels_of(rubric)
        self.targets: dict[str, ClaimTarget] = {}
        self._spelled: list[dict[str, list[ClaimTarget]]] = [defaultdict(list) for _ in range(3)]
        self._inputs: dict[str, list[Input]] = defaultdict(list)
        self._names: dict[str, list[ClaimTarget]] = defaultdict(list)
        for step in rubric.steps.values():
            self._add_step(step)
        for given in rubric.all_inputs.values():
            for key in {spellings(spelling)[1] for spelling in (given.name, given.symbol)}:
                self._inputs[key].append(given)
        self._by_stem: dict[str, list[tuple[str, ClaimTarget]]] = defaultdict(list)
        for name, targets in self._spelled[0].items():
            self._by_stem[_STEM.split(name)[0]] += [(spellings(name)[1], target) for target in targets]
        self.scalars = [target for target in self.targets.values() if target.item and "[" not in target.name]
        """Steps of one value, and the values of groups."""
        self.lists = frozenset(address for address, target in self.targets.items() if target.kind == "list")
        ids = "|".join(re.escape(question.id) for question in rubric.questions)
        self.address_like = re.compile(rf"(?:\d+|{ids})\.(?![\d\s]|$)\S+")

    def _add_step(self, step: Step) -> None:
        if step.shape != "single":
            self._add(step, step, "list", None)
        for column in step.columns:
            if column.cells[0] in self.rubric.items:
                self._add(column, step, "list", column.unit)
        for item in step.items:
            self._add(item, step, _kind(item), item.unit)
        for item in step.items if step.shape == "array" else ():
            # I_2 is I[2], and K_12 is K[1,2].
            subscript = re.sub(r"\D", "", item.name.partition("[")[2])
            for stem in {spellings(name)[1] for name in (step.name, *step.aliases)}:
                self._spelled[1][stem + subscript].append(self.targets[item.address])
        for column in step.columns:
            stems = {re.sub(r"i$", "", spellings(name)[1]) or "i" for name in (column.name, *column.aliases)}
            for row, cell in enumerate(column.cells if column.address in self.targets else (), 1):
                for stem in stems:
                    self._spelled[1][f"{stem}{row}"].append(self.targets[cell])

    def _add(self, owner: Step | Column | Item, step: Step, kind: TargetKind, unit: Unit | None) -> None:
        aliases = (*owner.aliases, *(step.aliases if step.shape == "group" else ()))
        phrases = tuple(dict.fromkeys(wording(alias) for alias in aliases if is_phrase(alias)))
        item = owner if isinstance(owner, Item) else None
        target = ClaimTarget(
            owner.address, owner.name, step, kind, len(self.targets), unit, item, phrases, wording(owner.text)
        )
        self.targets[owner.address] = target
        self._names[owner.name].append(target)
        if "[" not in owner.name:
            for tier, keys in zip(
                self._spelled, zip(*map(spellings, (owner.name, *owner.aliases)), strict=True), strict=True
            ):
                for key in set(keys):
                    tier[key].append(target)

    @cached_property
    def solution(self) -> Solution | None:
        try:
            return solve(self.rubric)
        except StepError:
            return None

    def is_answered(self, target: ClaimTarget, responses: Container[str]) -> bool:
        """Itself, as part of a list, or in any of its own parts."""
        step = target.step
        addresses = [target.address, step.address]
        if target.address == step.address:
            addresses += [item.address for item in step.items]
        for column in step.columns:
            if target.address in (step.address, column.address):
                addresses += [column.address, *column.cells]
            elif target.address in column.cells:
                addresses.append(column.address)
        return any(address in responses for address in addresses)

    def sources(self, targets: Iterable[ClaimTarget]) -> set[str]:
        """The addresses of all that they are worked out from, but for inputs."""
        items = self.rubric.items
        seen: set[str] = set()
        pending = [need for target in targets for need in target.needs]
        while pending:
            if (address := pending.pop()) in items and address not in seen:
                seen.add(address)
                pending += items[address].needs
        return seen

    def named(self, name: str) -> list[ClaimTarget]:
        """What has exactly this name, in any question."""
        return self._names.get(name, [])

    def meanings(self, label: str, question: str = "") -> tuple[list[ClaimTarget], LabelFit]:
        """Unlike `Labels.find`, a name does not beat another step's symbol: writers use symbols, and reuse them."""
        fits: tuple[LabelFit, ...] = ("exact", "loose", "case")
        for tier, key, fit in zip(self._spelled, spellings(label), fits, strict=True):
            found = [target for target in tier.get(key, ()) if question in ("", target.question)]
            # A group that is shown by one of its values' symbols is not meant by it.
            found = [t for t in found if t.item or not any(o.item and o.step is t.step for o in found)]
            if found and (fit != "case" or not self.inputs(label, question)):
                return found, fit
        cells = (
            self.labels.find(label, question or None) if label.endswith(("]", ")")) and not label[0].isdigit() else ()
        )
        return [self.targets[address] for address in cells if "[" in address], "exact"

    def group_of(self, label: str) -> ClaimTarget | None:
        """The step that a label such as ``(x, y)`` lists the values of, in their order."""
        names = [self.meanings(name.strip())[0] for name in re.split(r"[;,]", label.strip("()[] "))[:12]]
        for first in names[0] if len(names) > 1 else ():
            items = [self.targets[item.address] for item in first.step.items if item.marked]
            if len(items) == len(names) and all(item in meant for item, meant in zip(items, names, strict=True)):
                return self.targets[first.step.address]
        return None

    def marked_forms(self, name: str, question: str) -> list[ClaimTarget]:
        """What is spelled like a canonical name, but for primes or a superscript."""
        found = (targets for key, targets in self._spelled[0].items() if key != name and _plain(key) == _plain(name))
        return list(dict.fromkeys(target for targets in found for target in targets if target.question == question))

    def longer_forms(self, label: str, question: str) -> list[ClaimTarget]:
        """What is spelled as a label with more added below or above: M_II for M, p_max(net) for p_max."""
        name, key, _ = spellings(label)
        names = (name, *(spellings(target.name)[0] for target in self.meanings(label, question)[0]))
        stems = dict.fromkeys(_STEM.split(each)[0] for each in names)
        alike = (pair for stem in stems for pair in self._by_stem.get(stem, ()))
        found = (target for longer, target in alike if longer != key and longer.startswith(key))
        return list(dict.fromkeys(t for t in found if t.kind == "number" and question in ("", t.question)))

    def indexed_form(self, label: str, index: str, question: str) -> list[ClaimTarget]:
        """What is spelled as a label with one more subscript: f_s2 for f_s and 2."""
        found = self._spelled[1].get(re.sub("'*$", rf"{index}\g<0>", spellings(label)[1], count=1), ())
        return [target for target in found if target.kind == "number" and question in ("", target.question)]

    def inputs(self, label: str, question: str = "") -> list[Input]:
        return list(_seen_from(self._inputs.get(spellings(label)[1], ()), question))

    def all_inputs(self, question: str = "") -> list[Input]:
        return list(_seen_from(self.rubric.all_inputs.values(), question))


def _plain(name: str) -> str:
    return name.partition("^")[0].replace("'", "")


def _seen_from(inputs: Iterable[Input], question: str) -> Iterable[Input]:
    return (given for given in inputs if not question or given.address.rpartition(".")[0] in ("", question))


def _kind(item: Item) -> TargetKind:
    form = item.rule.answer_form
    return "selection" if item.rule.selection else "verdict" if form == "words" else form


@lru_cache(maxsize=8)
def index_of(rubric: Rubric) -> StepIndex:
    return StepIndex(rubric)
