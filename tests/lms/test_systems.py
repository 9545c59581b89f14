import re
from pathlib import Path

import pytest

import grader
from grader.lms import HEADINGS, download_of
from grader.lms.systems import SYSTEMS
from grader.roster import KnownHeadings, TableDialect, read_roster

PACKAGE = Path(grader.__file__).parent


def test_no_code_outside_the_package_singles_out_a_system():
    named = re.compile(r"""["'](?:moodle|blackboard|brightspace|canvas)\b""")
    files = {path.relative_to(PACKAGE) for path in PACKAGE.rglob("*.py") if named.search(path.read_text("utf-8"))}
    # HTML has a tag that is called canvas.
    assert {path.as_posix() for path in files if path.parts[0] != "lms"} <= {"documents/markup.py"}
    assert {path.stem for path in files} >= {system.name for system in SYSTEMS} - {"forms"}


@pytest.mark.parametrize(
    ("path", "account"),
    [
        ("Trần Thị Mai_4711_assignsubmission_file/bai.txt", ("moodle", "4711")),
        ("tranmai_501_9001_bai.txt", ("canvas", "501")),
        ("Midterm_ttmai_attempt_2026-03-05-14-07-33_bai.txt", ("username", "ttmai")),
        ("88-1234 - Mai Tran - Mar 5, 2026 207 PM/bai.txt", ("brightspace", "88")),
    ],
)
def test_each_systems_download_names_its_account(path, account):
    download, rest = download_of(path)
    assert (download.account, rest) == (account, ("bai.txt",))


@pytest.mark.parametrize(
    ("heading", "role"),
    [
        ("SIS Login ID", "username"),
        ("OrgDefinedId", "id"),
        ("Dấu thời gian", "time"),
        ("Grade / 10,00", "ignore"),
        ("Câu 1 [Điểm]", "ignore"),
        ("Points - Câu 1", "ignore"),
        ("Auto Score 12", "ignore"),
        ("Điểm-A", None),
        ("Right answer", None),
    ],
)
def test_each_systems_headings_are_known(heading, role):
    assert HEADINGS.role_of(heading) == role


def test_a_roster_has_the_accounts_of_whichever_systems_it_is_told_of(tmp_path):
    def own_columns(headings, rows, roles):
        return {column: "account" for column, heading in headings.items() if heading == "Eid"}

    path = tmp_path / "class.csv"
    path.write_text("Eid,Name\nu-77,Trần Thị Mai\n", encoding="utf-8")
    known = KnownHeadings([TableDialect("sakai", own_columns, lambda text: text.removeprefix("u-"))])
    assert [person.id for person in read_roster(path, known).people] == ["sakai-77"]
    assert [person.id for person in read_roster(path, HEADINGS).people] == ["Trần Thị Mai"]
