import json
import shlex
import tomllib
from pathlib import Path

import pytest

from tests.manual.editor_schema import ROOT

LANGUAGES = pytest.mark.parametrize("language", ["en", "vi"])


def contents(folder="."):
    return {path: path.read_bytes() for path in Path(folder).rglob("*") if path.is_file()}


@LANGUAGES
def test_the_printed_commands_grade_the_example_whatever_the_folder_is_called(run, language):
    printed = run("--lang", language, "init", "Học kỳ 1/Nền & móng")
    commands = [shlex.split(line)[1:] for line in printed.splitlines() if line.startswith("  grader ")]
    assert [command[0] for command in commands] == ["check", "key", "grade"]
    assert "Warning" not in "".join(run(*command) for command in commands)
    results = json.loads(Path("Học kỳ 1/Nền & móng/results/results.json").read_text(encoding="utf-8"))
    assert (results["language"], results["problems"]) == (language, [])
    assert {student["id"]: [mark["status"] for mark in student["marks"]] for student in results["students"]} == {
        "2601001": ["correct"] * 4,
        "2601002": ["correct"] * 4,
        "2601003": ["wrong", "follow_through", "follow_through", "correct"],
        "2601004": ["partial", "follow_through", "blank", "blank"],
        "2601005": ["correct", "correct", "review", "correct"],
        "2601006": [],
    }


@LANGUAGES
def test_the_variants_in_the_examples_last_comment_can_be_handed_out(run, language):
    run("--lang", language, "init", ".")
    lines = Path("rubric.yaml").read_text(encoding="utf-8").splitlines()
    Path("rubric.yaml").write_text("\n".join(lines[:-5] + [line[2:] for line in lines[-5:]]), encoding="utf-8")
    assert lines[-5] == "# variants:"
    run("check", "rubric.yaml")
    run("handout", "rubric.yaml", "--roster", "roster.csv", "--out", "handouts")
    assert any("2601006" in path.name for path in contents("handouts"))


@LANGUAGES
def test_every_sample_student_is_labelled_synthetic(run, language):
    run("--lang", language, "init", ".")
    assert [b"synthetic" in paper for paper in contents("submissions").values()] == [True] * 5


def test_the_roster_tells_excel_its_encoding(run):
    run("--lang", "vi", "init", ".")
    assert Path("roster.csv").read_text(encoding="utf-8").startswith("\ufeffMSSV,Họ và tên")


@pytest.mark.parametrize(
    ("name", "named"),
    [
        ("rubric.yaml", "rubric.yaml"),
        ("roster.csv", "roster.csv"),
        ("rubric.schema.json", "rubric.schema.json"),
        ("rubric.yaml/inside.txt", "rubric.yaml"),
        ("submissions/2601003.txt", "2601003.txt"),
        ("submissions/0231045.docx", "already holds files"),
        ("submissions", "submissions is a file"),
    ],
)
def test_with_a_file_in_the_way_nothing_is_written(run, name, named):
    Path(name).parent.mkdir(exist_ok=True)
    Path(name).write_bytes(b"mine")
    assert named in run("init", ".", exit_code=2)
    assert contents() == {Path(name): b"mine"}


@pytest.mark.parametrize("folder", ["notes.txt", "notes.txt/course"])
def test_a_file_is_not_taken_for_the_folder(run, folder):
    Path("notes.txt").write_bytes(b"mine")
    assert "notes.txt is a file" in run("init", folder, exit_code=2)


def test_an_unfinished_copy_is_completed_and_other_files_are_left_alone(run):
    Path("syllabus.docx").write_bytes(b"mine")
    run("init", ".")
    whole = contents()
    Path("submissions/2601005.txt").unlink()
    run("init", ".")
    assert contents() == whole
    assert whole[Path("syllabus.docx")] == b"mine"


def test_every_starter_file_is_declared_as_package_data():
    settings = tomllib.loads((ROOT / "pyproject.toml").read_text(encoding="utf-8"))
    starter = ROOT / "grader" / "starter"
    patterns = settings["tool"]["setuptools"]["package-data"]["*"]
    shipped = {path for pattern in patterns for path in starter.glob(pattern)}
    assert shipped == {*contents(starter / "en"), *contents(starter / "vi")}
