import pytest

from grader.documents import OBJECT, read_document
from grader.errors import GraderError


def read(suffix, text):
    return read_document(f"a.{suffix}", text.encode())


def rows(suffix, text):
    return [line.cells for line in read(suffix, text).lines]


def numbered(suffix, text):
    return [(line.number, line.text) for line in read(suffix, text).lines]


@pytest.mark.parametrize(
    ("suffix", "source", "text"),
    [
        ("txt", "x = a**2 + (b)**2", "x = a**2 + (b)**2"),
        ("txt", "a<b and c>d", "a<b and c>d"),
        ("txt", "|x| = |y|", "|x| = |y|"),
        ("txt", "σ<sub>v</sub> = 2 kN/m<sup>2</sup> &gt; 1", "σ_{v} = 2 kN/m^{2} > 1"),
        ("md", r"**p\_max** = 2*3*4 ~~25~~", "p_max = 2*3*4"),
        ("md", r"*so* \(a_1 * b_2 * c\)", "so $a_1 * b_2 * c$"),
        ("html", "<p>&gamma; = 18&nbsp;kN/m<sup>3</sup></p>", "γ = 18 kN/m^{3}"),
        ("html", "<p>p<R so x = 2</p>", "p<R so x = 2"),
        ("html", "<title>t</title><script>x = 1</script><style>p {}</style>x = <del>1</del>2", "x = 2"),
        ("html", r'<img class="equation_image" data-equation-content="x=\frac{1}{2}">', r"$x=\frac{1}{2}$"),
        ("html", '<script type="math/tex">x<2</script>', "$x<2$"),
        ("html", "<math><mfrac><msub><mi>p</mi><mn>1</mn></msub><mn>2</mn></mfrac></math>", r"$\frac{p_{1}}{2}$"),
        (
            "html",
            '<math><semantics><mi>y</mi><annotation encoding="application/x-tex">y_0</annotation></semantics></math>',
            "$y_0$",
        ),
        ("tex", r"w = 19,4\% % not 20", "w = 19,4%"),
        ("tex", r"\textbf{So} $x = 2$ \sout{3}", "So $x = 2$"),
        ("tex", r"\newcommand{\kn}[1]{#1\,\mathrm{kN}} $N = \kn{3}$", r"$N = 3\,\mathrm{kN}$"),
    ],
)
def test_markup_comes_off_and_mathematics_stays_latex(suffix, source, text):
    assert rows(suffix, source) == [(text,)]


@pytest.mark.parametrize(
    ("suffix", "source"),
    [
        ("txt", "z\ts\n1\t18"),
        ("tsv", "z\ts\r\n1\t18\r\n"),
        ("txt", "z    s\n1    18"),
        ("txt", "<table><tr><th>z</th><th>s</th></tr> <tr><td>1</td><td>18</td></tr></table>"),
        ("md", "| z | s |\n|---|--:|\n| 1 | 18 |"),
        ("md", "z | s\n--- | ---\n1 | 18"),
        ("html", "<table><tr><td>z<td>s<tr><td>1<td>18</table>"),
        ("tex", r"\begin{tabular}{|c|c|}\hline z & s \\ \hline 1 & 18 \\ \hline\end{tabular}"),
    ],
)
def test_a_table_keeps_its_cells_apart(suffix, source):
    lines = read(suffix, source).lines
    assert [line.cells for line in lines] == [("z", "s"), ("1", "18")]
    assert lines[0].table == lines[1].table > 0


def test_merged_cells_leave_the_others_in_their_columns():
    page = '<table><tr><td rowspan="2">a<td colspan="2">b<td>c<tr><td>d<td>e<td>f</table>'
    assert rows("html", page) == [("a", "b", "", "c"), ("", "d", "e", "f")]
    assert rows("tex", r"\begin{tabular}{ccc}\multicolumn{2}{c}{a} & b\end{tabular}") == [("a", "", "b")]


