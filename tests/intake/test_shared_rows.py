"""Students who share a row of answers, and files that a row points to."""

import io

import pytest
import xlsxwriter

from tests.intake.truss import HEADER, ROW, marked

ALL_CORRECT = "correct correct correct correct"
ROSTER = "ID,Name,Class,Group\ns1,Lê An,XD1,1\ns2,Võ Hà,XD1,1\ns3,Đỗ Tú,XD2,1\n"


def test_an_answer_merged_over_two_rows_is_both_students(tmp_path):
    with xlsxwriter.Workbook(buffer := io.BytesIO()) as book:
        sheet = book.add_worksheet()
        sheet.write_column(0, 0, ["ID", "s1", "s2", "s3"])
        sheet.write_row(0, 1, ["F_BC", "sigma"])
        sheet.merge_range("B2:B3", -84)
        sheet.write("C2", 168)
    found = marked(tmp_path, buffer.getvalue())
    assert [found.of(f"s{n}").split()[:2] for n in (1, 2, 3)] == [["correct"] * 2, ["correct", "blank"], ["blank"] * 2]


@pytest.mark.parametrize("label", ["", "1"])
def test_empty_rows_of_a_group_are_one_question(tmp_path, label):
    found = marked(tmp_path, f"Nhóm,{HEADER}\n1,s1,{ROW}\n{label},s2,,,,\n2,s3,{ROW}\n2,s4,{ROW}\n2,s5,,,,\n")
    assert (found.of("s2"), found.of("s5")) == ("review review review review", "blank blank blank blank")
    assert (found.answered(True).of("s2"), found.answered(False).of("s2")) == (ALL_CORRECT, found.of("s5"))


@pytest.mark.parametrize(
    ("members", "roster"), [("s2; s3", None), ("Võ Hà và Đỗ Tú", ROSTER), ("Võ Hà (s2) & s3", ROSTER)]
)
def test_listed_members_are_marked_unless_they_have_answers_of_their_own(tmp_path, members, roster):
    found = marked(tmp_path, f"{HEADER},Thành viên khác\ns1,{ROW},{members}\ns3,-1,,,,không có\n", roster)
    assert (found.of(), found.of("s2"), found.of("s3")) == (ALL_CORRECT, ALL_CORRECT, "wrong blank blank blank")
    assert not found.problems


@pytest.mark.parametrize("heading", ["MSSV thành viên khác", "Họ tên các thành viên", "Partners"])
def test_a_list_of_members_may_be_headed_like_the_students_own_details(tmp_path, heading):
    assert marked(tmp_path, f"MSSV,{heading},F_BC\ns1,Võ Hà s2,-84\n", ROSTER).of("s2") == "correct blank blank blank"


def test_a_member_whom_nobody_fits_is_reported(tmp_path):
    assert marked(tmp_path, f"{HEADER},Partner\ns1,{ROW},Lê Minh\n", ROSTER).problems == ["member_unknown"]


def test_a_member_of_a_truss_is_no_student(tmp_path):
    found = marked(tmp_path, "ID,sigma,Member force\ns1,168,-84\n")
    assert [result.id for result in found.results] == ["s1"]
    assert found.answered(True).of() == "correct correct blank blank"


def test_a_group_is_that_of_the_class_in_its_path_or_else_a_question(tmp_path):
    found = marked(tmp_path, {"XD1/Nhom 1.txt": "F_BC = -84", "XD2/Nhom 2.txt": "F_BC = 1"}, ROSTER)
    assert (found.of("s2"), found.of("s3")) == ("correct blank blank blank", "absent")
    found = marked(tmp_path, {"Nhom 1.txt": "F_BC = -84"}, ROSTER)
    assert (found.of("s3").split()[0], found.answered(False).of("s3").split()[0]) == ("review", "correct")


def test_a_linked_or_named_scan_is_an_attachment_of_its_row(tmp_path):
    def attachments(link, scan):
        table = f"{HEADER},Scan\ns1,{ROW},https://example.org/{link}\ns2,{ROW},hinh1.jpg\n"
        submissions = marked(tmp_path, {"class.csv": table, "hinh1.jpg": scan}).intake.submissions
        assert [submission.id for submission in submissions] == ["s1", "s2"]
        return [submission.attachments for submission in submissions]

    first, relinked, replaced = attachments("a", "one"), attachments("b", "one"), attachments("a", "two")
    assert first[0] == replaced[0] != relinked[0]
    assert first[1] == relinked[1] != replaced[1]
