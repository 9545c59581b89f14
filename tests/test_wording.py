import re
import string

import pytest

from grader.wording import catalogue, say
from tests.source_texts import HOLE, PACKAGE, literals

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


def ways_to_name(area):
    """A pattern for each literal from which the code can build an entry's name, and the words that may fill a hole."""
    texts = set().union(*literals().values())
    in_area = {text.removeprefix(f"{area}.") for text in texts if text.startswith(f"{area}.")}
    # Code that takes a whole catalogue, or writes f"area.{name}", may name an entry without its area.
    ways = in_area | texts if area in texts or HOLE in in_area else in_area
    templates = (way for way in ways if re.fullmatch(rf"[\w{HOLE}]+", way) and way.strip(f"_{HOLE}"))
    return [re.compile(template.replace(HOLE, r"(\w+)")) for template in templates], texts


@pytest.mark.parametrize("area", AREAS)
def test_the_code_can_name_every_entry_of_the_catalogue(area):
    patterns, words = ways_to_name(area)

    def is_named(entry):
        return any(set(found.groups()) <= words for pattern in patterns if (found := pattern.fullmatch(entry)))

    assert [entry for entry in catalogue("en", area) if not is_named(entry)] == []


def test_a_message_inside_a_message_is_worded_in_the_same_language():
    text = say("writing.failed", file="a.xlsx", cause=say("terminal.interrupted")).text("vi")
    assert "Không ghi được a.xlsx (Đã dừng." in text
