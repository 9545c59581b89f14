import json
import zipfile

import openpyxl
import pytest

from tests.handout.course import EXAM, FIRST, ROSTER, SECOND, SETS, THIRD, Course, by_hand, cells_of

pytestmark = pytest.mark.usefixtures("plain_papers")

LATE = "MSSV,Họ và tên\n0231099,Sinh Viên Muộn\n"
RICH = """\
format: 1
title: '=Đề thi: Cơ học đất'
language: vi
tables:
  curve: {text: Nén lún, data: "p (kPa) | e\\n0 | 0,9\\n400 | 0,7"}
  unused: {text: Bảng thừa, data: "x | y\\n0 | 1\\n1 | 2"}
selections:
  bars: {written: '{n}Ø{d}', parts: {n: 1 to 6, d: 16; 18 mm}, value: n*pi*d^2/4}
questions:
  - id: 1
    inputs: {gamma: 18,3 kN/m^3}
    steps:
      - name: layers
        points: 2
        given: "z (m)\\n1,1\\n2,7"
        columns:
          - {name: sigma, formula: gamma*z, unit: kPa}
          - {name: hidden, formula: 2*sigma, unit: kPa, marked: false}
          - {name: e_1, formula: curve(sigma)}
      - {name: working, formula: last(sigma), unit: kPa}
      - {name: F, formula: working * 3 m^2, unit: kN, require_unit: true, substitute: 120, points: 1}
      - {name: ok, verdict: F < 500 kN, holds: vững chắc, points: 1}
      - {name: steel, choose: bars, unit: cm^2, require: steel > 7 cm^2, points: 1}
      - {name: law, expression: 7*a^3/b, points: 1}
      - {name: sketch, text: Vẽ biểu đồ, manual: [Có trục tọa độ], points: 1}
variants: {seed: s, draw: {'z[2]': '2,9'}}
"""


def files(course):
    return {path: path.read_bytes() for path in course.handouts.rglob("*") if path.is_file()}


def everything_in(path):
    with zipfile.ZipFile(path) as archive:
        return "".join(archive.read(name).decode() for name in archive.namelist())


def test_students_get_their_own_files_and_the_answers_are_kept_apart(tmp_path):
    course = Course(tmp_path)
    course.hand_out()
    students = {f"students/{student}.{kind}" for student in (FIRST, SECOND, THIRD) for kind in ("pdf", "xlsx")}
    written = {path.relative_to(course.handouts).as_posix() for path in files(course)}
    assert written == students | {"instructor/dealt.json", "instructor/variants.xlsx", ".grader/lock"}
    assert course.data(FIRST) == {"n": 1.15, "1.N": 445, "1.M": 24, "1.b": 1.7, "1.l": 2, "2.q": 13.7, "2.l": 6.7}
    paper = (course.handouts / "students" / f"{FIRST}.pdf").read_text(encoding="utf-8")
    assert all(text in paper for text in ("Sinh Viên Một", "Axial force: N = 445 kN", "Eccentricity, e"))
    assert "385" not in paper


def test_answer_cells_are_empty_text_cells_and_the_only_ones_unlocked(tmp_path):
    course = Course(tmp_path)
    course.hand_out()
    book = course.sheet(FIRST)
    unlocked = [cell for row in book.worksheets[0].iter_rows() for cell in row if not cell.protection.locked]
    assert unlocked == [cells_of(book)[address] for address in ("1.e", "1.p", "1.p_max", "2.V", "2.M")]
    assert {(cell.value, cell.number_format) for cell in unlocked} == {(None, "@")}


def test_no_reference_formula_or_seed_is_anywhere_in_a_students_files(tmp_path):
    course = Course(tmp_path, "", exam=RICH.replace("seed: s", "seed: secret-seed"))
    course.hand_out()
    sheet, paper = (course.handouts / "students" / f"{FIRST}.{kind}" for kind in ("xlsx", "pdf"))
    everything = everything_in(sheet) + paper.read_text(encoding="utf-8")
    # σ = 20,13 and 53,07; e = 0,8899; F = 159,2; 3Ø18.
    secrets = ["20,13", "20.13", "53,07", "53.07", "0,88", "0.88", "159,2", "159.2", "Ø18", "vững chắc", "a^3"]
    secrets += ["<f>", "working", "curve(", "trục tọa độ", "secret-seed", SECOND]
    assert [secret for secret in secrets if secret in everything] == []
    assert len(course.sheet(FIRST).worksheets) == 1


