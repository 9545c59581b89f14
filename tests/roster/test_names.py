import re
import unicodedata
from itertools import pairwise

import pytest

from grader.marking.results import StudentResult
from grader.roster import file_stems, in_list_order
from grader.roster.name_order import given_name_key


@pytest.mark.parametrize("student", ["0231045", "printed-key", "Trần Thị Mai", "mai@example.edu", "B20.123"])
def test_an_ordinary_id_is_its_own_file_name(student):
    assert file_stems([student]) == {student: student}


@pytest.mark.parametrize(
    "student", ["../x", "..", "/etc/x", "C:\\x", "a:b", "CON", "nul.txt", "com1 ", "x.", ".x", "", "ễ" * 300, "\ud800"]
)
def test_any_other_id_gets_a_safe_name(student):
    stem = file_stems([student])[student]
    assert re.fullmatch(r"\w[\w .]*~[0-9a-f]{10}", stem)
    assert ".." not in stem
    assert stem.split(".")[0].upper() not in {"CON", "NUL", "COM1"}
    assert len(stem.encode()) < 120


def test_ids_that_a_file_system_would_confuse_get_distinct_names():
    ids = ["ab", "AB", "a/b", "a_b", "a\\b", "Lê", unicodedata.normalize("NFD", "Lê")]
    assert len({unicodedata.normalize("NFC", stem).lower() for stem in file_stems(ids).values()}) == len(ids)


@pytest.mark.parametrize(
    "ordered",
    [
        ["An", "Án", "Anh", "Ánh", "Ân", "Dũng", "Đạt"],
        ["Ha", "Hà", "Hả", "Hã", "Há", "Hạ", "Hằng", "Hân"],
        ["Võ An", "Lê Thị Mai", "Lê Văn Mai", "Trần Mai", "An Văn Tú", "Bùi Tư"],
    ],
)
def test_vietnamese_names_sort_by_given_name_then_letters_then_tones(ordered):
    assert all(given_name_key(first) < given_name_key(second) for first, second in pairwise(ordered))


def test_only_a_vietnamese_list_is_reordered_and_the_nameless_come_last():
    students = [StudentResult(*pair, ()) for pair in [("10", ""), ("9", ""), ("1", "An Yến"), ("2", "Vũ Bình")]]
    assert [student.id for student in in_list_order(students, "vi")] == ["2", "1", "9", "10"]
    assert in_list_order(students, "en") == students
