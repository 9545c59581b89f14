"""What the audit has made of one calculation. The draft of a rubric is built from these."""

from dataclasses import dataclass, field

from grader.audit.carry import Substitution
from grader.audit.chains import Chain
from grader.audit.findings import Finding
from grader.audit.formulas import Evaluated
from grader.audit.memory import KnownValue
from grader.audit.pieces import Amount, Piece
from grader.audit.ranges import PrintedRange


@dataclass(eq=False)
class CheckedChain:
    """All that was made of one run of equal pieces."""

    chain: Chain
    pieces: tuple[Piece, ...]
    labels: list[str] = field(default_factory=list)
    """What it gives a value to."""
    formulas: list[Piece] = field(default_factory=list)
    """Its own, or else the one that was last given for its symbol."""
    numbers: Amount | None = None
    """Its first calculation, under the reading that fits."""
    result: Amount | None = None
    """Its first value after the working; later ones only restate it."""
    final: Amount | None = None
    substitution: Substitution | None = None
    evaluated: Evaluated | None = None
    """Where there are no numbers: the values under which its formula gives its result."""
    links: dict[str, KnownValue] = field(default_factory=dict)
    """The earlier values that its symbols stand for."""
    known: list[KnownValue] = field(default_factory=list)
    """What it added to the memory."""
    unrounded: PrintedRange | None = None
    unit_is_wrong: bool = False
    findings: list[Finding] = field(default_factory=list)

    @property
    def has_working(self) -> bool:
        """Whether it is more than a datum."""
        return not all(piece.is_value for piece in self.pieces[1:])

    @property
    def line(self) -> int:
        return next((piece.line for piece in self.pieces if piece.is_value), self.pieces[-1].line)
