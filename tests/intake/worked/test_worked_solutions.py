import pytest

from grader.marking.student import mark_submission
from grader.marking.submission import Submission
from grader.rubric.solving import solve
from tests.intake.worked.papers import answers, find, rubric

ENGLISH = """Question 1
Given q = 12 kN/m and L = 5 m.
(a) The support reaction is 30 kN.
(b) M_max = qL^2/8
      = 12*25/8
      = 37.5 kN m
W = bh^2/6 = 0.00533 m^3, so sigma = M/W = 7.03 MPa < 9 MPa
(c) The beam is safe.
(d) A_s = 37.5/(0.9*280*0.36) = 4.13 cm2. Use 2Ø20, with A_s = 6.28 cm2.
Question 2
For two-way drainage we get T_v = 1.0
For one-way drainage, T_v = 2*2/16 = 0.25.
I_L = (27-20)/(40-20) = 0.35, therefore the clay is stiff.
z (m)\tadded stress (kPa)\ts_i (cm)
1\t90\t1.8
2\t60\t1.2
3\t30\t0.6
Total settlement: 36 mm
Question 3
n = 2500/400 = 6.25, so choose n = 7 piles
q = 25*0.09 = 2.25 kN/m
A_s = 9 cm2
x_c = 0.9 m y_c = 1.2 m
y(x) = k x^2/2
"""

VIETNAMESE = r"""| Câu | Ý | Nội dung | Điểm |
|---|---|---|---|
| 1 | a | Phản lực gối: $qL/2 = 30$ kN | 1 |
| | b | $M_{\max} = \frac{qL^2}{8}$ | 0,5 |
| | | $= 37,5 (kNm)$<br>$\sigma_{\max} = 7031 kPa$ $\approx 7,03 MPa$ | 1,5 |
| | c | Vậy dầm đảm bảo độ bền. | 1 |
| | d | $A_s = 4,13 cm^2$ → Chọn $2\Phi 16 + 1\Phi 12$ có $A_s^{ch} = 5,15 cm^2$ | 2 |
| 2 | a | $T_v = 0,25$ | 1 |
| | b | $T_v = 1$ | 1 |
| | c | $I_L = 0,35$; $0,25 < I_L \le 0,5 \rightarrow$ đất dẻo cứng. | 2 |
| | d | Lớp 1: Δp = 90 kPa; s = 18 mm<br>Lớp 2: Δp = 60 kPa; s = 12 mm<br>Lớp 3: Δp = 30 kPa; s = 6 mm | 1 |
| | | Vậy tổng độ lún là: 0,036 (m) = 3,6 cm | 1 |
| 3 | | $n = N/Q_a = 6,25$. Chọn 7 cọc.<br>$q = 2,25 kN/m$, $A_s = 9 cm^2$ | 4 |
| | | $\begin{cases} x_c = 0,9 m \\ y_c = 1,2 m \end{cases}$<br>$y(x) = \frac{k x^2}{2}$ | 2 |
"""

LATEX = r"""\documentclass{article}
\begin{document}
\section{Beam}
\begin{enumerate}
\item $R_A = \frac{qL}{2} = \SI{30}{\kilo\newton}$ % R_A = 3
\item \begin{align*}
M_{\max} &= \frac{qL^2}{8} \\
 &= \boxed{37.5\ \text{kN m}} \\
\sigma_{\max} &= 7.03\,\mathrm{MPa}
\end{align*}
\item As $\sigma_{\max} < f_c$, the section is adequate.
\item $A_s = 4.13~\text{cm}^2$; provide $2\phi 20$.
\end{enumerate}
\section{Clay}
\[ T_v = \frac{C_v t}{H^2} = 0.25 \qquad T_v = \frac{4 C_v t}{H^2} = 1 \]
$I_L = 0.35$ (stiff).
\begin{tabular}{l|ccc} $z$ & 3 & 2 & 1 \\ $\Delta p$ & 30 & 60 & 90 \\ $s$ (mm) & 6 & 12 & 18 \end{tabular}
Hence $S = 36$ mm.
\section{Pile}
\begin{tabular}{lccc}
Piles needed & $n_{req}$ & 6.25 \\ Piles & $n_{piles}$ & 7 \\ Weight & $q$ & 2.25 & kN/m \\ Steel & $A_s$ & 9 & cm2
\end{tabular}

$x_c = 0.9$ m and $y_c = 1.2$ m. Finally $y(x) = k x^2/2$.
\end{document}
"""


