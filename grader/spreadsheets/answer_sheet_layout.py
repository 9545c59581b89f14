"""The layout of the handout's answer sheet, shared by its writer and its reader.

One visible sheet. On top, a row for each of `IDENTITY`: the label in column A and the value, as text, in column B.
Then a header row of `COLUMNS`, and a row for each item, with the item's address in the first. The reader goes by
headings and addresses, never by position, so rows may be sorted, and rows of titles or given data may stand
anywhere. A row of given data must carry the input's address, or none.

A bare answer is in the unit of its row. Leave that cell empty for the student where the rubric requires units.
"""

from typing import Literal

from grader.wording import Language, word

Label = Literal["id", "name", "variant", "address", "description", "symbol", "answer", "unit"]

STAMP = "answer-sheet"
"""In the workbook's keywords. That is format 1; a later one must add its number, as in ``answer-sheet-2``."""
FORMAT = 1

IDENTITY: tuple[Label, ...] = ("id", "name", "variant")
COLUMNS: tuple[Label, ...] = ("address", "description", "symbol", "answer", "unit")


def label(language: Language, what: Label) -> str:
    """The words of a label or a heading on the sheet."""
    return word(language, f"answer_sheet.{what}")
