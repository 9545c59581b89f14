"""From a total to the reported mark."""

import math
from dataclasses import dataclass, replace
from fractions import Fraction

from grader.errors import GraderError
from grader.rubric.faults import Faults
from grader.rubric.fields import FieldReader
from grader.rubric.schema import ScaleSpec
from grader.wording import say

# The letters of Vietnamese universities, as shares of the scale.
_USUAL_BANDS = (("A", 85), ("B", 70), ("C", 55), ("D", 40), ("F", 0))


@dataclass(frozen=True, slots=True)
class Scale:
    """The range, the rounding and the letters of the reported mark."""

    out_of: Fraction = Fraction(10)
    round_to: Fraction = Fraction(1, 10)
    bands: tuple[tuple[str, Fraction], ...] | None = None
    """Letters with their lowest scaled mark, highest first. None gives the usual ones."""

    @property
    def letters(self) -> tuple[tuple[str, Fraction], ...]:
        if self.bands is not None:
            return self.bands
        return tuple((letter, self.out_of * percent / 100) for letter, percent in _USUAL_BANDS)

    def scaled(self, share: Fraction) -> Fraction:
        """The mark for this share of full points, with halves rounded up."""
        return math.floor(share * self.out_of / self.round_to + Fraction(1, 2)) * self.round_to

    def letter(self, scaled: Fraction) -> str:
        return next((letter for letter, lowest in self.letters if scaled >= lowest), "")


def share_of(total: Fraction, full: Fraction) -> Fraction:
    """A total as a share of the full points; 0 for an exam without points."""
    return total / full if full else Fraction(0)


def build_scale(spec: ScaleSpec | None, fields: FieldReader, faults: Faults) -> Scale:
    """From the rubric's `scale` field, whose faults are noted."""
    scale = Scale()
    if spec is None:
        return scale
    for field in ("out_of", "round_to"):
        if (text := getattr(spec, field)) is not None:
            with faults.at("scale", field):
                if not (number := fields.exact(text)):
                    raise GraderError(say("rubric.not_zero"))
                scale = replace(scale, out_of=number) if field == "out_of" else replace(scale, round_to=number)
    if spec.bands is None:
        return scale
    bands: list[tuple[str, Fraction]] = []
    for letter, text in spec.bands.items():
        with faults.at("scale", "bands", letter):
            if (lowest := fields.exact(text)) > scale.out_of or lowest in (taken for _, taken in bands):
                raise GraderError(say("rubric.bad_band", text=text))
            bands.append((letter, lowest))
    return replace(scale, bands=tuple(sorted(bands, key=lambda band: -band[1])))
