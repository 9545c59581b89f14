"""How strictly a value is marked."""

from dataclasses import dataclass, field
from fractions import Fraction

from grader.notation.numbers.tolerance import Tolerance
from grader.notation.responses.senses import SignConvention


@dataclass(frozen=True)
class Policy:
    """Each setting is inherited from exam to question to step."""

    tolerance: Tolerance | None = None
    """None: 1%, or the reference rounded as the key prints it."""
    follow_through: Fraction = Fraction(1)
    carry_rounding: bool = True
    unit_penalty: Fraction = Fraction(0)
    """The share of the points lost for a missing unit."""
    figures: int | None = None
    """Significant figures that a response must show, on pain of `figures_penalty`."""
    figures_penalty: Fraction = Fraction(1)
    ignore_sign: bool = False
    signs: SignConvention = field(default_factory=SignConvention)
    """What a positive and a negative value mean."""
    currency: str = ""
    """The code of the currency that the step's unit names. It is no setting, and nor is `counted`."""
    counted: bool = False
    """The value is a count, which the default tolerance leaves no room around."""
