import unicodedata
import zipfile
from pathlib import Path

import pytest

from tests.export.classes import MAI, fill, save, student

LIST = (
    "DANH SÁCH THI;;;;\r\n\r\nSTT;MSSV;Họ và tên;Điểm;Ghi chú\r\n"
    '1;231045;Trần Thị Mai;{};"nộp; ""muộn""\nlần 2"\r\n2;"0231046"; Lê Văn Đạt ;{};\r\n3;0231047;Hồ Ánh;;\r\n\r\n'
    ";;Giảng viên: ;;"
)
WORKSHEET = (
    '\ufeffIdentifier,"Full name",Status,Grade,"Maximum grade","Grade can be changed","Last modified (grade)",'
    '"Feedback comments"\n"Participant 4711","Thị Mai Trần",Submitted,{},100.00,Yes,-,"<p>Well done</p>"\n'
    '"Participant 4712","Văn Đạt Lê",Submitted,3.00,100.00,No,"Monday, 2 March 2026, 9:00 AM",\n'
)
CANVAS = (
    "Student,ID,SIS User ID,SIS Login ID,Section,Quiz 1 (3307),Midterm (3308),Final Score\n"
    ",,,,,,Manual Posting,\n    Points Possible,,,,,5.00,50.00,(read only)\n"
    '"Tran, Mai",5012,0231045,ttmai,K66A,4.00,{},80\n"Le, Dat",5013,0231046,lvdat,K66A,,EX,\n'
)
BLACKBOARD = (
    '"Last Name"\t"First Name"\t"Username"\t"Student ID"\t"Total [Total Pts: up to 40 Score] |549"\t'
    '"Quiz 1 [Total Pts: 40 Score] |550"\r\n"Tran"\t"Mai"\t"ttmai"\t""\t""\t"{}"\r\n'
)


@pytest.fixture(autouse=True)
def results(export):
    save()


def in_cp1258(text):
    apart = (
        "".join(sorted(unicodedata.normalize("NFD", letter), key=lambda part: part in "\u0300\u0301\u0303\u0309\u0323"))
        for letter in text
    )
    return b"".join(
        (unicodedata.normalize("NFC", parts[:-1]) + parts[-1]).encode("cp1258")
        if parts[-1] in "\u0300\u0301\u0303\u0309\u0323"
        else unicodedata.normalize("NFC", parts).encode("cp1258")
        for parts in apart
    )


@pytest.mark.parametrize(
    "saved",
    [
        str.encode,
        lambda text: text.encode("utf-8-sig"),
        lambda text: text.encode("utf-16"),
        lambda text: text.encode("utf-16-be"),
        lambda text: text.encode("utf-32"),
        lambda text: unicodedata.normalize("NFD", text).encode(),
        lambda text: text.replace("\r\n", "\r").encode(),
        lambda text: ("sep=;\r\n" + text + "\x1a").encode(),
        in_cp1258,
    ],
)
def test_only_the_marks_change_however_the_list_was_saved(export, saved):
    filled, said = fill(export, saved(LIST.format("", "")))
    assert filled == saved(LIST.format("8,5", "0"))
    assert "Giảng viên" not in said


@pytest.mark.parametrize("saved", [str.encode, in_cp1258])
def test_a_new_column_is_added_to_every_row_in_the_files_encoding(export, saved):
    filled, _ = fill(export, saved("MSSV,Họ tên\n0231045,Trần Thị Mai\n0231047,Hồ Ánh\n"), "--column", "Điểm thi")
    assert filled == saved("MSSV,Họ tên,Điểm thi\n0231045,Trần Thị Mai,8.5\n0231047,Hồ Ánh,\n")


def test_the_decimal_mark_follows_the_files_own_numbers(export):
    assert fill(export, 'ID,Quiz,Midterm\n0231045,"7,5"\n')[0] == 'ID,Quiz,Midterm\n0231045,"7,5","8,5"\n'
    assert fill(export, "ID;Quiz;Midterm\n0231045;7.5;\n")[0] == "ID;Quiz;Midterm\n0231045;7.5;8.5\n"


