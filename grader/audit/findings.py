"""What an audit reports."""

from dataclasses import dataclass
from typing import Literal

from grader.wording import Language, Message

FindingKind = Literal["arithmetic", "carry", "points", "comparison", "unit"]


@dataclass(frozen=True, slots=True)
class Finding:
    """One error in the key."""

    line: int
    kind: FindingKind
    printed: float
    computed: float
    """In the unit of `printed`. For a comparison, the two are its left and right side."""
    message: Message
    quote: str = ""
    """The working that it is about, as plain text."""


@dataclass(frozen=True, slots=True)
class Unchecked:
    """A calculation that could not be checked, and why."""

    line: int
    quote: str
    reason: Message


@dataclass(frozen=True, slots=True)
class Report:
    checked: int
    """Calculations, comparisons, totals and table rows that were recomputed."""
    unchecked: tuple[Unchecked, ...]
    findings: tuple[Finding, ...]

    def to_json(self, language: Language = "en") -> dict[str, object]:
        return {
            "checked": self.checked,
            "skipped": len(self.unchecked),
            "findings": [
                {
                    "line": finding.line,
                    "kind": finding.kind,
                    "printed": _without_noise(finding.printed),
                    "computed": _without_noise(finding.computed),
                    "message": finding.message.text(language),
                    "text": finding.quote,
                }
                for finding in self.findings
            ],
            "skipped_lines": [
                {"line": each.line, "text": each.quote, "reason": each.reason.text(language)} for each in self.unchecked
            ],
        }


def _without_noise(number: float) -> float:
    return float(f"{number:.12g}")
