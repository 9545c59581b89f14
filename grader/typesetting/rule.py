"""What the answer keys ask of a kind of step."""

from abc import abstractmethod
from dataclasses import dataclass

from grader.rubric.model import Item, Rule
from grader.spreadsheets.writing import LiveFormula
from grader.typesetting.excel_terms import ExcelTranslator, InexpressibleError
from grader.typesetting.excel_workings import WorkingSheets
from grader.typesetting.values import KeyValues
from grader.typesetting.working import StepWorking


@dataclass(frozen=True)
class ExcelFormula:
    """What the Excel key holds for one value."""

    value: str
    """Without its equals sign."""
    name: LiveFormula | None = None
    """What the value is called, such as 2Ø20, to be shown beside it."""
    warning: LiveFormula | None = None
    """Shown beside it when changed inputs make it unfit."""


class PrintedRule(Rule):
    """A rule that can show how its value is found."""

    @abstractmethod
    def write(self, work: StepWorking, item: Item) -> None:
        """Add the item's working and its answer to `work.lines`, for every format but Excel."""

    @abstractmethod
    def in_symbols(self, values: KeyValues, item: Item) -> str:
        """The rule as plain text, for the Excel key's column of formulas."""

    def excel_formula(self, item: Item, translator: ExcelTranslator, workings: WorkingSheets) -> ExcelFormula:
        """Raises `InexpressibleError` where Excel cannot compute the value, which the key then holds fixed."""
        raise InexpressibleError


def printed(item: Item) -> PrintedRule:
    """The item's rule, as a key sees it."""
    assert isinstance(item.rule, PrintedRule)
    return item.rule
