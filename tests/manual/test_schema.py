import json
import re
from pathlib import Path

import pytest
from jsonschema import Draft202012Validator

from grader.loading import json_schema
from tests.manual.editor_schema import PUBLISHED, ROOT, as_an_editor_reads
from tests.manual.pages import Page

SHIPPED = sorted([*ROOT.glob("rubrics/*.yaml"), *ROOT.glob("grader/starter/*/rubric.yaml")])
EXAMPLES = [block for name in ("rubric-reference.md", "tutorial.md", "vi/bat-dau.md") for block in Page(name).rubrics]
VALIDATOR = Draft202012Validator(json_schema())


def underlined(text):
    return [f"{error.json_path}: {error.message[:100]}" for error in VALIDATOR.iter_errors(as_an_editor_reads(text))]


def test_the_published_schema_is_current():
    published = json.loads(PUBLISHED.read_text(encoding="utf-8"))
    assert published == json_schema(), "run: python -m tests.manual.editor_schema"
    Draft202012Validator.check_schema(published)


@pytest.mark.parametrize("path", SHIPPED, ids=lambda path: f"{path.parent.name}/{path.name}")
def test_an_editor_underlines_nothing_in_a_shipped_rubric(path):
    assert underlined(path.read_text(encoding="utf-8")) == []


def test_an_editor_underlines_nothing_in_the_manuals_examples():
    assert [(block.section, fault) for block in EXAMPLES for fault in underlined(block.text)] == []


@pytest.mark.parametrize(
    ("right", "wrong"),
    [("formula:", "formla:"), ("format: 1", "format: 2"), ("language: en", "language: fr"), ("{value:", "{valeu:")],
)
def test_an_editor_underlines_a_slip(right, wrong):
    text = (ROOT / "grader/starter/en/rubric.yaml").read_text(encoding="utf-8")
    assert underlined(text.replace(right, wrong, 1))


@pytest.mark.parametrize("language", ["en", "vi"])
def test_a_new_rubric_names_the_schema_beside_it(run, language):
    run("--lang", language, "init", ".")
    named = re.match(r"# yaml-language-server: \$schema=(.+)", Path("rubric.yaml").read_text(encoding="utf-8"))
    assert json.loads(Path(named[1]).read_text(encoding="utf-8")) == json_schema()
