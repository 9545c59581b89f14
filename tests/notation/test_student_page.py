"""The examples on the page for students are true."""

import re
from pathlib import Path
from typing import Any

import pytest

import grader

PAGE = (Path(__file__).parents[2] / "docs" / "writing-answers.md").read_text(encoding="utf-8")
TABLES = re.findall(r"<!-- examples:(.*?)-->\n.*\n.*\n((?:\|.*\n)+)", PAGE)
STATUSES = {"right": "correct", "đúng": "correct", "wrong": "wrong", "sai": "wrong"}
STATUSES |= {"to check": "review", "chờ xem lại": "review"}


def test_every_table_on_the_page_is_run() -> None:
    assert len(TABLES) == PAGE.count("|---|---|---|") > 0


@pytest.mark.parametrize(("options", "rows"), TABLES, ids=[f"table {number + 1}" for number in range(len(TABLES))])
def test_each_example_gets_the_result_that_the_page_promises(options: str, rows: str) -> None:
    settings: dict[str, Any] = dict(option.split("=") for option in options.split())
    for row in rows.splitlines():
        reference, responses, result = (cell.strip() for cell in row.strip("|").split("|"))
        for response in responses.split("<br>"):
            verdict = grader.compare(reference.strip("`"), response.strip("`"), **settings)
            assert verdict.status == STATUSES[result], (response, verdict.reason)
