import unicodedata

import pytest

from grader.errors import GraderError
from grader.lms import HEADINGS
from grader.roster import read_roster
from tests.intake.samples import ROSTER, workbook, write

MAI = ("0231045", "Trần Thị Mai")


def roster_of(tmp_path, content, name="roster.csv"):
    return read_roster(write(tmp_path / name, content), HEADINGS)


def listed(roster):
    return [(person.id, person.name) for person in roster.people]


@pytest.mark.parametrize(
    "content",
    [
        "MSSV,Họ,Tên\n0231045,Trần Thị,Mai\n",
        "STT;MÃ SV;TÊN;HỌ ĐỆM\n1;0231045;Mai;Trần Thị\n",
        "TRƯỜNG ĐẠI HỌC,,\nLớp,K66A,\n,,\n#,Mã số sinh viên,Họ và tên\n1,0231045,Trần  Thị Mai\n,,\n",
        "# Synthetic students, for trying things out\nid,name\n# none is real\n0231045,Trần Thị Mai\n",
        'Student ID,First name,Last name\n="0231045",Thị Mai,Trần\n',
        "Mã SV,Họ và tên,,Ngày sinh\n0231045,Trần Thị,Mai,01/02/2005\n",
        "Mã SV,Họ và tên,\n,Họ,Tên\n(1),(2),(3)\n0231045,Trần Thị,Mai\n",
        "OrgDefinedId,Last Name,First Name,End-of-Line Indicator\n#0231045,Trần,Thị Mai,#\n",
        "STT,MSSV,Họ tên\n1,0231045,Trần Thị Mai\nTổng số: 1,,\n\n,,Hà Nội ngày 5 tháng 3\n,Giảng viên,Lê Văn Ba\n",
        "0231045,Trần Thị Mai\n",
        unicodedata.normalize("NFD", "MSSV\tHọ và tên\r\n0231045\tTrần Thị Mai\r\n").encode("utf-16"),
        b"MSSV,Ho\xf2 t\xean\n0231045,Tr\xe2\xccn Thi\xf2 Mai\n",
    ],
)
def test_every_layout_of_a_list_gives_the_same_student(tmp_path, content):
    assert listed(roster_of(tmp_path, content)) == [MAI]


@pytest.mark.parametrize("heading", ["Đề", "Đề số", "Mã đề", "variant"])
def test_a_workbook_gives_class_variant_and_the_zeros_that_it_shows(tmp_path, heading):
    rows = [["DANH SÁCH"], [], ["MSSV", "Họ và tên", "Lớp", heading], [231045, "Trần Thị Mai", "K66A", 44]]
    (person,) = roster_of(tmp_path, workbook(rows, formats={"A4": "0000000"}), "roster.xlsx").people
    assert (person.id, person.group, person.variant) == ("0231045", "K66A", "44")


def test_every_visible_sheet_is_read(tmp_path):
    book = workbook([["MSSV"], ["01"]], [["MSSV"], ["02"]], [["MSSV"], ["03"]], hidden=[1])
    assert listed(roster_of(tmp_path, book, "roster.xlsx")) == [("01", ""), ("03", "")]


@pytest.mark.parametrize(
    ("content", "student_id", "identifiers"),
    [
        (
            "Identifier,Full name,Email address,Status,Grade\nParticipant 4711,Mai,mai@example.edu,,\n",
            "moodle-4711",
            {"moodle": "4711", "email": "mai@example.edu"},
        ),
        ("Identifier;Tên đầy đủ;Mã số ID;Điểm\nThành viên4711;Mai;0231045;\n", "0231045", {"moodle": "4711"}),
        (
            'Student,ID,SIS User ID,SIS Login ID,Section\nPoints Possible,,,,\n"Tran, Mai",5012,0231045,ttmai,A\n',
            "0231045",
            {"canvas": "5012", "username": "ttmai"},
        ),
        ("Last Name,First Name,Username,Student ID\nTran,Mai,ttmai,\n", "ttmai", {"username": "ttmai"}),
        ("Student,ID,Section\nMai,0231045,A\n", "0231045", {}),
    ],
)
def test_an_lms_file_serves_as_a_roster(tmp_path, content, student_id, identifiers):
    (person,) = roster_of(tmp_path, content).people
    assert (person.id, dict(person.identifiers)) == (student_id, identifiers)


@pytest.mark.parametrize(
    ("name", "ids"),
    [
        ("Thị Mai Trần", ["0231045"]),
        ("TRAN THI MAI", ["0231045"]),
        ("tranthimai", ["0231045"]),
        ("trầnthịmai", ["0231045"]),
        ("Nguyen Van An", ["0231046", "0231047"]),
        ("Do Manh Hung", ["0231048"]),
        ("Đỗ Mạnh Hưng", []),
        ("Đỗ Hùng Mạnh", []),
        ("Mai", []),
    ],
)
def test_a_name_finds_everyone_it_can_mean_and_nobody_else(tmp_path, name, ids):
    assert [person.id for person in roster_of(tmp_path, ROSTER).with_name(name)] == ids


def test_an_exact_id_wins_over_one_that_differs_in_case_or_zeros(tmp_path):
    roster = roster_of(tmp_path, "id\nsv01\nSV01\n007\n")
    found = {text: [person.id for person in roster.with_id(text)] for text in ("SV01", "Sv01", "7")}
    assert found == {"SV01": ["SV01"], "Sv01": ["sv01", "SV01"], "7": ["007"]}


@pytest.mark.parametrize(
    ("content", "words"),
    [
        ("id,name\n01,Mai\n01,An\n", ["roster.csv!A3", "roster.csv!A2", "01"]),
        ("id,name\n2.31E+11,Mai\n", ["roster.csv!A2", "2.31E+11", "Text"]),
        ("id,name\n#REF!,Mai\n", ["roster.csv!A2", "#REF!"]),
        ("colour,size\nred,3\n", ["roster.csv", "MSSV"]),
        ("id,name\n", ["no students"]),
        ("", ["roster.csv"]),
        (b"\xd0\xcf\x11\xe0" + bytes(100), ["damaged"]),
    ],
)
def test_a_bad_roster_is_refused_with_the_place_and_the_remedy(tmp_path, content, words):
    with pytest.raises(GraderError) as caught:
        roster_of(tmp_path, content)
    assert [word for word in words if word not in str(caught.value)] == []


def test_a_row_that_is_merely_repeated_counts_once(tmp_path):
    assert listed(roster_of(tmp_path, "id,name\n01,Mai\nid,name\n01,Mai\n")) == [("01", "Mai")]
