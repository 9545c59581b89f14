import pytest

from tests.intake.truss import marked

ALL_CORRECT = "correct correct correct correct"
MOODLE = "ID number,State,Response 1,Response 2\n"
CANVAS = "name,id,sis_id,submitted,701: F_BC,1.0,702: delta,1.0,score\n"
ASKED = ["A 3 m strut: what does it carry?", "And per square millimetre?", "How much shorter is it?", "Is it safe?"]


def blackboard(*students):
    names = ("Question ID", "Question", "Answer", "Possible Points", "Auto Score", "Manual Score")
    header = ",".join(f"{name} {number}" for number in range(1, 5) for name in names)
    rows = (",".join(f"Question ID {n},{q},{a},1,0," for n, (q, a) in enumerate(each, 1)) for each in students)
    return f"Username,Last Name,{header}\n" + "".join(f"s{n},Synthetic,{row}\n" for n, row in enumerate(rows, 1))


def test_a_blackboard_test_is_read_from_its_answers_in_whatever_order_they_were_asked(tmp_path):
    paper = list(zip(ASKED, ["-84", "<p>1.68&times;10<sup>2</sup></p>", "2.52", "<Unanswered>"], strict=True))
    found = marked(tmp_path, blackboard(paper, paper[::-1], paper))
    assert (found.of(), found.of("s2"), found.problems) == (*["correct correct correct blank"] * 2, [])


def test_a_questions_wording_outweighs_its_place(tmp_path):
    paper = [("Find the stress", "168"), ("Find F_BC", "-84"), ("delta", "2.52"), ("check", "OK")]
    assert marked(tmp_path, blackboard(paper)).of() == ALL_CORRECT


def test_a_student_who_was_asked_something_else_loses_no_points_unseen(tmp_path):
    usual = list(zip(ASKED, ["-80", "-", "-", "-"], strict=True))
    found = marked(tmp_path, blackboard([("A 4 m strut: what does it carry?", "-80"), *usual[1:]], usual, usual))
    assert (found.of(), found.of("s2")) == ("review blank blank blank", "wrong blank blank blank")


def test_blackboards_row_for_each_question_is_read_too(tmp_path):
    rows = zip(ASKED, ["-84", "168", "2.52", "OK"], strict=True)
    lines = "".join(f"s1,Synthetic,Question ID {n},{q},{a},1,1,\n" for n, (q, a) in enumerate(rows, 1))
    found = marked(
        tmp_path, f"Username,Last Name,Question ID,Question,Answer,Possible Points,Auto Score,Manual Score\n{lines}"
    )
    assert (found.of(), found.problems) == (ALL_CORRECT, [])


def test_the_own_columns_of_new_quizzes_are_no_answers(tmp_path):
    header = "Name,ID,SISID,SectionNames,ElapsedTime,Attempt,ItemID,ItemType,Stress,EarnedPoints,Status,OverallScore"
    found = marked(tmp_path, f"{header}\nSynthetic,7,s1,A,00:09:00,1,168,numeric,168,2.52,Graded,2.52\n")
    assert (found.of(), found.problems, found.questions) == ("blank correct blank blank", [], {})


@pytest.mark.parametrize(
    ("cells", "statuses"),
    [
        (r'"-84\,0",1,"2\,52",1', "correct blank correct blank"),
        ('"P=>42.0,-84",1,"L=>3,E=>200,2.5 m",1', "correct blank wrong blank"),
        ('"P=>50.0,-100",1,"L=>3,",1', "review blank blank blank"),
        ("-84,1,my working.pdf,0", "correct review review review"),
    ],
)
def test_a_canvas_cell_is_unpacked(tmp_path, cells, statuses):
    assert marked(tmp_path, f"{CANVAS}Synthetic,7,s1,2026-03-05 10:00:00 UTC,{cells},2\n").of() == statuses