@pytest.mark.parametrize(
    ("text", "suffix"), [(ENGLISH, "txt"), (VIETNAMESE, "md"), (LATEX, "tex")], ids=["en", "vi", "tex"]
)
def test_a_right_solution_earns_full_marks_in_any_layout(text, suffix):
    found = find(text, suffix)
    marks = mark_submission(solve(rubric()), Submission("1", found.responses)).marks
    assert [(mark.step, mark.response, mark.reason) for mark in marks if mark.points != mark.max_points] == []
    assert found.unplaced == ()


def test_the_place_of_a_chain_is_that_of_its_last_value():
    assert find(ENGLISH).responses["1.M_max"].place == "a.txt:6"


@pytest.mark.parametrize(
    ("text", "expected"),
    [
        ("Q1. A_s = 9\nQ3. A_s = 4", {"1.A_s": "9", "3.A_s": "4"}),
        ("III. Cọc\nA_s = 4\nI. Dầm\nA_s = 9", {"1.A_s": "9", "3.A_s": "4"}),
        ("Câu 2\nPart (b): T_v = 0,25\nPart (a): T_v = 1", {"2.T_1": "1", "2.T_2": "0,25"}),
        ("Câu 1\na) R_A = 3   b) M_max = 4   c) đạt", {"1.R_A": "3", "1.M_max": "4", "1.strong": "đạt"}),
        ("Bai 1\na/ Phan luc goi: 31 kN", {"1.R_A": "31 kN"}),
        ("1a) 31 kN\n2b) 5", {"1.R_A": "31 kN", "2.T_2": "5"}),
        ("R_A = qL/2 = 3\nA_s = M/z = 4,13\nI_L = 2", {"1.R_A": "3", "1.A_s": "4,13", "2.I_L": "2"}),
        ("I_L = 0,35 S = 36 mm", {"2.I_L": "0,35", "2.S": "36 mm"}),
        ("Câu 3\n(x_c, y_c) = (1; 2)", {"3.corners": "(1; 2)"}),
    ],
)
def test_values_are_placed_by_headings_and_words_never_by_being_right(text, expected):
    assert answers(text) == expected


@pytest.mark.parametrize(
    ("repeat", "kept"),
    [("37,5", "37,5 kNm"), ("38 kNm", "37,5 kNm"), ("3750 kNcm", "3750 kNcm"), ("37,46 kNm", "37,46 kNm")],
)
def test_a_value_may_be_repeated_in_another_unit_or_rounding(repeat, kept):
    assert answers(f"Ta có M_max = qL²/8 = 37,5 kNm\nVậy M_max = {repeat}") == {"1.M_max": kept}


@pytest.mark.parametrize(
    "ending",
    [
        "\nVậy M_max = 35,7 kNm",
        "\nVậy M_max = 37,6 kNm",
        "\nVậy M_max = -37,5 kNm",
        "\nVậy M_max = 37,5 kNcm",
        "\nVậy M_max = 40 kNm",
        " hoặc 42 kNm",
        "; 42 kNm",
    ],
)
def test_two_different_final_values_go_to_review(ending):
    assert answers(f"Ta có M_max = qL²/8 = 37,5 kNm{ending}") == {"1.M_max": "?"}


def test_restated_inputs_and_harmless_working_raise_nothing():
    found = find(
        "Câu 1\nCho q = 12 kN/m, nhịp 5 m.\nI = bh^3/12 = 0,001067 m^4\nM_0 = qL^2 = 300 kNm\n"
        "M_max = M_0/8\nM_max = 300/8 = 37,5 kNm\n2 M_max = 75 kNm"
    )
    assert (list(found.responses), found.responses["1.M_max"].doubt, found.unplaced) == (["1.M_max"], None, ())


