"""What the rule of every kind of step must do."""

from grader.key.rule import PrintedRule
from grader.marking.rule import JudgedRule


class StepRule(JudgedRule, PrintedRule):
    """A rule that the rubric can compute (`Rule`), marking can judge (`JudgedRule`) and keys can print (`PrintedRule`).

    A subclass is a frozen dataclass, and defines `reference`, `fingerprint`, `judge`, `write` and `in_symbols`.
    """
