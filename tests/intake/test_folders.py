import pytest

from grader.errors import GraderError
from grader.intake import collect
from tests.intake.samples import ROSTER, STEPS, answers, doubted, fates, folder, problems, student, sure, write, zipped

E = "1.e_l = 0,068\n"
P = "1.p_max = 154,3\n"
ONLY_E, BOTH = {"1.e_l": "0,068"}, {"1.e_l": "0,068", "1.p_max": "154,3"}


def finals(intake):
    return {
        name: {address: text.rpartition("=")[2].strip() for address, text in given.items()}
        for name, given in answers(intake).items()
    }


@pytest.fixture
def roster(tmp_path):
    return write(tmp_path / "roster.csv", ROSTER)


@pytest.mark.parametrize(
    "name", ["0231045", "printed-key", "s01", "student_000001", "2021001_2", "alice", "test1", "Trang", "a.b", "-1"]
)
@pytest.mark.parametrize("wrapper", ["", "K66A/"])
def test_a_files_name_is_the_students_id(rubric, tmp_path, name, wrapper):
    intake = collect(rubric, folder(tmp_path, {f"{wrapper}{name}.txt": "# synthetic\n" + E, f"{wrapper}zz9.txt": E}))
    assert finals(intake) == {name: ONLY_E, "zz9": ONLY_E}
    assert problems(intake) == []


@pytest.mark.parametrize(
    "names",
    [
        ("0231045/bai1.txt", "0231045/bai2.txt"),
        ("0231045_bai1.txt", "0231045_bai 2.TXT"),
        ("K66A/0231045 - Tran Thi Mai/mong.txt", "late/0231045.txt.txt"),
        ("0231045.txt", "0231045 (1).md"),
        ("TranThiMai_0231045_cau1.txt", "bai2_0231045.txt"),
    ],
)
def test_several_files_make_one_submission(rubric, tmp_path, names):
    assert finals(collect(rubric, folder(tmp_path, dict(zip(names, (E, P), strict=True))))) == {"0231045": BOTH}


@pytest.mark.parametrize(
    ("names", "ids"),
    [
        (("alice/answers.txt", "bob/answers.txt"), ["alice", "bob"]),
        (("alice/footing.txt", "bob/footing.txt"), ["alice", "bob"]),
        (("sv-v1.txt", "sv-v2.txt"), ["sv-v1", "sv-v2"]),
        (("K66A/s01.txt", "K66B/s02.txt"), ["s01", "s02"]),
        (("20260305_Tran Mai.txt", "20260305_Le An.txt"), ["20260305_Le An", "20260305_Tran Mai"]),
    ],
)
def test_two_students_are_never_taken_for_one(rubric, tmp_path, names, ids):
    assert list(answers(collect(rubric, folder(tmp_path, dict.fromkeys(names, E))))) == ids


def test_one_paper_or_one_students_zip_can_be_the_source(rubric, tmp_path):
    assert finals(collect(rubric, write(tmp_path / "s01.txt", E))) == {"s01": ONLY_E}
    archive = write(tmp_path / "0231045.zip", zipped({"bai1.txt": E, "bai2.txt": P}))
    assert finals(collect(rubric, archive)) == {"0231045": BOTH}


def test_files_that_disagree_send_only_that_step_to_review(rubric, tmp_path):
    intake = collect(rubric, folder(tmp_path, {"0231045.txt": E + P, "0231045 (1).txt": E + "1.p_max = 160\n"}))
    assert finals(intake) == {"0231045": ONLY_E}
    assert doubted(intake.submissions[0]) == {"1.p_max": "intake.doubt_differing"}


def test_files_that_give_one_value_in_two_ways_agree(rubric, tmp_path):
    intake = collect(rubric, folder(tmp_path, {"0231045.txt": "1.e_l = 6,75 cm", "0231045.csv": "e_l;0,068"}))
    assert (finals(intake), problems(intake)) == ({"0231045": {"1.e_l": "6,75 cm"}}, [])


def test_a_numbered_version_replaces_only_its_own_file(rubric, tmp_path):
    files = {"0231045_bai1.txt": E, "0231045_bai2.txt": "1.p_max = 1\n", "0231045_bai2_v2.txt": P}
    intake = collect(rubric, folder(tmp_path, files))
    assert finals(intake) == {"0231045": BOTH}
    assert list(fates(intake).values()) == ["graded", "superseded", "graded"]


def test_every_file_is_accounted_for(rubric, tmp_path):
    files = {
        "0231045.txt": E,
        ".DS_Store": b"\0",
        "~$0231045.xlsx": b"\0",
        "README.md": "Synthetic",
        "roster.csv": ROSTER,
        "list.csv": ROSTER,
        "out/students/0231045.xlsx": b"",
        "old/results.json": "{}",
        "old/gradebook.xlsx": b"",
        "scan.jpg": b"\xff\xd8",
    }
    source = folder(tmp_path, files)
    intake = collect(rubric, source, roster=source / "roster.csv", exclude=[source / "out"])
    ignored = [".DS_Store", "~$0231045.xlsx", "README.md", "roster.csv", "list.csv", "out", "old"]
    assert fates(intake) == {"0231045.txt": "graded", "scan.jpg": "problem", **dict.fromkeys(ignored, "ignored")}
    assert problems(intake) == [("scan.jpg", "scan")]
    assert [(each.id, each.absent) for each in intake.submissions] == [
        ("0231045", False),
        ("0231046", True),
        ("0231047", True),
        ("0231048", True),
    ]


