import codecs
import unicodedata

import pytest

from grader.files.decoding import decode, is_text

PAPER = "Nguyễn Thị Hường\nCâu 1: độ lệch tâm = 6,8 cm²\n"


@pytest.mark.parametrize("encoding", ["utf-8", "utf-8-sig", "utf-16", "utf-16-le", "utf-16-be", "utf-32"])
@pytest.mark.parametrize("form", ["NFC", "NFD"])
@pytest.mark.parametrize("line_end", ["\n", "\r\n", "\r"])
def test_every_unicode_way_of_saving_gives_the_same_text(encoding, form, line_end):
    assert decode(unicodedata.normalize(form, PAPER).replace("\n", line_end).encode(encoding)) == PAPER


@pytest.mark.parametrize(
    ("data", "text"),
    [
        (b"Nguy\xea\xden Thi\xf2 H\xfd\xf5\xccng", "Nguyễn Thị Hường"),
        (b"1c = \xf0a\xf2t", "1c = đạt"),
        (b"\xd0\xea\xcc s\xf4\xec 4", "Đề số 4"),
        (b"V\xe3n", "Văn"),
    ],
)
def test_the_vietnamese_code_page_is_recognised_from_a_few_words(data, text):
    assert decode(data) == text


@pytest.mark.parametrize(
    ("text", "encoding"),
    [
        ("A = 4,95 cm², 15°, 3 µm, 2×3 m³", "cp1252"),
        ("João Gonçalves; São Paulo; Müller", "cp1252"),
        ("Иванов Сергей Петрович, давление под подошвой фундамента", "cp1251"),
    ],
)
def test_other_code_pages_are_not_taken_for_vietnamese(text, encoding):
    assert decode(text.encode(encoding)) == text


def test_one_stray_line_does_not_spoil_a_utf8_file():
    assert decode(PAPER.encode() + b"phi = 15\xb0\n") == PAPER + "phi = 15°\n"


def test_one_stray_byte_does_not_spoil_its_line():
    assert decode(PAPER.encode() + "φ = 15".encode() + b"\xb0") == PAPER + "φ = 15°"


def test_a_mark_left_by_joining_files_and_a_dos_end_of_file_are_dropped():
    assert decode(codecs.BOM_UTF8 + b"a\n" + codecs.BOM_UTF8 + b"b\n\x1a") == "a\nb\n"


@pytest.mark.parametrize("data", [bytes(range(256)) * 4, bytes(100), b"\x89PNG\r\n\x1a\n\0\0\0\rIHDR\0\0\0\x01"])
def test_binary_data_is_not_text(data):
    assert not is_text(decode(data))
    assert is_text(PAPER)
