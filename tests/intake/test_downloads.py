import unicodedata

import pytest

from grader.intake import collect
from grader.lms.moments import moment
from tests.intake.samples import ROSTER, STEPS, answers, doubted, fates, problems, student, workbook, write, zipped

E, P = "1.e_l = 0,068\n", "1.p_max = 154,3\n"
WORKSHEET = """\
Identifier,Full name,ID number,Email address,Status,Grade
Participant 4711,Trần Thị Mai,0231045,mai@example.edu,,
Participant 4712,Nguyễn Văn An,0231046,an1@example.edu,,
Participant 4713,Nguyễn Văn An,0231047,an2@example.edu,,
"""


def download(rubric, tmp_path, files, roster=None, **options):
    roster = write(tmp_path / "roster.csv", roster) if roster else None
    return collect(rubric, write(tmp_path / "CE101-Quiz-12345.zip", zipped(files)), roster=roster, **options)


def steps(intake):
    return {name: list(given) for name, given in answers(intake).items()}


NAMES = [
    ("Trần Thị Mai_4711_assignsubmission_file/bai_1.txt", "moodle", "4711"),
    ("Thị Mai Trần_4711_assignsubmission_file_/sub/bai1.txt", "moodle", "4711"),
    (unicodedata.normalize("NFD", "Trần Thị Mai_4711_assignsubmission_file_bai1.txt"), "moodle", "4711"),
    ("tranthimai_5012_88341_bai1.txt", "canvas", "5012"),
    ("trầnthịmai_LATE_5012_88341_bai1-1.txt", "canvas", "5012"),
    ("30417-9921 - Thi Mai Tran - Mar 5, 2026 105 PM/bai1.txt", "brightspace", "30417"),
    ("30417-9921 - Thi Mai Tran - Mar 5, 2026 105 PM - bai1.txt", "brightspace", "30417"),
]


@pytest.mark.parametrize(("name", "system", "number"), NAMES)
def test_without_a_roster_an_account_is_graded_under_a_stable_id(rubric, tmp_path, name, system, number):
    (submission,) = download(rubric, tmp_path, {name: E}).submissions
    assert (submission.id, submission.identifiers) == (f"{system}-{number}", ((system, number),))


@pytest.mark.parametrize(("name", "system", "number"), NAMES)
def test_a_roster_finds_the_account_by_its_name_and_says_so(rubric, tmp_path, name, system, number):
    intake = download(rubric, tmp_path, {name: E}, ROSTER)
    assert steps(intake) == {"0231045": ["1.e_l"]}
    assert intake.submissions[0].identifiers == ((system, number),)
    assert [notice.key for notice in intake.notices] == ["intake.matched_by_name"]


NAMESAKES = {
    "Nguyễn Văn An_4712_assignsubmission_file/a.txt": E,
    "Nguyễn Văn An_4713_assignsubmission_file/a.txt": P,
    "Nguyễn Văn An_4713_assignsubmission_onlinetext/onlinetext.html": "<p>2.W = 19,4</p>",
    "__MACOSX/Nguyễn Văn An_4713_assignsubmission_file/._a.txt": b"\0\5\x16\7",
}


def test_the_worksheet_tells_namesakes_apart(rubric, tmp_path):
    intake = download(rubric, tmp_path, NAMESAKES, WORKSHEET)
    assert steps(intake) == {"0231046": ["1.e_l"], "0231047": ["1.p_max", "2.W"]}
    assert dict(student(intake, "0231047").identifiers) == {"moodle": "4713", "email": "an2@example.edu"}
    assert (problems(intake), student(intake, "0231045").absent) == ([], True)


@pytest.mark.parametrize("roster", [ROSTER, "MSSV,Họ tên\n0231046,Nguyễn Văn An\n"])
def test_namesakes_are_not_guessed_from_a_plain_roster(rubric, tmp_path, roster):
    intake = download(rubric, tmp_path, NAMESAKES, roster)
    assert list(steps(intake)) == ["moodle-4712", "moodle-4713"]
    assert len(intake.problems) == 2
    assert student(intake, "0231046").notes[0].key == "intake.may_be_theirs"


