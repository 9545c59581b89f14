"""What the rule of every kind of step must do."""

from grader.marking.rule import JudgedRule
from grader.typesetting.rule import PrintedRule


class StepRule(JudgedRule, PrintedRule):
    """A rule that the rubric can compute (`Rule`), marking can judge (`JudgedRule`) and keys can print (`PrintedRule`).

    A subclass is a frozen dataclass, and defines `reference`, `fingerprint`, `judge`, `write` and `in_symbols`.
    """
