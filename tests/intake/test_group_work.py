import pytest

from tests.intake.truss import marked

WORKSHEET = """\
Identifier,Full name,ID number,Lớp,Group
Participant 11,Trần Thị Mai,2600001,K66,{0}
Participant 12,Lê Văn An,2600002,K66,{1}
Participant 13,Đỗ Mạnh Hùng,2600003,K66,{0}
Participant 14,Vũ Thu Hà,2600004,K66,{1}
"""
STUDENTS = [f"260000{number}" for number in range(1, 5)]


def first_marks(found):
    return [found.of(student).split()[0] for student in STUDENTS]


@pytest.mark.parametrize(
    ("groups", "one", "other"),
    [
        (("Eagles", "Owls"), "Eagles_12_assignsubmission_file/a.txt", "Owls_13_assignsubmission_file_a.txt"),
        (
            ("Team_A", "Default group"),
            "Team A_12_assignsubmission_file/a.txt",
            "Default group_assignsubmission_file/a.txt",
        ),
        (("1", "2"), "Nhóm 01_12_assignsubmission_file/a.txt", "Nhóm 02_11_assignsubmission_file/a.txt"),
        (("Group A", "Group B"), "groupa_501_9001_a.txt", "groupb_LATE_502_9002_a.txt"),
        (("1", "2"), "Nhom 1.txt", "nhom2_bai1.txt"),
        (("1", "2"), "Nhóm 1/dàn.txt", "Nhóm 2/thanh chống.txt"),
        (("", ""), "2600001_2600003.txt", "Bai 1 - 2600002, 2600004.txt"),
    ],
)
def test_a_groups_paper_is_marked_for_every_member(tmp_path, groups, one, other):
    found = marked(tmp_path, {one: "MSSV: 2600001\nF_BC = -84", other: "F_BC = -1"}, WORKSHEET.format(*groups))
    assert (first_marks(found), found.problems) == (["correct", "wrong", "correct", "wrong"], [])
    assert sum("2600001, 2600003" in notice.text("vi") for notice in found.intake.notices) == 1


@pytest.mark.parametrize("ids", [("Nhóm 1", "Nhóm 2"), ('"2600001, 2600003"', "2600002/2600004")])
def test_a_row_of_a_table_may_be_a_groups(tmp_path, ids):
    found = marked(tmp_path, f"ID,F_BC\n{ids[0]},-84\n{ids[1]},-1\n", WORKSHEET.format(1, 2))
    assert first_marks(found) == ["correct", "wrong", "correct", "wrong"]


@pytest.mark.parametrize("name", ["Nhóm An", "Eagles"])
def test_a_group_with_unknown_members_is_never_the_participant_of_its_number(tmp_path, name):
    found = marked(tmp_path, {f"{name}_12_assignsubmission_file/a.txt": "F_BC = -84"}, WORKSHEET.format("", ""))
    assert (first_marks(found), found.results[-1].id) == (["absent"] * 4, "moodle-group-12")
    assert (found.results[-1].identifiers, "group_unknown" in found.problems) == ((), True)


def test_students_own_files_in_a_groups_folder_stay_their_own(tmp_path):
    files = {"Nhóm 1/2600001.txt": "F_BC = -84", "Nhóm 2/Lê Văn An.txt": "F_BC = -1"}
    assert first_marks(marked(tmp_path, files, WORKSHEET.format(1, 2))) == ["correct", "wrong", "absent", "absent"]


def test_a_groups_scan_waits_for_every_member_and_is_reported_once(tmp_path):
    found = marked(tmp_path, {"A_12_assignsubmission_file/a.pdf": "%PDF"}, WORKSHEET.format("A", "B"))
    assert (first_marks(found), found.problems) == (["review", "absent", "review", "absent"], ["scan"])


@pytest.mark.parametrize(
    ("name", "opening", "statuses"),
    [
        ("Trần Thị Mai_11_assignsubmission_file/a.txt", "Nhóm 5", "correct absent correct absent"),
        ("bai lam.txt", "Group members", "correct absent correct absent"),
        ("2600001.txt", "With thanks to", "correct absent absent absent"),
        ("2600002.txt", "Nhóm 5", "absent correct absent absent"),
    ],
)
def test_a_paper_may_list_its_group_if_the_sender_is_in_it(tmp_path, name, opening, statuses):
    found = marked(tmp_path, {name: f"{opening}\nMai 2600001\nHùng 2600003\nF_BC = -84"}, WORKSHEET.format("", ""))
    assert first_marks(found) == statuses.split()
