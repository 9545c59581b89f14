import io
import stat
import zipfile

import pytest
from openpyxl import Workbook

from grader.errors import GraderError
from grader.files import limits
from grader.intake import collect
from tests.intake.samples import answers, folder, problems, workbook, write, zipped

GOOD = {"s01.txt": "1.e_l = 0,068\n"}
SHEET = "xl/worksheets/sheet1.xml"


def refusals(rubric, source):
    """Why each bad file was refused, once it is certain that the good one was graded."""
    intake = collect(rubric, source)
    assert list(answers(intake)["s01"]) == ["1.e_l"]
    return dict(problems(intake))


def in_zip(tmp_path, files):
    return write(tmp_path / "all.zip", zipped(GOOD | files))


def altered(change):
    with zipfile.ZipFile(io.BytesIO(workbook([["1.e_l", 1]]))) as package:
        parts = {name: package.read(name) for name in package.namelist()}
    return zipped(parts | {SHEET: change(parts[SHEET])})


@pytest.mark.parametrize("name", ["../s02.txt", "/tmp/s02.txt", "a/../../s02.txt", "C:/s02.txt"])
def test_an_entry_that_points_outside_is_refused_and_nothing_is_written(rubric, tmp_path, name):
    assert refusals(rubric, in_zip(tmp_path / "a", {name: "1.e_l = 1"})) == {name: "escaping"}
    assert [path.name for path in tmp_path.rglob("*")] == ["a", "all.zip"]


def test_a_link_in_a_zip_is_not_followed(rubric, tmp_path):
    link = zipfile.ZipInfo("s02.txt")
    link.external_attr = (stat.S_IFLNK | 0o777) << 16
    assert refusals(rubric, in_zip(tmp_path, {link: "s01.txt"})) == {"s02.txt": "link"}


def test_a_link_in_a_folder_is_not_followed(rubric, tmp_path):
    source = folder(tmp_path, GOOD)
    try:
        (source / "s02.txt").symlink_to(write(tmp_path / "key.txt", "1.e_l = 0,068"))
        (source / "loop").symlink_to(source, target_is_directory=True)
    except OSError:
        pytest.skip("this account may not make links")
    assert refusals(rubric, source) == {"loop": "link", "s02.txt": "link"}


def test_a_zip_bomb_is_refused_alone(rubric, tmp_path):
    assert refusals(rubric, in_zip(tmp_path, {"s02.txt": b" " * 3_000_000})) == {"s02.txt": "packed_too_tightly"}


def test_zips_are_opened_only_so_deep(rubric, tmp_path):
    nested = zipped({"b.zip": zipped({"c.zip": zipped(GOOD)})})
    assert refusals(rubric, in_zip(tmp_path, {"s02.zip": nested})) == {"s02.zip/b.zip/c.zip": "too_deep"}


@pytest.mark.parametrize(
    ("limit", "value", "content", "refused"),
    [
        ("FILE_BYTES", 100, {"s02.txt": "1" * 101}, {"s02.txt": "too_large"}),
        ("ARCHIVE_BYTES", 100, {"s02.txt": "1" * 99}, {"s02.txt": "archive_spent"}),
        ("INNER_ARCHIVE_ENTRIES", 1, {"s02.zip": zipped({"a": "", "b": ""})}, {"s02.zip": "too_many_entries"}),
        ("CELLS", 3, {"s02.csv": "a,1\nb,2\n"}, {"s02.csv": "too_many_cells"}),
        ("CELLS", 3, {"s02.xlsx": workbook([[1, 2], [3, 4]])}, {"s02.xlsx": "too_many_cells"}),
        ("WORKBOOK_BYTES", 100, {"s02.xlsx": workbook([[1]])}, {"s02.xlsx": "unpacks_too_large"}),
    ],
)
def test_a_file_over_a_limit_is_refused_alone(rubric, tmp_path, monkeypatch, limit, value, content, refused):
    monkeypatch.setattr(limits, limit, value)
    assert refusals(rubric, in_zip(tmp_path, content)) == refused


def test_a_damaged_entry_is_refused_alone(rubric, tmp_path):
    stored = zipfile.ZipInfo("s02.txt")
    damaged = zipped(GOOD | {stored: "1.e_l = 12345"}).replace(b"12345", b"54321")
    assert refusals(rubric, write(tmp_path / "all.zip", damaged)) == {"s02.txt": "damaged"}


def test_a_damaged_zip_as_the_source_is_refused(rubric, tmp_path):
    with pytest.raises(GraderError, match=r"all\.zip is damaged"):
        collect(rubric, write(tmp_path / "all.zip", zipped(GOOD)[:-30]))


@pytest.mark.parametrize(
    ("change", "refusal"),
    [
        (lambda xml: b'<!DOCTYPE a [<!ENTITY a "aaaa">]>' + xml, "damaged"),
        (lambda xml: xml[:-40], "damaged"),
        (lambda xml: xml + b" " * 3_000_000, "packed_too_tightly"),
        (lambda xml: xml.replace(b'r="B1"', b'r="XFD1"'), "too_many_cells"),
        (lambda xml: xml.replace(b'<row r="1"', b'<row r="99999999999"'), "too_many_cells"),
    ],
)
def test_a_swollen_or_broken_workbook_is_refused_alone(rubric, tmp_path, change, refusal):
    assert refusals(rubric, folder(tmp_path, GOOD | {"s02.xlsx": altered(change)})) == {"s02.xlsx": refusal}


def test_formatting_in_the_far_corner_does_not_spoil_a_sheet(rubric, tmp_path):
    book = Workbook()
    book.active.append(["1.e_l", 1])
    book.active["XFD1048576"].number_format = "0.0"
    book.save(tmp_path / "s02.xlsx")
    assert answers(collect(rubric, tmp_path / "s02.xlsx")) == {"s02": {"1.e_l": "1"}}


@pytest.mark.parametrize("raw", ["Trần Mai".encode(), b"Tr\xe2\xccn Mai"])
def test_a_zip_that_does_not_name_its_code_page_keeps_its_accents(rubric, tmp_path, raw):
    placeholder = "x" * len(raw)
    archive = zipped({f"{placeholder}.txt": GOOD["s01.txt"]}).replace(placeholder.encode(), raw)
    assert list(answers(collect(rubric, write(tmp_path / "all.zip", archive)))) == ["Trần Mai"]


@pytest.mark.parametrize(
    ("part", "end", "filling", "problem"),
    [
        ("xl/styles.xml", b"</cellXfs>", b"<xf/>", "too_many_styles"),
        ("xl/worksheets/sheet1.xml", b"</row>", b"<c/>", "too_many_cells"),
    ],
)
def test_a_small_workbook_that_would_fill_the_memory_is_refused_alone(
    rubric, tmp_path, monkeypatch, part, end, filling, problem
):
    monkeypatch.setattr(limits, "HELD_ELEMENTS", 1000)
    with zipfile.ZipFile(io.BytesIO(workbook([["1.e_l", 0.068]]))) as package:
        parts = {name: package.read(name) for name in package.namelist()}
    swollen = zipped(parts | {part: parts[part].replace(end, filling * 1001 + end)})
    intake = collect(rubric, folder(tmp_path, {"s01.xlsx": swollen, "s02.xlsx": zipped(parts)}))
    assert problems(intake) == [("s01.xlsx", problem)]
    assert answers(intake) == {"s01": {}, "s02": {"1.e_l": "0.068"}}
