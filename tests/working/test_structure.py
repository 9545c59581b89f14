import pytest

from grader.documents import read_document
from grader.working import outline, statements


def passages(text):
    return outline(read_document("a.txt", text.encode()))


def last_path(text):
    return ".".join(heading.marker.label for heading in passages(text)[-1].path)


def chains(text):
    return [[term.text for term in statement.terms] for statement in statements(passages(text))]


@pytest.mark.parametrize(
    ("text", "path"),
    [
        ("Câu 2 (3 điểm)\nb) x", "2.b"),
        ("Bài 1\nÝ 2: x", "1.2"),
        ("Question 1\n(a)\n(i)\n(ii)\n(b) x", "1.b"),
        ("Câu 1\n1.\n2.\nCâu 2\n1. x", "2.1"),
        ("1.\n1)\n2)\n2.\n1) x", "2.1"),
        ("I. A\n1. b\na. c\nII. d\n1. e", "II.1"),
        ("1a) x\n2b) y", "2.b"),
        ("ĐỒ ÁN PHẦN II\n1. x", "II.1"),
        ("1\ta\tx = 1\t0,5\n\tb\ty = 2\t0,5", "1.b"),
        ("3\t\t\t2,0\n1\tx = 1\t0,5\n2\ty = 1\t0,5\n3\tz = 1\t0,5\n4\t\t\t2,0\n1\tu = 1\t0,5", "4.1"),
        ("1.p_max = 3\n2.5 m is the span\nb: width\n1\t0,8\t27", ""),
    ],
)
def test_headings_nest_as_a_reader_would_take_them(text, path):
    assert last_path(text) == path


@pytest.mark.parametrize(
    ("text", "expected"),
    [
        ("p = a/b\n  = 6/2\n  = 3 kPa", [["p", "a/b", "6/2", "3 kPa"]]),
        ("$p = a/b$ $= 3$ kPa", [["p", "a/b", "3 kPa"]]),
        ("p = a/b =\n3", [["p", "a/b", "3"]]),
        ("p =\nq = 3", [["p", ""], ["q", "3"]]),
        (r"$a = 1^\circ$ $b = 2$", [["a", r"1^\circ"], ["b", "2"]]),
        (r"$a = 1,5 \quad b = 2$", [["a", "1,5"], ["b", "2"]]),
        ("φ = 19,5° c = 17 kPa", [["φ", "19,5°"], ["c", "17 kPa"]]),
        (r"$\begin{cases} a = 1 \\ b = 2 \end{cases}$", [["a", "1"], ["b", "2"]]),
        (r"$\left\{\begin{array}{l} a = 1 \\ b = 2 \end{array}\right.$", [["a", "1"], ["b", "2"]]),
        ("Vậy độ lệch tâm e = 0,07 m nên p = 3.", [["e", "0,07 m"], ["p", "3"]]),
        ("do am w = 19% va he so rong e = 0,8", [["w", "19%"], ["e", "0,8"]]),
        ("M = 37 kN m at x = 2 m", [["M", "37 kN m"], ["x", "2 m"]]),
        ("- 1,2 R = 87", [["1,2 R", "87"]]),
        ("$e = 0,8$ $S = 60$", [["e", "0,8"], ["S", "60"]]),
        (r"$x = 5 \quad m = 3$", [["x", "5"], ["m", "3"]]),
        (r"$x = 5$ $\text{cm}$ and $y = 2$", [["x", r"5 \text{cm}"], ["y", "2"]]),
        ("A = 0,98,B = 4,93", [["A", "0,98"], ["B", "4,93"]]),
        ("so S = 36\nmm.", [["S", "36 mm"]]),
        ("M = 12 times 25 divided by 8 = 37.5", [["M", "12 times 25 divided by 8", "37.5"]]),
        ("$P_1^{''} = 2$", [["P_1^{''}", "2"]]),
        ("$M = 1 + {}$\n$\\displaystyle 2$\n$\\text{ } = 3$", [["M", r"1 + {} \displaystyle 2", "3"]]),
        (r"$M = (p_{\text{net}} + q_{\text{net}}) b$", [["M", r"(p_{\text{net}} + q_{\text{net}}) b"]]),
        ("M = 4,7 kN m = 470 kN cm", [["M", "4,7 kN m", "470 kN cm"]]),
        (r"$T = 20\,^\circ\text{C} = 293$", [["T", r"20\,^\circ\text{C}", "293"]]),
        ("U = 4 d = 1,2 m", [["U", "4 d", "1,2 m"]]),
    ],
)
def test_chains_are_joined_and_statements_are_cut_apart(text, expected):
    assert chains(text) == expected


def test_each_term_knows_its_own_line():
    assert [term.number for term in statements(passages("\np = a\n\n= 3"))[0].terms] == [2, 2, 4]
