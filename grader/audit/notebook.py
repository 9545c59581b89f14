"""Where the checks write down what they checked, could not check, and found."""

from dataclasses import dataclass, field

from grader.audit.findings import Finding, Report, Unchecked
from grader.audit.ranges import figures
from grader.notation.numbers.rounding import DecimalMark, Digits, format_number, last_place
from grader.notation.printing.plain import with_unit
from grader.notation.units.model import Unit
from grader.wording import Message


@dataclass
class Notebook:
    """Collects the findings of an audit, and prints their numbers with the key's decimal mark."""

    decimal: DecimalMark
    checked: int = 0
    unchecked: list[Unchecked] = field(default_factory=list)
    findings: list[Finding] = field(default_factory=list)

    def skip(self, line: int, quote: str, reason: Message) -> None:
        self.unchecked.append(Unchecked(line, quote, reason))

    def find(self, finding: Finding) -> None:
        self.findings.append(finding)

    def written(self, digits: str, unit: Unit | None = None) -> str:
        """A printed number, with the digits that the key gave it."""
        style = Digits(figures=12) if "e" in digits else Digits(last_place(digits))
        return self._with(format_number(float(digits), style, self.decimal), unit)

    def number(self, value: float, unit: Unit | None = None, like: str | None = None) -> str:
        """A computed number, as finely as the printed one that it is `like`, and to three figures at least."""
        style = Digits(figures=max(figures(like), 3) if like else 4)
        if like and "e" not in like and last_place(like) >= style.places(value):
            style = Digits(last_place(like))
        return self._with(format_number(value, style, self.decimal), unit)

    @staticmethod
    def _with(number: str, unit: Unit | None) -> str:
        return with_unit(number, unit) if unit else number

    def report(self) -> Report:
        # A scanned table often stands twice on one line, as markup and as text.
        findings = {(each.line, each.kind, each.printed, each.computed): each for each in self.findings}
        unchecked = {(each.line, each.quote): each for each in self.unchecked}
        return Report(
            self.checked,
            tuple(sorted(unchecked.values(), key=lambda each: each.line)),
            tuple(sorted(findings.values(), key=lambda each: each.line)),
        )