@pytest.mark.parametrize("column", ["Điểm GK (30%)", "diem gk", "C", "c"])
def test_a_column_is_named_by_heading_or_letter(export, column):
    text = "MSSV,Điểm CC,Điểm GK (30%),Điểm CK\n0231045,,{},\n"
    assert fill(export, text.format(""), "--column", column)[0] == text.format("8.5")


@pytest.mark.parametrize(
    ("heading", "mark"),
    [("Quiz /20", "16.9"), ("Điểm (thang điểm 100)", "84.5"), ("Quiz 12/20", "8.5"), ("Điểm (20%)", "8.5")],
)
def test_a_maximum_in_the_heading_is_used_but_a_date_or_weight_is_not(export, heading, mark):
    assert fill(export, f"ID,{heading}\n0231045,\n")[0] == f"ID,{heading}\n0231045,{mark}\n"


@pytest.mark.parametrize(
    ("text", "arguments", "message"),
    [
        ("MSSV,Điểm GK,Điểm CK\n0231045,,\n", [], "B “Điểm GK”; C “Điểm CK”"),
        ("MSSV,Điểm\n0231045,7\n", [], "already holds other marks"),
        ("MSSV,Điểm\n0231045,\n", ["--column", "A"], "not for marks"),
        ("MSSV,Điểm\n1,\n", [], "no student could be exported"),
        ("a,b\n1,2\n", [], "no column of student IDs"),
        ("MSSV,Điểm\n", [], "lists no students"),
    ],
)
def test_an_unclear_list_is_refused(export, text, arguments, message):
    assert message in fill(export, text, *arguments, code=2)[1]


def test_marks_replaced_and_marks_kept_are_both_reported(export):
    filled, said = fill(export, "MSSV,Điểm\n0231045,7\n0231047,6\n55,5\n", "--column", "B")
    assert filled == "MSSV,Điểm\n0231045,8.5\n0231047,6\n55,5\n"
    for part in ("7 → 8.5", "(Hồ Ánh): 6", "left as they were (1): 55", "surely theirs (1): 0231046"):
        assert part in said


def test_the_original_is_replaced_when_out_names_it(export):
    Path("list.csv").write_bytes(b"ID,Grade\n0231045,\n")
    export("results", "--to", "csv", "--into", "list.csv", "--out", "list.csv")
    assert Path("list.csv").read_bytes() == b"ID,Grade\n0231045,8.5\n"


@pytest.mark.parametrize(
    "doubtful",
    [
        ",Lê An,,",  # two namesakes in the results
        ",Võ Dũng,,\n,Võ Dũng,,",  # two in the list
        "999,Võ Dũng,,",  # the same name under another ID
        "3,Võ Dũng,,\n3,Võ Dũng,,",  # one student on two rows
        "1,Võ Dũng,,",  # one student's ID beside another's name
        "1,,dung,",  # one student's ID beside another's account
        "03,Phan Hà,,",  # an ID alike but for a zero, and another name
    ],
)
def test_a_doubtful_row_gets_no_mark(export, doubtful):
    save(MAI, student("1", "Lê An", 2), student("2", "Lê An", 4), student("3", "Võ Dũng", 6, username="dung"))
    text = f"MSSV,Họ tên,Username,Điểm\n0231045,Trần Thị Mai,,{{}}\n{doubtful}\n"
    filled, said = fill(export, text.format(""))
    assert filled == text.format("8.5")
    assert "surely theirs (3)" in said


def test_a_unique_name_is_matched_and_reported(export):
    filled, said = fill(export, "Họ,Tên,Điểm\nTran Thi,Mai,\n")
    assert filled.endswith("Mai,8.5\n")
    assert "by name alone" in said


def test_worksheet_is_scaled_to_its_maximum_and_a_locked_grade_is_left(export):
    filled, said = fill(export, WORKSHEET.format("50.00"), to="moodle-worksheet")
    assert filled == WORKSHEET.format("84.5")
    assert "locked or excused (1): 0231046" in said