@pytest.mark.parametrize("text", ["b) Ta có M = qL²/8 = 37,5 kNm", "Em tính ra 37,5 kNm ở giữa nhịp."])
def test_an_unplaced_value_is_reported_and_doubts_the_steps_that_it_could_be(text):
    assert answers(f"Câu 1\n{text}") == {"1.M_max": "?"}
    assert [place for place, _ in find(f"Câu 1\n{text}").unplaced] == ["a.txt:2"]


def test_one_value_for_two_steps_of_one_symbol_is_not_placed_by_the_key():
    assert answers("Câu 2\nT_v = C_v t/H^2 = 0,25") == {"2.T_1": "?", "2.T_2": "?"}


def test_a_symbol_reused_in_another_question_is_not_a_second_answer():
    assert answers("Câu 1\nM_max = 37,5 kNm\nCâu 3\nTa có M_max = 50 kNm") == {"1.M_max": "37,5 kNm"}


def test_work_that_runs_on_past_a_forgotten_heading_is_not_given_to_the_question_before():
    found = answers("Câu 1\nR_A = 30 kN\nM_max = 37,5 kNm\nTa có n = N/Q_a = 6,25\nTa có A_s = 9 cm2")
    assert (found["1.A_s"], found["3.A_s"]) == ("?", "?")


def test_a_value_that_is_only_supposed_goes_to_review():
    assert answers("Giả sử M_max = 40 kNm") == {"1.M_max": "?"}


def test_bars_that_were_only_tried_are_not_the_choice():
    assert answers("Câu 1\nThử 2Ø12. Chọn 2Ø20.")["1.A_ch"] == "Chọn 2Ø20"


@pytest.mark.parametrize(
    "text",
    [
        "sigma = 7 MPa < f_c = 9 MPa",
        "sigma = 7 MPa nên đạt.\nVậy không đạt.",
        "sigma = 7 MPa\nĐộ võng f = 3 mm < 20 mm, thỏa.",
    ],
    ids=["no words", "both ways", "another check"],
)
def test_an_unclear_verdict_goes_to_review(text):
    assert answers(f"Câu 1\n{text}")["1.strong"] == "?"


def test_the_task_is_not_its_verdict():
    assert answers("Câu 1\nc) Kiểm tra dầm có đảm bảo độ bền không") == {}


def test_a_total_takes_the_unit_of_its_column():
    assert answers("z\ts (cm)\n1\t1,8\n2\t1,2\n3\t0,6\nTổng độ lún\t3,6")["2.S"] == "3,6 cm"


def test_rows_are_matched_by_the_given_column_when_some_are_missing():
    assert answers("z\ts (cm)\n3\t9\n1\t7") == {"2.s[3]": "9 cm", "2.s[1]": "7 cm"}


@pytest.mark.parametrize(
    ("table", "doubted"),
    [
        ("Δp\ts\n90\t18\n60\t12", {"2.p", "2.s"}),
        ("z\tΔp\tlún\n1\t90\t18\n2\t60\t12\n3\t30\t6", {"2.s"}),
        ("u\tv\n90\t18\n60\t12\n30\t6", {"2.layers"}),
    ],
    ids=["rows", "one heading", "all headings"],
)
def test_a_table_that_does_not_fit_goes_to_review(table, doubted):
    assert {address for address, text in answers(f"Câu 2\n{table}").items() if text == "?"} == doubted


def test_a_picture_doubts_the_unanswered_steps_of_its_own_part():
    text = "![logo](a.png)\n\nCâu 1\n\na) ![](b.png)\n\nb)\n\nc)\n\nd)\n\nCâu 2\n\nCâu 3\n\nq = 2"
    assert answers(text, "md") == {"1.R_A": "?", "3.q": "2"}