def test_an_id_in_the_students_own_file_name_tells_namesakes_apart(rubric, tmp_path):
    intake = download(rubric, tmp_path, {"Nguyễn Văn An_4713_assignsubmission_file/0231047_bai1.txt": E}, ROSTER)
    assert list(steps(intake)) == ["0231047"]


def test_a_file_named_for_a_classmate_goes_to_review_and_not_to_the_classmate(rubric, tmp_path):
    intake = download(rubric, tmp_path, {"Trần Thị Mai_4711_assignsubmission_file/0231046.txt": E}, WORKSHEET)
    assert steps(intake) == {"0231045": []}
    assert list(doubted(student(intake, "0231045"))) == STEPS


def test_a_student_cannot_hand_in_rows_for_the_class(rubric, tmp_path):
    table = workbook([["id", "1.e_l"], ["0231045", 1], ["0231046", 1]])
    intake = download(rubric, tmp_path, {"Trần Thị Mai_4711_assignsubmission_file/a.xlsx": table}, WORKSHEET)
    assert (steps(intake), problems(intake)[0][1]) == ({"0231045": []}, "table_from_student")


def test_a_display_name_may_hold_the_id_and_a_student_may_zip_their_files(rubric, tmp_path):
    name = "0231045 Trần Thị Mai_4711_assignsubmission_file/bai.zip"
    intake = download(rubric, tmp_path, {name: zipped({"a.txt": E, "b.txt": P})})
    assert (steps(intake), intake.submissions[0].name) == ({"0231045": ["1.e_l", "1.p_max"]}, "Trần Thị Mai")


RECEIPT = "Name: Mai Tran (ttmai)\nAssignment: Quiz_1\n\nSubmission Field:\n{}\n\nComments:\n{}\n\nFiles:\n"
NO_COMMENT = "There are no student comments for this assignment."
BLACKBOARD = {
    "Quiz_1_ttmai_attempt_2026-03-05-09-07-33_bai_1.txt": "1.e_l = 1\n",
    "Quiz_1_ttmai_attempt_2026-03-05-09-07-33.txt": RECEIPT.format(
        "There is no student submission text data for this assignment.", NO_COMMENT
    ),
    "Quiz_1_ttmai_attempt_2026-03-05-14-07-33_bai_1.txt": E,
    "Quiz_1_ttmai_attempt_2026-03-05-14-07-33.txt": RECEIPT.format(P, NO_COMMENT),
}


def test_blackboard_grades_the_latest_attempt_with_its_typed_answer(rubric, tmp_path):
    intake = download(rubric, tmp_path, BLACKBOARD, "Username,Student ID\nTTMAI,0231045\n")
    assert sorted(steps(intake)["0231045"]) == ["1.e_l", "1.p_max"]
    assert [fates(intake)[name] for name in BLACKBOARD] == ["superseded", "ignored", "graded", "graded"]
    assert [notice.key for notice in intake.notices] == ["intake.attempt_latest"]


def test_the_first_attempt_can_be_asked_for(rubric, tmp_path):
    intake = download(rubric, tmp_path, BLACKBOARD, attempt="first")
    assert [fates(intake)[name] for name in BLACKBOARD] == ["graded", "ignored", "superseded", "superseded"]
    assert steps(intake) == {"ttmai": ["1.e_l"]}


def test_brightspace_times_have_no_colon_and_its_index_is_ignored(rubric, tmp_path):
    files = {
        "30417-9921 - Mai Tran - Mar 5, 2026 105 PM/a.txt": E,
        "30417-9921 - Mai Tran - Mar 5, 2026 230 PM/a.pdf": b"",
        "index.html": "<p>1.e_l = 3</p>",
    }
    intake = download(rubric, tmp_path, files)
    assert list(fates(intake).values()) == ["superseded", "problem", "ignored"]
    assert list(doubted(intake.submissions[0])) == STEPS