def test_a_vietnamese_worksheet_gets_a_decimal_point_and_namesakes_go_by_number(export):
    save(*(student(f"moodle-{n}", "Lê An", n, moodle=str(n)) for n in (15, 17)), language="vi")
    text = (
        "\ufeffIdentifier;Tên đầy đủ;Điểm;Điểm tối đa;Điểm có thể sửa;Lần cuối sửa (điểm)\n"
        "Thành viên17;Lê An;{};10,00;Có;-\nThành viên15;Lê An;{};10,00;Có;-\nThành viên16;Lê An;;10,00;Có;-\n"
    )
    assert fill(export, text.format("", ""), to="moodle-worksheet")[0] == text.format("8.5", "7.5")


def test_the_worksheet_of_another_assignment_is_not_filled_by_name(export):
    text = WORKSHEET.format("").replace("Participant 47", "Participant 58")
    assert "right assignment" in fill(export, text, to="moodle-worksheet", code=2)[1]


def test_the_worksheet_gives_the_feedback_zip_its_numbers(export):
    save(student("0231045", "Trần Thị Mai", 10))
    Path("sheet.csv").write_bytes(WORKSHEET.format("").encode())
    export("results", "--to", "moodle-feedback", "--into", "sheet.csv", "--out", "f.zip")
    with zipfile.ZipFile("f.zip") as archive:
        assert [name.split("_")[1] for name in archive.namelist()] == ["4711"]


def test_canvas_takes_its_maximum_from_points_possible_and_keeps_an_excuse(export):
    filled, said = fill(export, CANVAS.format(""), to="canvas")
    assert filled == CANVAS.format("42.25")
    assert "Check that they are one person" not in said


def test_blackboards_tab_separated_utf16_keeps_its_quotes(export):
    save(student("ttmai", "", "16.9", username="ttmai"))
    filled, _ = fill(export, BLACKBOARD.format("Needs Grading").encode("utf-16"), to="blackboard")
    assert filled == BLACKBOARD.format("33.8").encode("utf-16")


def test_brightspace_keeps_its_hashes(export):
    text = "OrgDefinedId,Quiz Points Grade <Numeric MaxPoints:20 Weight:5>,End-of-Line Indicator\r\n#0231045,{},#\r\n"
    assert fill(export, text.format(""), to="brightspace")[0] == text.format("16.9")


def test_moodles_gradebook_export_is_filled_in_its_item_not_its_total(export):
    text = "First name,Last name,ID number,Assignment: Quiz (Real),Course total (Real)\nMai,Trần,0231045,{},-\n"
    assert fill(export, text.format("-"), to="moodle")[0] == text.format("8.5")


@pytest.mark.parametrize(
    ("to", "text", "arguments", "message"),
    [
        ("canvas", CANVAS, ["--column", "Final Score"], "not for marks"),
        ("canvas", CANVAS, ["--column", "Quiz 9"], "F “Quiz 1”; G “Midterm”"),
        ("canvas", CANVAS, ["--out-of", "10"], "is out of 50"),
        ("blackboard", BLACKBOARD, ["--column", "Total"], "does not take a mark"),
        ("moodle-worksheet", CANVAS, [], "grading worksheet"),
        ("moodle-worksheet", WORKSHEET.replace("Maximum grade", "Scale"), [], "does not take a mark"),
        ("xlsx", LIST.replace("{}", ""), [], "--to csv"),
    ],
)
def test_a_download_is_not_filled_against_what_it_says(export, to, text, arguments, message):
    assert message in fill(export, text.format(""), *arguments, to=to, code=2)[1]


def test_columns_under_one_merged_heading_are_told_apart(export):
    text = "MSSV,Điểm thành phần,,\n,CC,GK,CK\n0231045,,{},\n"
    assert "C “Điểm thành phần GK”" in fill(export, text.format(""), code=2)[1]
    assert fill(export, text.format(""), "--column", "GK")[0] == text.format("8.5")


def test_the_space_after_a_separator_stays(export):
    assert fill(export, "ID, Grade, Note\n0231045, , late\n")[0] == "ID, Grade, Note\n0231045, 8.5, late\n"
