import subprocess
import sys

import pytest

from grader.documents import read_document, word, word_package
from grader.errors import GraderError
from tests.documents.word_files import NAMESPACES, docx, math, paragraph, run

EQUATION = (
    f"<m:oMath><m:sSub><m:e>{math('p')}</m:e><m:sub>{math('1')}</m:sub></m:sSub>{math('=')}"
    f"<m:f><m:num>{math('30')}</m:num><m:den>{math('4')}</m:den></m:f>{math('=7,5')}</m:oMath>"
)
OLD_EQUATION = '<w:r><w:object><o:OLEObject Type="Embed" ProgID="Equation.DSMT4"/></w:object></w:r>'
CELL = "<w:tc>{}</w:tc>"
BOX = f"<w:txbxContent>{paragraph(run('in a box'))}</w:txbxContent>"


@pytest.fixture(scope="module")
def paper():
    changed = '<w:del w:id="1" w:author="a"><w:r><w:delText>12</w:delText></w:r></w:del>'
    changed += f'<w:ins w:id="2" w:author="a">{run("15")}</w:ins>'
    row = "".join(CELL.format(paragraph(run(text))) for text in ("z", "s"))
    boxed = (
        f'<w:r><mc:AlternateContent><mc:Choice Requires="wps"><w:drawing>{BOX}</w:drawing></mc:Choice>'
        f"<mc:Fallback><w:pict>{BOX}</w:pict></mc:Fallback></mc:AlternateContent></w:r>"
    )
    data = docx(
        paragraph(EQUATION),
        paragraph(run("R"), run("A", '<w:vertAlign w:val="subscript"/>'), run(" = "), changed),
        paragraph(
            run("M = "), run("40", "<w:strike/>"), run("37·10"), run("3", '<w:position w:val="8"/><w:sz w:val="19"/>')
        ),
        f"<w:tbl><w:tblGrid><w:gridCol/><w:gridCol/></w:tblGrid><w:tr>{row}</w:tr></w:tbl>",
        paragraph(run("q = "), OLD_EQUATION),
        paragraph("<w:r><w:drawing></w:drawing></w:r>"),
        paragraph(run("anchor"), boxed),
        paragraph(run("1.e"), "<w:r><w:tab/></w:r>", run("0,85")),
        parts=[("word/header1.xml", f"<w:hdr {NAMESPACES}>{paragraph(run('MSSV: 0231045'))}</w:hdr>")],
    )
    return read_document("a.docx", data)


def test_an_equation_becomes_latex(paper):
    assert paper.lines[0].text.replace(" ", "") == r"$p_{1}=\frac{30}{4}=7,5$"


def test_tracked_changes_are_accepted_struck_text_is_dropped_and_scripts_are_kept(paper):
    assert [line.text for line in paper.lines[1:3]] == ["R_{A} = 15", "M = 37·10^{3}"]


def test_paragraphs_and_rows_are_numbered_in_turn(paper):
    assert (paper.lines[3].number, paper.lines[3].cells) == (4, ("z", "s"))


def test_old_equations_and_pictures_are_noted_where_they_are(paper):
    assert [(hidden.number, hidden.kind) for hidden in paper.hidden] == [(5, "equation"), (6, "picture")]
    assert "a.docx:5" in paper.notes[0].text()


def test_a_text_box_is_read_once_and_the_page_header_comes_last(paper):
    assert [line.text for line in paper.lines[6:]] == ["anchor", "in a box", "1.e 0,85", "MSSV: 0231045"]


def refusal(data):
    with pytest.raises(GraderError) as raised:
        read_document("a.docx", data)
    return str(raised.value)


def test_a_document_that_names_another_file_is_refused(tmp_path):
    other = tmp_path / "other.txt"
    other.write_text("p = 1")
    prolog = f'<!DOCTYPE d [<!ENTITY x SYSTEM "{other.as_uri()}">]>'
    assert "damaged" in refusal(docx(paragraph(run("&x;")), prolog=prolog))


@pytest.mark.parametrize(
    ("data", "words"),
    [(b"not a zip", "damaged"), (b"\xd0\xcf\x11\xe0" + bytes(600), "old format"), (docx("<w:p"), "damaged")],
    ids=["no zip", "old format", "broken XML"],
)
def test_what_is_no_word_document_is_refused_by_name(data, words):
    assert words in refusal(data)


def test_the_unpacked_size_is_checked_before_unpacking(monkeypatch):
    monkeypatch.setattr(word_package, "TEXT_BYTES", 1000)
    assert "unpacks to more" in refusal(docx(paragraph(run("x" * 2000))))


def test_a_document_that_takes_too_long_is_set_aside(monkeypatch):
    def never_ends(command, **options):
        raise subprocess.TimeoutExpired(command, options["timeout"])

    monkeypatch.setattr(word, "_pandoc", lambda: "pandoc")
    monkeypatch.setattr(subprocess, "run", never_ends)
    assert "30 seconds" in refusal(docx())


def test_without_the_extra_the_message_says_how_to_install_it(monkeypatch):
    monkeypatch.setitem(sys.modules, "pypandoc", None)
    monkeypatch.setattr(word, "_pandoc", word._pandoc.__wrapped__)
    assert 'pip install "answer-key-grader[word]"' in refusal(docx())
