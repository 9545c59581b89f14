"""The tutorial and the Vietnamese quick start, followed from top to bottom."""

import json
import re
from pathlib import Path

import openpyxl
import pytest

from tests.manual.pages import Page, anchors

TUTORIAL, QUICK_START = Page("tutorial.md"), Page("vi/bat-dau.md")


def totals(folder):
    students = json.loads(Path(folder, "results.json").read_text(encoding="utf-8"))["students"]
    return {student["id"]: student["total"] for student in students}


def give_one_point(sheet_name, heading):
    book = openpyxl.load_workbook("results/review.xlsx")
    sheet = book[sheet_name]
    column = next(cell.column for row in sheet for cell in row if cell.value == heading)
    row = next(cell.row for row in sheet for cell in row if re.match(r"120.3 \w+ 88.8", str(cell.value)))
    sheet.cell(row, column, 1)
    book.save("results/review.xlsx")


@pytest.mark.parametrize(
    ("page", "student", "total", "sheet", "points", "own_results"),
    [
        (TUTORIAL, "Student", "Total", "To review", "Points", "beam-results"),
        (QUICK_START, "Sinh viên", "Điểm", "Cần xem xét", "Điểm", "ket-qua-dam"),
    ],
    ids=["en", "vi"],
)
def test_following_the_page_gives_the_marks_that_it_promises(run, page, student, total, sheet, points, own_results):
    promised = {row[student]: int(row[total]) if row[total].isdigit() else None for row in page.rows(student, total)}
    for block in page.blocks:
        if "." in block.name:
            Path(block.name).write_text(block.text, encoding="utf-8")
        if block.name == "after-review":
            assert totals("results") == promised
            give_one_point(sheet, points)
        if block.language == "shell":
            for line in block.text.splitlines():
                run(*line.split()[1:])
    assert totals("results") == promised | {"2601005": 8}
    assert Path("results/export.xlsx").is_file()
    assert totals(own_results) == {"2601001": 10, "2601002": 6, "2601003": 6}


def test_the_tutorial_quotes_the_key_and_the_error_that_its_quiz_gives(run):
    quiz = TUTORIAL.rubrics[0].text
    Path("beam.yaml").write_text(quiz, encoding="utf-8")
    key = run("key", "beam.yaml")
    assert "37.5 kN·m" in key and "150 MPa" in key
    Path("beam.yaml").write_text(quiz.replace("M/W", "M/w"), encoding="utf-8")
    quoted = next(block.text for block in TUTORIAL.blocks if block.language == "text")
    assert quoted in run("check", "beam.yaml", exit_code=1)


def test_the_tutorials_excerpt_is_in_the_example_rubric(run):
    run("init", ".")
    lines = [line.partition("#")[0].strip() for line in Path("rubric.yaml").read_text(encoding="utf-8").splitlines()]
    excerpt = next(block.text for block in TUTORIAL.blocks if block.name == "excerpt")
    assert "\n".join(map(str.strip, excerpt.splitlines())) in "\n".join(lines)


@pytest.mark.parametrize("page", [TUTORIAL, QUICK_START, Page("rubric-reference.md")], ids=lambda page: page.path.name)
def test_every_link_leads_somewhere(page):
    broken = []
    for file, anchor in re.findall(r"\]\((?!https:)([^)#]*)#?([^)]*)\)", page.text):
        target = page.path.parent / file if file else page.path
        if not target.exists() or (anchor and anchor not in anchors(target)):
            broken.append((file, anchor))
    assert broken == []
