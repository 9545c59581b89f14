"""A .docx file -> a small one that holds its text alone, which is all that pandoc is given."""

import html
import io
import re
import zipfile
from collections.abc import Iterator

from grader.errors import GraderError
from grader.files import limits
from grader.files.font_encodings import encoding_of_font, is_capitals_font
from grader.files.unpacking import OLD_OFFICE, ZIP_ERRORS, unpack
from grader.spreadsheets.model import Aside, AsideKind
from grader.wording import say

TEXT_BYTES = 24 * limits.MEGABYTE
"""Unpacked, without pictures."""
MAX_PARTS = 5_000

PICTURE, EQUATION = "\U000f0001", "\U000f0002"
"""Left in the text where each was."""

_MAIN = re.compile(r"word/document\d*\.xml")
_KEPT = re.compile(r"word/(?:document\d*|styles|numbering|(?:header|footer)\d*|comments|footnotes|endnotes)\.xml")
_ASIDES: dict[str, AsideKind] = {"comments": "comment", "footnotes": "footnote", "endnotes": "footnote"}
_FONT = re.compile(r'<w:rFonts [^<>]*?w:(?:hAnsi|ascii)="([^"]*)"')
_RUN_TEXT = re.compile(r"(<w:t(?: [^<>]*)?>)([^<&\d=]*)(?=<)")
_FRAME = re.compile(r"<(/?)(w:drawing|w:pict|w:object|mc:Fallback)\b[^<>]*?(/?)>")
_BOX = re.compile(r"</?w:txbxContent\b[^<>]*>")
# A few characters only: a whole phrase is shifted to line it up with a picture, not to make it a script.
_SHIFTED_TEXT = re.compile(
    r'<w:position w:val="(-?)[1-9][^<>]*>'
    r"(?=(?:<(?!/?w:r[ >]|w:vertAlign)[^<>]*>){0,30}?<w:t(?: [^<>]*)?>[^\s=<]{1,6}<)"
)
_RELATIONS = (
    '<Relationships xmlns="http://schemas.openxmlformats.org/package/2006/relationships"><Relationship Id="r1" '
    'Type="http://schemas.openxmlformats.org/officeDocument/2006/relationships/officeDocument" '
    'Target="word/document.xml"/></Relationships>'
)


def text_package(name: str, parts: dict[str, str]) -> bytes:
    """A .docx made of `parts`, in which marks stand for pictures and embedded equations."""
    main = _main(parts)
    # Word never writes a DOCTYPE, and one can name other files or swell without end.
    if not main or any("<!DOCTYPE" in text or "<!ENTITY" in text for text in parts.values()):
        raise GraderError(say("intake.damaged", file=name))
    # pandoc would pass over a document that is embedded whole.
    main = re.sub(r"<w:altChunk\b[^<>]*/>", f"<w:p><w:r><w:t>{PICTURE}</w:t></w:r></w:p>", main)
    if ".Vn" in main:
        main = "</w:r>".join(map(_in_capitals, main.split("</w:r>")))
    packed = io.BytesIO()
    with zipfile.ZipFile(packed, "w") as archive:
        archive.writestr("_rels/.rels", _RELATIONS)
        archive.writestr(
            "word/document.xml", _without_frames(_SHIFTED_TEXT.sub(_with_script, _with_headers(main, parts)))
        )
        for part in parts.keys() & {"word/styles.xml", "word/numbering.xml"}:
            archive.writestr(part, parts[part])
    return packed.getvalue()


def word_asides(name: str, parts: dict[str, str]) -> Iterator[Aside]:
    """Comments and notes; and of a page's margins, whatever gives a value and has not been added to the text."""
    for part, xml in sorted(parts.items()):
        stem = part.removeprefix("word/").removesuffix(".xml").rstrip("0123456789")
        if stem in _ASIDES:
            texts = _paragraphs(xml)
            if "<pic:pic" in xml or "<w:object" in xml:
                yield Aside("picture", name)
        elif stem == "header":
            texts = [text for text in _paragraphs(xml) if "=" in text and ":" not in text]
        else:
            texts = [text for text in _paragraphs(xml) if "=" in text] if stem == "footer" else []
        yield from (Aside(_ASIDES.get(stem, "margin"), name, html.unescape(text)) for text in texts if text.strip())