@pytest.mark.parametrize(
    "attachment",
    [
        "\nAttachments: page 1.jpg (1.2 MB), p2.pdf (80\xa0KB)",
        "Attachments: scan (812 bytes)",
        "\nTệp đính kèm: bài làm.png (3,1 MB)",
        "\nAnhänge: blatt.png (3 MB)",
        " [page.png]",
        "\nhttps://files.example.org/open?id=1a2b",
    ],
)
def test_an_attachment_holds_back_the_rest_of_its_question(tmp_path, attachment):
    found = marked(tmp_path, f'{MOODLE}s1,Finished,"F_BC = -84 kN{attachment}",-\n')
    assert found.of() == "correct review blank blank"


def test_an_unread_file_holds_back_lost_points_until_typed_answers_are_said_to_stand(tmp_path):
    found = marked(
        tmp_path, {"s1/answers.txt": "F_BC = -84\nsigma = 1", "s1/page.jpg": "", "s2/answers.txt": "sigma = 1"}
    )
    assert (found.of(), found.of("s2")) == ("correct review review review", "blank wrong blank blank")
    assert found.answered(False).of() == "correct wrong review review"


def test_an_upload_in_a_form_is_no_fault_of_the_table(tmp_path):
    found = marked(tmp_path, "ID,F_BC,Upload\ns1,-84,https://files.example.org/1\ns2,-84,\n")
    assert (found.of(), found.of("s2"), found.problems) == (
        "correct review review review",
        "correct blank blank blank",
        [],
    )


def test_an_upload_that_was_read_holds_nothing_back(tmp_path):
    files = {
        "quiz.csv": f"{CANVAS}Mai,7,s1,2026-03-05 10:00:00 UTC,-84,1,work.txt,0,1\n",
        "tran_mai7_question_702_9001_work.txt": "delta = 2.52",
    }
    found = marked(tmp_path, files, "Student,ID,SIS User ID\nMai Tran,7,s1\n")
    assert found.of() == "correct blank correct blank"


def test_a_number_at_the_end_of_a_canvas_name_is_not_part_of_the_account(tmp_path):
    roster = "Student,ID,SIS User ID\nMai 2600001,501,2600001\nAn,1501,2600002\n"
    found = marked(tmp_path, {"mai_2600001501_question_7_8_a.txt": "F_BC = -84"}, roster)
    assert (found.of("2600001"), found.of("2600002")) == ("correct blank blank blank", "absent")


def test_the_title_that_canvas_puts_over_a_typed_answer_is_not_a_question(tmp_path):
    page = "<html><head><title>{0}</title></head><body>\n<h1>{0}</h1><div><p>F_BC = -84</p><p>delta = 2.52</p></div>"
    found = marked(tmp_path, {"mai_501_text.html": page.format("Bài 2: Mai")})
    assert found.of("canvas-501") == "correct blank correct blank"


def test_a_cloze_cell_in_another_shape_is_not_blank(tmp_path):
    table = f"{MOODLE}s1,Finished,-84 and 168,-\ns2,Finished,part 1: -84; part 2: 168,-\n"
    assert marked(tmp_path, table).of() == "review review blank blank"


def test_an_answer_that_only_another_attempt_gives_is_asked_about(tmp_path):
    found = marked(tmp_path, "ID,Attempt,F_BC,sigma\ns1,1,-80,168\ns1,2,-84,\n")
    assert found.of() == "correct review blank blank"
    assert [found.answered(answer).of().split()[1] for answer in (True, False)] == ["correct", "blank"]


def test_a_comment_on_a_blackboard_receipt_may_correct_an_answer(tmp_path):
    name = "Truss_s1_attempt_2026-03-05-14-07-33"
    receipt = "Name: Mai (s1)\n\nSubmission Field:\n\nComments:\nSorry, sigma = 150\n\nFiles:\n"
    found = marked(tmp_path, {f"{name}.txt": receipt, f"{name}_a.txt": "F_BC = -84\nsigma = 168"})
    assert found.of() == "correct review blank blank"


def test_answers_in_a_students_readme_are_read(tmp_path):
    found = marked(tmp_path, {"README.md": "F_BC = 1", "s1/README.md": "F_BC = -84", "s2/answers.txt": "F_BC = -84"})
    assert (found.of(), len(found.results)) == ("correct blank blank blank", 2)
