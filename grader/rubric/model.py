"""A loaded rubric: a checked graph of inputs and steps.

A step is what earns a mark. It holds one item, or several (a group, a table's cells, a matrix's elements); an item
is one value in the graph. Inputs and items are known by address: ``N`` for an exam's input, ``1.N`` for a
question's, ``1.p_max`` for an item, ``3.s[2]`` for the cell of column ``s`` in row 2. In every tree here, a `Name`
holds an address.
"""

from abc import ABC, abstractmethod
from collections.abc import Callable, Mapping
from dataclasses import dataclass, field
from fractions import Fraction
from functools import cached_property
from pathlib import Path
from typing import Any, ClassVar, Literal

from grader.notation.numbers.rounding import DecimalMark, Digits
from grader.notation.tree import Call, Node, walk
from grader.notation.units.model import NO_UNIT, Unit
from grader.notation.units.spelling import UnitSystem
from grader.rubric.lookup import Lookup
from grader.rubric.policy import Policy
from grader.rubric.scale import Scale
from grader.rubric.selection import Selection
from grader.wording import Language, Message

Value = Any
"""A float or complex number in SI base units, a bool or str (a verdict, a word), or a `Picked` selection."""
Values = Mapping[str, Value]


@dataclass(frozen=True)
class Formula:
    """A checked formula, as it is printed and as it is computed."""

    written: Node
    """For printing: the rubric's own functions are still calls, but sums over columns are spelled out."""
    computed: Node
    """For computing, in SI: only built-in functions and lookups remain."""
    compute: Callable[[Values], Value] = field(compare=False, repr=False)
    """Raises `NotationError` where the values allow no result."""
    taken_in: Mapping[str, Unit] = field(default_factory=dict, compare=False)
    """Of an empirical formula: by address, the unit in which each name is a plain number."""

    @cached_property
    def functions(self) -> frozenset[str]:
        return frozenset(node.function for node in walk(self.computed) if isinstance(node, Call))


@dataclass(frozen=True)
class Function:
    """A function that the rubric defines."""

    parameters: tuple[str, ...]
    """As its body names them: ``#phi``."""
    body: Node


@dataclass(frozen=True)
class Named:
    """What inputs, items, columns and steps have in common."""

    address: str
    name: str
    symbol: str
    """LaTeX, made by the grader from what the rubric wrote, so it is safe to typeset."""
    label: str
    """The symbol in plain text."""
    text: str


@dataclass(frozen=True)
class Input(Named):
    """A given value: of the exam, of a question, or in a table's given column."""

    value: Value
    unit: Unit = NO_UNIT
    also: tuple[Value, ...] = ()
    """Other values that a student may fairly take, such as 10 for g."""
    line: int = 0
    typed: str = ""
    """The value as the rubric wrote it."""


@dataclass(frozen=True)
class Mistake:
    """A known wrong formula, and what its result earns."""

    formula: Formula
    credit: Fraction
    """A share of the item's points."""
    feedback: str


AnswerForm = Literal["number", "choice", "words", "formula", "manual"]
"""What a student answers with. A ``choice`` is any value that meets conditions, and later steps go on from it."""
Spell = Callable[[Node], str]
"""Writes a tree in a way that is the same in every release, and that renaming a step does not change."""


class Rule(ABC):
    """How one value is found. Each kind of step has a subclass, in `grader.step_kinds`."""

    answer_form: ClassVar[AnswerForm] = "number"
    selection: Selection | None = None
    """The notation of a choice such as 2Ø20."""

    @abstractmethod
    def reference(self, item: "Item", values: Values) -> Value:
        """The right value, in SI, given the `values` before it. Raises `NotationError` where they allow none."""

    @abstractmethod
    def fingerprint(self, spell: Spell) -> str:
        """All that decides the marks, without wording. A stored decision goes stale when this changes."""

    @property
    def methods(self) -> tuple[Formula, ...]:
        """The formulas that give the value outright, if any do. The first is the key's."""
        return ()

    @property
    def key_formulas(self) -> tuple[Formula, ...]:
        """The formulas that `reference` uses, which tell the varied inputs that the value depends on."""
        return self.methods[:1]

    @property
    def phrases(self) -> tuple[str, ...]:
        """Every way to say each answer, where the answer is in words."""
        return ()

    def answer_text(self, value: Value, decimal: DecimalMark) -> str | None:
        """An answer as keys and score sheets print it. None for a number, which they print by themselves."""
        return None

    def instruction(self, language: Language) -> str:
        """What a student must be told in order to answer, such as its form or the options. Handouts print it."""
        return ""

    def allows(self, item: "Item", values: Values, choice: Value) -> bool:
        """For a choice: whether this one meets the conditions."""
        return False


@dataclass(frozen=True)
class Item(Named):
    """One value of the graph, with its rule and how it is marked."""

    rule: Rule
    unit: Unit = NO_UNIT
    digits: Digits = field(default_factory=Digits)
    aliases: tuple[str, ...] = ()
    """Other symbols or phrases by which a student may label it, as the rubric wrote them (the symbol included)."""
    needs: tuple[str, ...] = ()
    """Addresses of the inputs and earlier items that its rule uses."""
    marked: bool = True
    """False for a value that is only working, inside a step that has points."""
    policy: Policy = field(default_factory=Policy)
    mistakes: tuple[Mistake, ...] = ()
    substitute: Value | None = None
    plausible: tuple[float, float] | None = None
    line: int = 0
    typed: str = ""
    """Its formula as the rubric wrote it."""
    currency: str = ""
    """The sign of a currency in its unit, which has no bearing on its value."""