@pytest.mark.parametrize(
    ("name", "content"),
    [
        ("0231045.pdf", b"%PDF"),
        ("0231045/IMG_20260305.jpg", b"\xff\xd8"),
        ("0231045.xlsx", b"PK\x03\x04 cut short"),
        ("0231045.docx", b"not a document"),
        ("0231045.zip", b"not a zip"),
        ("0231045.rar", b"Rar!"),
        ("0231045.txt", bytes(range(256))),
        ("0231045.txt", "Em nộp bài trên giấy"),
    ],
)
@pytest.mark.parametrize("listed", [True, False])
def test_a_student_whose_only_file_is_unreadable_waits_for_the_instructor(
    rubric, tmp_path, roster, name, content, listed
):
    intake = collect(rubric, folder(tmp_path, {name: content, "0231048.txt": E}), roster=roster if listed else None)
    mai = student(intake, "0231045")
    assert (list(doubted(mai)), mai.absent, fates(intake)[name]) == (STEPS, False, "problem")
    assert finals(intake)["0231048"] == ONLY_E


def test_beside_a_scan_only_the_unanswered_steps_wait(rubric, tmp_path):
    (mai,) = collect(rubric, folder(tmp_path, {"0231045.txt": E + P, "0231045.jpg": b""})).submissions
    assert (list(sure(mai)), list(doubted(mai))) == (STEPS[:2], STEPS[2:])


def test_the_exam_paper_in_the_folder_is_no_student(rubric, tmp_path):
    intake = collect(rubric, folder(tmp_path, {"0231045.txt": E, "Nen mong.pdf": b""}))
    assert (list(answers(intake)), problems(intake)) == (["0231045"], [("Nen mong.pdf", "scan")])


@pytest.mark.parametrize("content", ["", "# synthetic\n1.e_l =\n1b: ....\n"])
def test_an_empty_paper_is_blank_and_is_reported(rubric, tmp_path, content):
    intake = collect(rubric, folder(tmp_path, {"s01.txt": content}))
    assert (intake.submissions[0].responses, problems(intake)) == ({}, [("s01.txt", "blank_paper")])


@pytest.mark.parametrize("name", ["231045", "Bài thi Trần Thị Mai 0231045", "tran thi mai", "Trần Thị Mai - bài 1"])
def test_the_roster_gives_a_file_its_student(rubric, tmp_path, roster, name):
    intake = collect(rubric, folder(tmp_path, {f"{name}.txt": E}), roster=roster)
    assert (finals(intake), problems(intake)) == ({"0231045": ONLY_E}, [])
    assert (intake.submissions[0].name, intake.submissions[0].group) == ("Trần Thị Mai", "K66A")


@pytest.mark.parametrize(
    ("name", "graded_as", "problem"),
    [
        ("0231054", "0231054", "not_listed"),
        ("0231054 Tran Thi Mai", "0231054", "not_listed_perhaps"),
        ("Nguyen Van An", "Nguyen Van An", "several_fit"),
    ],
)
def test_unknown_ids_and_namesakes_are_graded_apart(rubric, tmp_path, roster, name, graded_as, problem):
    intake = collect(rubric, folder(tmp_path, {f"{name}.txt": E}), roster=roster)
    assert (finals(intake), problems(intake)) == ({graded_as: ONLY_E}, [(f"{name}.txt", problem)])


@pytest.mark.parametrize("listed", [True, False])
def test_a_stated_id_that_contradicts_the_files_name_holds_back_every_mark(rubric, tmp_path, roster, listed):
    source = folder(tmp_path, {"0231045.txt": "MSSV: 0231048\n" + E})
    intake = collect(rubric, source, roster=roster if listed else None)
    assert answers(intake) == {"0231045": {}}
    assert doubted(intake.submissions[0]) == dict.fromkeys(STEPS, "intake.doubt_owner")
    assert problems(intake) == [("0231045.txt", "contradiction")]


@pytest.mark.parametrize("name", ["bai lam", "Nguyen Van An"])
@pytest.mark.parametrize("listed", [True, False])
def test_a_stated_id_settles_a_file_whose_name_does_not(rubric, tmp_path, roster, name, listed):
    source = folder(tmp_path, {f"{name}.txt": "MSSV: 0231047\n" + E})
    assert finals(collect(rubric, source, roster=roster if listed else None)) == {"0231047": ONLY_E}


def test_ids_that_differ_only_in_case_are_two_students_and_are_reported(rubric, tmp_path):
    intake = collect(rubric, write(tmp_path / "all.zip", zipped({"sv01.txt": E, "SV01.txt": P})))
    assert (list(answers(intake)), problems(intake)) == (["SV01", "sv01"], [("sv01.txt", "lookalike_ids")])


@pytest.mark.parametrize("files", [{".DS_Store": b""}, {"scan.jpg": b""}])
def test_a_folder_with_nobody_in_it_is_refused(rubric, tmp_path, roster, files):
    with pytest.raises(GraderError, match="nothing to grade"):
        collect(rubric, folder(tmp_path, files), roster=roster)


def test_a_missing_source_is_refused(rubric, tmp_path):
    with pytest.raises(GraderError, match="was not found"):
        collect(rubric, tmp_path / "nowhere")