@pytest.mark.parametrize(
    "text",
    [
        "2026/03/05 2:07:00 PM GMT+7",
        "05/03/2026 14:07:00",
        "2026-03-05T14:07:00Z",
        "2026-03-05-14-07-00",
        "5 March 2026  2:07 PM",
        "March 5 2026  2:07 PM",
        "Mar 5, 2026 207 PM",
        "Thứ năm, 5 tháng 3 2026, 2:07 CH",
        "5 Tháng Ba 2026 14:07",
    ],
)
def test_every_spelling_of_a_time_is_the_same_moment(text):
    assert moment(text) == 1772719620


@pytest.mark.parametrize(
    ("files", "expected"),
    [
        ({"Mai_4711_assignsubmission_file/0231045.txt": E}, ["0231045"]),
        ({"mai_5012_88341_0231045-1.txt": E}, ["0231045"]),
        ({"30417-9921 - Mai Tran - Mar 5, 2026 105 PM/0231045_bai1.txt": E}, ["0231045"]),
        ({"Quiz_ttmai_attempt_2026-03-05-14-07-33_0231045.txt": E}, ["ttmai"]),
        ({"Mai_4711_assignsubmission_file/20260305.txt": E}, ["moodle-4711"]),
        ({"mai_1_111_CE201045.txt": E, "an_2_222_CE201045.txt": E}, ["canvas-2", "canvas-1"]),
    ],
)
def test_without_a_roster_an_id_in_the_students_own_file_name_is_used(rubric, tmp_path, files, expected):
    intake = download(rubric, tmp_path, files)
    assert (steps(intake), problems(intake)) == ({name: ["1.e_l"] for name in expected}, [])


def test_a_file_named_with_one_id_that_states_another_is_nobodys_yet(rubric, tmp_path):
    intake = download(rubric, tmp_path, {"Mai_4711_assignsubmission_file/0231045.txt": "MSSV: 0231046\n" + E})
    assert answers(intake) == {"moodle-4711": {}}
    assert [key for _, key in problems(intake)] == ["contradiction"]


@pytest.mark.parametrize(
    ("paths", "expected"),
    [
        (["s01/mine.txt", "s02/work/beam.txt"], {"s01", "s02"}),
        (["Files/Lê Đạt/BT1/Version 1/a.txt", "Files/Hồ Mai/BT1/Version 1/a.txt"], {"Lê Đạt", "Hồ Mai"}),
        (["K66A/alice.txt", "K66B/bob.txt"], {"alice", "bob"}),
        (["morning/alice.txt", "evening/bob.txt"], {"alice", "bob"}),
        (["XD1/s01.txt", "XD2/s02.txt"], {"s01", "s02"}),
    ],
)
def test_folders_of_students_are_told_from_folders_of_classes(rubric, tmp_path, paths, expected):
    assert set(answers(download(rubric, tmp_path, dict.fromkeys(paths, E)))) == expected


@pytest.mark.parametrize("shown", ["ttmai Mai Tran", "ttmai - Mai Tran"])
def test_brightspace_may_put_the_username_before_the_name(rubric, tmp_path, shown):
    roster = "OrgDefinedId,Username,Name\n#0231045,#ttmai,Mai Tran\n#0231046,#tmai2,Mai Tran\n"
    intake = download(rubric, tmp_path, {f"30417-9921 - {shown} - Mar 5, 2026 105 PM/a.txt": E}, roster)
    assert (steps(intake), problems(intake)) == ({"0231045": ["1.e_l"]}, [])


@pytest.mark.parametrize(
    ("papers", "expected"),
    [
        (["0231045", "0231046"], ["0231045", "0231046", "0231047", "1231048"]),
        (["0231045", "231046", "231047"], ["231045", "231046", "231047", "1231048"]),
    ],
)
def test_zeros_that_the_roster_lost_come_back_if_most_papers_have_them(rubric, tmp_path, papers, expected):
    intake = download(
        rubric, tmp_path, {f"{name}.txt": E for name in papers}, "MSSV\n231045\n231046\n231047\n1231048\n"
    )
    assert [submission.id for submission in intake.submissions] == expected
