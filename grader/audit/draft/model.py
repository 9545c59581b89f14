"""A rubric in the making. Unlike most records here, these are filled in by one stage after another."""

from dataclasses import dataclass, field
from fractions import Fraction
from typing import Literal

from grader.audit.checked_chain import CheckedChain
from grader.audit.pieces import Amount
from grader.notation.tree import Node
from grader.notation.units.model import Unit
from grader.wording import Message
from grader.working import Passage

Form = Literal["units", "empirical", "fixed", "manual"]
"""How a step is written, best first. One that fails to load, or gives another value, falls to the next."""


@dataclass(eq=False)
class DraftQuantity:
    """An input, or whatever else a formula can name."""

    label: str
    value: float
    unit: Unit | None = None
    written: str = ""
    """The number as a rubric writes it, which may be a calculation."""
    line: int = 0
    text: str = ""
    name: str = ""
    notes: list[Message] = field(default_factory=list)
    unit_is_open: bool = False
    """The key does not tell its unit, or tells a wrong one."""
    is_stated: bool = False
    """The key lists it as a datum, and does not only substitute it."""
    in_doubt: bool = False
    """It is, or comes from, something that the audit found wrong, so the key's figure need not come out."""


@dataclass(frozen=True, slots=True)
class QuantityUse:
    """An input or a step, as one formula uses it."""

    quantity: DraftQuantity
    factor: float = 1.0
    """What the key multiplied it by, to change its unit."""
    value: float | None = None
    """What the key took it to be, in its own unit, where that is not its printed value."""


@dataclass(frozen=True, slots=True)
class Recipe:
    """A formula over the draft's inputs and steps."""

    tree: Node
    uses: dict[str, QuantityUse]
    """For each name in the tree."""
    factor: float | None = None
    """What turns the result of the plain numbers into the step's unit. None where only units make it come out."""


@dataclass(eq=False)
class DraftCell(DraftQuantity):
    """One cell of a table's column."""

    column: DraftQuantity | None = None
    row: int = 0
    spelling: str = "{}"
    """How a formula names it, with the column's name left out: ``{}[2]``, ``cumsum({})``."""


@dataclass(eq=False)
class DraftStep(DraftQuantity):
    """A step of any kind. Its `kind` says which of the fields apply."""

    passage: Passage | None = None
    worked: CheckedChain | None = None
    kind: Literal["value", "verdict", "expression", "table", "manual"] = "value"
    form: Form = "fixed"
    recipe: Recipe | None = None
    digits: str = ""
    """As the key prints its result."""
    final: Amount | None = None
    """The same in another unit, where the key goes on to convert it."""
    is_complex: bool = False
    minor: bool = False
    """A side of a comparison, or a ratio to look up: it takes points only where nothing else can."""
    points: Fraction = Fraction(0)
    answer: tuple[str, str] | None = None
    """Of a verdict: the field, `holds` or `fails`, and the key's words."""
    needs_tolerance: bool = False
    is_untried: bool = False
    """Of a computed column: the audit has not seen its rows follow its formula."""
    given: list[tuple[DraftQuantity, list[str]]] = field(default_factory=list)
    """Of a table: its columns of data."""
    members: list["DraftStep"] = field(default_factory=list)
    """The computed columns of a table, or the values of a group."""
    cells: list[str] = field(default_factory=list)
    """Of a computed column: what the key prints."""
    criteria: list[str] = field(default_factory=list)
    """Of a manual step."""

    @property
    def shown(self) -> tuple[str, Unit | None]:
        """The digits and the unit that the rubric gives it: the last that the key prints, where units convert."""
        if self.form == "units" and self.final and self.final.digits:
            return self.final.digits, self.final.unit
        return self.digits, self.unit


@dataclass(eq=False)
class DraftPart:
    id: str
    text: str = ""
    steps: list[DraftStep] = field(default_factory=list)


@dataclass(eq=False)
class DraftQuestion:
    id: str
    text: str = ""
    inputs: list[DraftQuantity] = field(default_factory=list)
    parts: list[DraftPart] = field(default_factory=list)
    notes: list[Message] = field(default_factory=list)

    @property
    def steps(self) -> list[DraftStep]:
        return [step for part in self.parts for step in part.steps]


def with_members(steps: list[DraftStep]) -> list[DraftStep]:
    return [each for step in steps for each in (*step.members, step)]
