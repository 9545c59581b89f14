import re
import string
from pathlib import Path

import pytest

import grader
from grader.wording import catalogue, say

PACKAGE = Path(grader.__file__).parent
AREAS = sorted({path.stem for path in PACKAGE.glob("wording/*/*.toml")})


def fields(template):
    return {name for _, name, _, _ in string.Formatter().parse(template) if name}


@pytest.mark.parametrize("area", AREAS)
def test_both_languages_have_the_same_entries_and_fields(area):
    english, vietnamese = ({key: fields(text) for key, text in catalogue(code, area).items()} for code in ("en", "vi"))
    assert english == vietnamese


def test_every_key_that_the_code_names_is_in_the_catalogue():
    named = re.compile(r'\b(?:say\(|word\([\w.()]+,)\s*"(\w+)\.(\w+)"')
    keys = {key for path in PACKAGE.rglob("*.py") for key in named.findall(path.read_text(encoding="utf-8"))}
    assert keys
    assert [(area, entry) for area, entry in keys if entry not in catalogue("en", area)] == []


def test_a_message_inside_a_message_is_worded_in_the_same_language():
    text = say("writing.failed", file="a.xlsx", cause=say("terminal.interrupted")).text("vi")
    assert "Không ghi được a.xlsx (Đã dừng." in text