def test_every_kind_of_step_gets_usable_rows(tmp_path):
    course = Course(tmp_path, "", exam=RICH)
    course.hand_out()
    rows = [row for row in course.sheet(FIRST).worksheets[0].iter_rows() if not row[3].protection.locked]
    assert [(row[0].value, row[1].value, row[4].value) for row in rows] == [
        ("1.sigma[1]", "hàng 1 (z = 1,1 m)", "kPa"),
        ("1.sigma[2]", "hàng 2 (z = 2,9 m)", "kPa"),
        ("1.e_1[1]", "hàng 1 (z = 1,1 m)", None),
        ("1.e_1[2]", "hàng 2 (z = 2,9 m)", None),
        ("1.F", None, None),
        ("1.ok", None, None),
        ("1.steel", "(viết theo dạng nØd)", None),
        ("1.law", None, None),
        ("1.sketch", "Vẽ biểu đồ", None),
    ]
    paper = (course.handouts / "students" / f"{FIRST}.pdf").read_text(encoding="utf-8")
    assert all(text in paper for text in ("2 2,9", "Nén lún", "400 0,7", "hãy lấy 120 kN"))
    assert "Bảng thừa" not in paper


def test_every_kind_of_row_is_read_back(tmp_path):
    course = Course(tmp_path, "", exam=RICH)
    course.hand_out()
    book = course.sheet(FIRST)
    answers = {"sigma[1]": "20,13", "sigma[2]": "53,07", "e_1[1]": "0,89", "e_1[2]": "0,873", "F": "159,2 kN"}
    for name, text in (answers | {"ok": "vững chắc", "steel": "3Ø18", "law": "7a^3/b"}).items():
        cells_of(book)[f"1.{name}"].value = text
    book.save(course.papers / "bai lam.xlsx")
    course.grade()
    assert [mark["status"] for mark in course.students[FIRST]["marks"]] == ["correct"] * 5 + ["review"]


def test_the_instructors_table_has_each_students_inputs_and_answers(tmp_path):
    course = Course(tmp_path)
    course.hand_out()
    sheet = openpyxl.load_workbook(course.handouts / "instructor" / "variants.xlsx").worksheets[0]
    headings, _, *rows = sheet.iter_rows(min_row=3, values_only=True)
    assert [row[0] for row in rows] == [FIRST, SECOND, THIRD]
    for row in rows:
        expected = by_hand(course.data(row[0])) | {"1.N": course.data(row[0])["1.N"]}
        assert {address: row[headings.index(address)] for address in expected} == pytest.approx(expected)


def test_a_rubric_without_variants_gives_everyone_its_own_numbers(tmp_path):
    course = Course(tmp_path, "")
    assert "everyone has the same numbers" in course.hand_out()
    assert course.data(FIRST)["1.N"] == course.data(THIRD)["1.N"] == 385


def test_odd_ids_and_names_stay_text_and_inside_the_folder(tmp_path):
    course = Course(tmp_path, roster="MSSV,Name\n../12/3,=1+1\n")
    course.hand_out()
    (path,) = (course.handouts / "students").glob("*.xlsx")
    cells = [cell for row in openpyxl.load_workbook(path).worksheets[0].iter_rows() for cell in row]
    assert [cell.data_type for cell in cells if cell.value in ("../12/3", "=1+1")] == ["s", "s"]


def test_a_late_student_is_added_and_nobody_elses_files_change(tmp_path):
    course = Course(tmp_path)
    course.hand_out()
    before, dealt = files(course), course.dealt
    course.roster.write_text(LATE, encoding="utf-8")
    assert "unchanged: 3. New: 1." in course.hand_out()
    assert {student: course.dealt[student] for student in dealt} == dealt
    assert list(course.dealt) == [*dealt, "0231099"]
    assert all(files(course)[path] == content for path, content in before.items() if "students" in path.parts)