@dataclass(frozen=True)
class Column(Named):
    """A column of a table step."""

    unit: Unit
    cells: tuple[str, ...]
    """Addresses, from the first row down: of inputs where the column is given, else of items."""
    aliases: tuple[str, ...] = ()
    written: Node | None = None
    """The formula for any row, whose names may be columns' addresses or ``row``. None where the column is given."""


@dataclass(frozen=True)
class Step(Named):
    """What earns one mark: a single item, a group, a table or an array."""

    question: str
    part: str
    shape: Literal["single", "group", "table", "array"] = "single"
    items: tuple[Item, ...] = ()
    """In the order of computing. A single step's one item has the step's own address."""
    points: Fraction = Fraction(0)
    """0 for a step of the working."""
    aliases: tuple[str, ...] = ()
    credit: Literal["each", "all"] = "each"
    columns: tuple[Column, ...] = ()
    """Of a table."""
    size: tuple[int, ...] = ()
    """Of an array: its length, or rows and columns."""
    line: int = 0

    @property
    def is_manual(self) -> bool:
        return bool(self.items) and all(item.rule.answer_form == "manual" for item in self.items)


@dataclass(frozen=True)
class Part:
    id: str
    """Empty where the question has steps but no parts."""
    steps: tuple[Step, ...]
    text: str = ""


@dataclass(frozen=True)
class Question:
    id: str
    parts: tuple[Part, ...]
    inputs: tuple[Input, ...] = ()
    """Without the cells of tables' given columns."""
    text: str = ""

    @property
    def steps(self) -> tuple[Step, ...]:
        return tuple(step for part in self.parts for step in part.steps)

    @property
    def points(self) -> Fraction:
        return sum((step.points for step in self.steps), Fraction(0))


@dataclass(frozen=True)
class TestAnswers:
    """Test answers, with the points that the rubric's author expects them to earn."""

    name: str
    responses: Mapping[str, str]
    total: Fraction | None
    expected: Mapping[str, Fraction | str]
    """By step: its points, or its status."""
    line: int = 0


@dataclass(frozen=True)
class DrawRange:
    """Evenly spaced options. They are exact in `unit`, so that none carries the float noise of those before it."""

    low: Fraction
    step: Fraction
    count: int
    unit: Unit

    def __len__(self) -> int:
        return self.count

    def __getitem__(self, index: int) -> float:
        if not 0 <= index < self.count:
            raise IndexError(index)
        return self.unit.to_si(float(self.low + self.step * index))


Options = DrawRange | tuple[Value, ...]
"""What an input is drawn from. Either gives its values in SI."""


@dataclass(frozen=True)
class Condition:
    """What every variant must meet."""

    text: str
    formula: Formula
    line: int


@dataclass(frozen=True)
class DataSet:
    """One numbered set of inputs."""

    number: str
    """As the rubric writes it."""
    inputs: Values
    line: int


@dataclass(frozen=True)
class Variants:
    """How students' numbers differ: by `sets`, or by `seed` and `draws`."""

    varied: tuple[str, ...]
    """The addresses of the inputs that differ between students."""
    sets: Mapping[str, DataSet]
    """By `variants.names.set_key` of their numbers, in the table's order."""
    seed: str
    draws: Mapping[str, Options]
    conditions: tuple[Condition, ...]
    line: int
    typed: Mapping[tuple[str, Value], str]
    """By address and value: the text of each value that a set or a list of options spells out."""


@dataclass(frozen=True, eq=False)
class Rubric:
    """An exam, loaded and checked."""

    path: Path
    title: str
    language: Language
    decimal: DecimalMark
    inputs: tuple[Input, ...]
    """The exam's own; `all_inputs` has every one."""
    questions: tuple[Question, ...]
    all_inputs: Mapping[str, Input]
    units: UnitSystem
    lookups: Mapping[str, Lookup]
    """By the name that formulas call: ``curve``, ``bearing.N_c``."""
    functions: Mapping[str, Function]
    trials: tuple[TestAnswers, ...] = ()
    scale: Scale = field(default_factory=Scale)
    source: str = field(default="", repr=False)
    warnings: tuple[Message, ...] = ()
    """About what loads, but hardly as it was meant."""
    variants: Variants | None = None
    guessed_encodings: Mapping[str, str] = field(default_factory=dict)
    """By name, for those of its files that do not say which encoding they are in."""
    exponents: Mapping[str, tuple[str, str]] = field(default_factory=dict)
    """By address, the inputs that a step's dimension hangs on: that step, and whether through ``^`` or ``root``."""

    @cached_property
    def steps(self) -> Mapping[str, Step]:
        return {step.address: step for question in self.questions for step in question.steps}

    @cached_property
    def marked_steps(self) -> tuple[Step, ...]:
        return tuple(step for step in self.steps.values() if step.points)

    @cached_property
    def items(self) -> Mapping[str, Item]:
        """In the order of computing."""
        return {item.address: item for step in self.steps.values() for item in step.items}

    @cached_property
    def with_substitute(self) -> tuple[str, ...]:
        return tuple(address for address, item in self.items.items() if item.substitute is not None)

    @cached_property
    def order(self) -> Mapping[str, int]:
        """The position of every input and item in the order of computing."""
        return {address: position for position, address in enumerate((*self.all_inputs, *self.items))}

    @cached_property
    def columns(self) -> Mapping[str, Column]:
        return {column.address: column for step in self.steps.values() for column in step.columns}

    @property
    def max_points(self) -> Fraction:
        return sum((question.points for question in self.questions), Fraction(0))