def encoded_font(parts: dict[str, str]) -> str:
    """A font of TCVN3 or VNI that the text names. A style's font says little, since many styles go unused."""
    fonts = (font for font in _FONT.findall(_main(parts)) if encoding_of_font(font))
    return next(fonts, "").removesuffix("H")


def _main(parts: dict[str, str]) -> str:
    return next((text for part, text in parts.items() if _MAIN.fullmatch(part)), "")


def _in_capitals(run: str) -> str:
    """Words in a font that shows only capitals get them here, where the font is still known."""
    if not any(map(is_capitals_font, _FONT.findall(run.rpartition("<w:rPr>")[2]))):
        return run
    return _RUN_TEXT.sub(lambda text: text[0] if text[2].isascii() else text[1] + _ascii_upper(text[2]), run)


def _ascii_upper(text: str) -> str:
    return text.encode().upper().decode()


def _paragraphs(xml: str) -> list[str]:
    """The words of each, still escaped."""
    spaced = xml.replace("<w:tab/>", "<w:t> ").replace("<w:softHyphen/>", "<w:t>\xad")
    return ["".join(re.findall(r"<[wm]:t(?: [^<>]*)?>([^<]*)", paragraph)) for paragraph in spaced.split("</w:p>")]


def word_parts(name: str, data: bytes) -> dict[str, str]:
    """By path, the XML of the parts that hold text or say how it is numbered."""
    if data.startswith(OLD_OFFICE):
        raise GraderError(say("documents.save_as_docx", file=name))
    try:
        archive = zipfile.ZipFile(io.BytesIO(data))
    except ZIP_ERRORS as error:
        raise GraderError(say("intake.damaged", file=name)) from error
    with archive:
        entries = [entry for entry in archive.infolist() if _KEPT.fullmatch(entry.filename)]
        if len(archive.infolist()) > MAX_PARTS:
            raise GraderError(say("documents.too_many_parts", file=name, limit=MAX_PARTS))
        limits.check_unpacked_size(name, entries, TEXT_BYTES)
        return {entry.filename: unpack(archive, entry, name).decode("utf-8-sig", "replace") for entry in entries}


def _with_headers(main: str, parts: dict[str, str]) -> str:
    """A name and an ID are often in the page header. Its words go last, so that paragraphs keep their numbers."""
    paragraphs = [words for part, xml in sorted(parts.items()) if "header" in part for words in _paragraphs(xml)]
    added = "".join(f"<w:p><w:r><w:t>{words}</w:t></w:r></w:p>" for words in paragraphs if ":" in words)
    return main.replace("</w:body>", added + "</w:body>", 1)


def _with_script(shift: re.Match[str]) -> str:
    """Text that is raised by some points looks like a superscript, but pandoc would read 10³ as 103."""
    return f'<w:vertAlign w:val="{"subscript" if shift[1] else "superscript"}"/>'


def _without_frames(xml: str) -> str:
    """Pictures and embedded objects become marks, and a text box's paragraphs follow the one that anchors it."""
    pieces: list[str] = []
    boxes: list[str] = []
    depth = position = start = 0
    for tag in _FRAME.finditer(xml):
        if tag[3] or (tag[1] and not depth):
            continue
        if not depth:
            pieces.append(_with_boxes(xml[position : tag.start()], boxes))
            position = start = tag.start()
        depth += -1 if tag[1] else 1
        if not depth:
            position = tag.end()
            if tag[2] != "mc:Fallback":
                pieces.append(_stand_in(xml[start:position], boxes))
    text = "".join([*pieces, _with_boxes(xml[position:], boxes)])
    return re.sub(r"</?mc:(?:AlternateContent|Choice)\b[^<>]*>", "", text)


def _stand_in(frame: str, boxes: list[str]) -> str:
    inside = _BOX.split(frame)[1::2]
    boxes.extend(box if not _FRAME.search(box) else _without_frames(box) for box in inside)
    if inside and "<pic:pic" not in frame:
        return ""
    return f"<w:t>{EQUATION if re.search('ProgID=.(?:Equation|MathType)', frame) else PICTURE}</w:t>"


def _with_boxes(xml: str, boxes: list[str]) -> str:
    if not boxes or "</w:p>" not in xml:
        return xml
    xml = xml.replace("</w:p>", "</w:p>" + "".join(boxes), 1)
    boxes.clear()
    return xml