def test_a_roster_that_lost_its_zeros_names_the_same_students(tmp_path):
    course = Course(tmp_path, SETS)
    course.hand_out()
    before = files(course)
    course.roster.write_text(ROSTER.replace("\n0", "\n"), encoding="utf-8")
    course.hand_out()
    assert files(course) == before


@pytest.mark.parametrize("edit", [("term-1", "term-2"), ("n: 1.15", "n: 1.2"), ("to 450", "to 500")])
def test_other_numbers_are_never_dealt_in_silence(tmp_path, edit):
    course = Course(tmp_path)
    course.hand_out()
    before = files(course)
    course.change(*edit)
    assert "--redeal" in course.hand_out(exit_code=2)
    assert files(course) == before


def test_redealing_keeps_the_old_record_and_leaves_no_old_handout_behind(tmp_path):
    course = Course(tmp_path)
    course.hand_out()
    old = course.record.read_bytes()
    course.change("term-1", "term-2")
    course.roster.write_text(ROSTER.replace(THIRD, "0231099"), encoding="utf-8")
    course.hand_out("--redeal")
    assert (course.handouts / "instructor/backups/1/dealt.json").read_bytes() == old
    assert {path.stem for path in (course.handouts / "students").iterdir()} == {FIRST, SECOND, "0231099"}
    assert course.dealt[FIRST]["inputs"]["1.N"] == f"{course.data(FIRST)['1.N']:g} kN"
    assert course.dealt[FIRST]["inputs"] != json.loads(old)["students"][0]["inputs"]


def test_a_sheet_filled_in_where_it_lies_is_not_overwritten(tmp_path):
    course = Course(tmp_path)
    course.hand_out()
    book = course.sheet(FIRST)
    cells_of(book)["1.e"].value = "0.054"
    book.save(course.handouts / "students" / f"{FIRST}.xlsx")
    assert "left as they are: 1" in course.hand_out()
    assert cells_of(course.sheet(FIRST))["1.e"].value == "0.054"


def test_another_exams_folder_is_refused(tmp_path):
    course = Course(tmp_path, "")
    course.hand_out()
    course.rubric = tmp_path / "retake.yaml"
    course.rubric.write_text(EXAM.replace("Footing and beam", "Retake"), encoding="utf-8")
    assert "another exam" in course.hand_out(exit_code=2)


def test_sets_follow_the_roster_and_the_rest_are_dealt_the_least_used(tmp_path):
    course = Course(tmp_path, SETS, "MSSV,Đề số\n11,\n12,01\n13,\n14,Đề 44\n15,\n")
    assert "in turn: 3" in course.hand_out()
    assert [each["variant"] for each in course.dealt.values()] == ["2", "1", "1", "44", "2"]
    course.roster.write_text("MSSV\n10\n15\n11\n", encoding="utf-8")
    course.hand_out()
    assert [each["variant"] for each in course.dealt.values()] == ["2", "1", "1", "44", "2", "44"]


def test_a_roster_that_moves_a_student_to_another_set_needs_redeal_and_moves_nobody_else(tmp_path):
    course = Course(tmp_path, SETS)
    course.hand_out()
    course.roster.write_text(f"MSSV,Đề số\n{FIRST},44\n", encoding="utf-8")
    assert "was dealt set 1, but the roster now says 44" in course.hand_out(exit_code=2)
    course.hand_out("--redeal")
    assert {student: each["variant"] for student, each in course.dealt.items()} == {
        FIRST: "44",
        SECOND: "2",
        THIRD: "44",
    }


@pytest.mark.parametrize(
    ("variants", "roster", "told"),
    [(SETS, "MSSV,Đề số\n11,7\n", "there is no set “7”"), (SETS.replace("310", "0  "), ROSTER, "in set 1, step 1.e")],
)
def test_a_set_that_is_missing_or_broken_stops_the_run_before_anything_is_written(tmp_path, variants, roster, told):
    course = Course(tmp_path, variants, roster)
    assert told in course.hand_out(exit_code=2)
    assert not course.handouts.exists()