def test_a_break_inside_a_latex_cell_does_not_end_its_row():
    assert rows("tex", r"\begin{tabular}{cc}\makecell{z\\(m)} & s\end{tabular}") == [("z\n(m)", "s")]


def test_a_bar_in_a_formula_is_no_border_and_a_break_stays_in_its_cell():
    assert rows("md", "| a | $|x|$<br>b |") == [("a", "$|x|$\nb")]


def test_a_table_inside_a_cell_is_read_in_its_place():
    found = rows("txt", "1\tbefore <table><tr><td>z</td><td>s</td></tr></table> after\t0,5")
    assert found == [("1", "before"), ("z", "s"), ("", "after", "0,5")]


def test_lines_keep_the_numbers_that_they_have_in_the_file():
    assert numbered("md", "<!-- a\nb -->\n$$\nx = \\frac{1}\n{2} \\\\\n= 0.5\n$$\nend") == [
        (4, r"$x = \frac{1} {2}$"),
        (6, "$= 0.5$"),
        (8, "end"),
    ]
    assert numbered("html", "<html>\n<body>\n<p>\na\nb</p>\n<p>c<br>d") == [(4, "a b"), (6, "c"), (6, "d")]
    source = "\\title{T}\n\\usepackage{x}\n\\begin{document}\n\\begin{align}\nx &= 1 \\\\\n&= 2\n\\end{align}\nend"
    assert [number for number, _ in numbered("tex", source + "\n\\end{document}\nleft over")] == [1, 5, 6, 8]


def test_lists_and_sections_show_their_numbers():
    assert rows("html", '<ol start="2"><li><p>x</p><ol type="a"><li>y<li>z</ol></ol>') == [
        ("2. x",),
        ("a. y",),
        ("b. z",),
    ]
    source = r"\section{Beam}\begin{enumerate}[label=(\roman*)]\item x \item y\end{enumerate}\section*{End}"
    assert rows("tex", source) == [("1. Beam",), ("i. x",), ("ii. y",), ("End",)]


def test_a_hash_starts_a_comment_in_text_and_a_heading_in_markdown():
    assert [read(suffix, "# Câu 1").lines[0].style for suffix in ("txt", "md")] == ["comment", "heading"]


def test_input_is_noted_and_never_followed(tmp_path, monkeypatch):
    (tmp_path / "other.tex").write_text("x = 1")
    monkeypatch.chdir(tmp_path)
    document = read("tex", r"\input{other.tex}")
    assert [line.text for line in document.lines] == [OBJECT]
    assert [hidden.kind for hidden in document.hidden] == ["include"]


@pytest.mark.parametrize(
    ("suffix", "source"), [("md", "![](a.png)"), ("html", '<img src="a.png">'), ("tex", r"\includegraphics[w=1]{a}")]
)
def test_a_picture_is_noted(suffix, source):
    assert [(hidden.number, hidden.kind) for hidden in read(suffix, "\n" + source).hidden] == [(2, "picture")]


def test_a_macro_that_calls_itself_comes_to_an_end():
    assert rows("tex", "\\def\\a{\\a\\a}\\a\n\n$x = 1$")[-1] == ("$x = 1$",)


@pytest.mark.parametrize(
    ("name", "data", "words"),
    [
        ("a.rtf", b"x", "not a kind of document"),
        ("a.txt", bytes(range(1, 9)) * 50, "damaged"),
        ("a.txt", b"x\n" * 20_001, "20000 lines"),
        ("a.txt", b"x" * 500_001, "500000 characters"),
    ],
    ids=["format", "binary", "lines", "characters"],
)
def test_what_cannot_be_read_is_refused_by_name(name, data, words):
    with pytest.raises(GraderError, match=f"{name}.*{words}"):
        read_document(name, data)


def test_colour_codes_and_padding_copied_from_a_program_are_dropped():
    (line,) = read_document("a.txt", b"\x1b[32mthe eccentricity of the footing is e = 0,068 m\x1b[0m\x00\n").lines
    assert line.text == "the eccentricity of the footing is e = 0,068 m"
