import io
import json
import re
import sys
import zipfile
from html.parser import HTMLParser

import openpyxl
import pytest

from grader.errors import GraderError
from grader.key import excel, html, latex, markdown, pdf, word
from grader.key.building import build_key
from grader.typesetting import breaking, typst_source
from grader.typesetting.model import Math, SchemeRow, ValueTable
from tests.key import calculator
from tests.key.rubrics import FEATURES, FOUNDATION, SHIPPED, small, solved

MARKUP = '=1+1 <script>x</script> | **b** [l](u) \\input{f} #panic("p") ]) % & _ $\\input{f}$ `c` @r'


@pytest.fixture(scope="module")
def marked_up():
    """Markup of every format, in every field that is printed."""
    text = json.dumps(MARKUP)
    return small(
        f"a: {{value: 2, text: {text}, symbol: {text}}}, w: {{word: {text}}}",
        f"{{name: x, formula: t(a), text: {text}, symbol: {text}, points: 1}}",
        f"{{name: v, verdict: x > 1, holds: {text}}}",
        f"{{name: m, manual: [{text}]}}",
        top=f'title: {text}\ntables: {{t: {{text: {text}, data: "k | y\\n1 | 2\\n3 | 4"}}}}',
    )


def document(solution):
    pytest.importorskip("pypandoc")
    return zipfile.ZipFile(io.BytesIO(word.render(solution))).read("word/document.xml").decode()


def test_markdown_keeps_text_as_text(marked_up):
    key = markdown.render(marked_up)
    assert not re.search(r"<(?!br>)\S|\[l\]|(?<!\\)\\input|(?<!\\)`|\*\*b", key)
    assert {line.count("|") for line in key.splitlines() if line.startswith("|")} == {5, 3}


def test_html_keeps_text_as_text_and_needs_nothing_else(marked_up):
    tags, texts, parser = set(), [], HTMLParser()
    parser.handle_starttag = lambda tag, attributes: tags.update([tag, *dict(attributes)])
    parser.handle_data = texts.append
    parser.feed(html.render(marked_up))
    assert sum(MARKUP in text for text in texts) >= 8
    assert "math" in tags
    assert not tags & {"script", "src", "href", "link"}


def test_latex_keeps_text_as_text(marked_up):
    source = latex.render(marked_up)
    assert r"\input" not in source
    assert not re.search(r"(?<!\\)[%#]", source)


def test_typst_keeps_text_as_text(marked_up):
    assert pdf.render(marked_up).startswith(b"%PDF")  # `#panic` would stop it, if it were run.
    assert typst_source.text('a"#b\\') == '#"a\\"#b\\\\";'


def test_word_keeps_text_as_text(marked_up):
    xml = document(marked_up)
    assert "=1+1 &lt;script&gt;x&lt;/script&gt; | **b** [l](u) \\input{f}" in xml
    assert "hyperlink" not in xml


def test_excel_keeps_text_as_text(marked_up):
    book = openpyxl.load_workbook(io.BytesIO(excel.render(marked_up)))
    holding = [cell for sheet in book for row in sheet.iter_rows() for cell in row if "script" in str(cell.value)]
    assert len(holding) >= 5
    assert {cell.data_type for cell in holding} == {"s"}


def test_word_has_equations_whose_decimal_commas_stay_inside_their_numbers():
    xml = document(solved(FOUNDATION))
    assert "<m:t>165,7</m:t>" in xml
    assert "<m:f>" in xml
    assert "\\" not in xml  # Pandoc leaves a formula that it cannot read as LaTeX.


def test_word_can_set_every_kind_of_formula():
    assert "\\frac" not in document(solved(FEATURES))


def test_without_the_word_extra_the_install_command_is_named(monkeypatch):
    monkeypatch.setitem(sys.modules, "pypandoc", None)
    with pytest.raises(GraderError, match=r'pip install "answer-key-grader\[word\]"'):
        word.render(solved(FOUNDATION))


def test_html_has_no_gap_after_a_decimal_comma():
    assert "<mn>165,7</mn>" in html.render(solved(FOUNDATION))


def test_a_pdf_can_set_every_kind_of_formula_and_is_the_same_each_time():
    assert pdf.render(solved(FEATURES)) == pdf.render(solved(FEATURES))


@pytest.mark.parametrize("path", [*SHIPPED, FEATURES], ids=lambda path: path.stem)
def test_every_formula_and_table_fits_the_page(path):
    key = build_key(solved(path))
    pieces = [piece for row in key.body if isinstance(row, SchemeRow) for line in row.lines for piece in line.run]
    rows = [row for piece in pieces if isinstance(piece, Math) for row in piece.rows]
    assert [row for row in rows if breaking.width(row) > breaking.FORMULA_WIDTH + 3] == []
    grids = [grid for grid in (*key.body, *key.lookups) if isinstance(grid, ValueTable)]
    assert all(sum(breaking.column_widths(grid)) <= breaking.GRID_WIDTH for grid in grids)


@pytest.mark.parametrize(
    "formula",
    ["a - ({0})", "a / ({0})", "({0}) / (a + 1) * a", "sqrt({0})", "({0})^2", "-({0})", "max(a; {0})", "abs({0}) - a"],
)
def test_a_formula_broken_over_rows_still_says_the_same(formula):
    terms = " + ".join(f"a * {n}.125" for n in range(1, 12))
    solution = small("a: 1.75", f"{{name: x, formula: '{formula.format(terms)}'}}")
    (math,) = build_key(solution).body[-1].lines[0].run
    numbers = re.split(r" (?:=|\\approx) ", " ".join(math.rows))[2].replace("{}", "").replace(r"\,/", " /")
    numbers = re.sub(r"\\Big([(|])", r"\\left\1", re.sub(r"\\Big(\)|\|(?= -))", r"\\right\1", numbers))
    assert len(math.rows) > 2
    assert calculator.read(numbers).value == pytest.approx(solution.values["1.x"])


def test_a_wide_table_is_split_and_keeps_its_first_column():
    grid = ValueTable(tuple((f"c{n}",) for n in range(30)), (tuple(f"{n}000.125" for n in range(30)),))
    parts = breaking.narrow_grids(grid)
    assert {part.rows[0][0] for part in parts} == {"0000.125"}
    assert [cell for part in parts for cell in part.rows[0][1:]] == list(grid.rows[0][1:])
    assert len(parts) > 1
