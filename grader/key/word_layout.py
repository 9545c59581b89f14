"""Gives the document that pandoc made the look of a marking scheme: A4, ruled tables, formulas on the left."""

import re

from grader.notation.numbers.patterns import FRACTIONAL_NUMBER, with_commas
from grader.notation.numbers.rounding import DecimalMark

_PAGE = (
    '<w:sectPr><w:pgSz w:w="11906" w:h="16838"/><w:pgMar w:top="907" w:right="907" w:bottom="1020" w:left="907" '
    'w:header="454" w:footer="454" w:gutter="0"/></w:sectPr>'
)
_TEXT_WIDTH, _PANDOC_WIDTH = 11906 - 2 * 907, 7920
_CENTRED, _BOLD = '<w:jc w:val="center"/>', "<w:b/>"
_TIGHT = '<w:spacing w:before="40" w:after="40"/>'
_PARAGRAPHS = {
    "Normal": ("", ""),
    "Title": ('<w:spacing w:after="60"/>' + _CENTRED, _BOLD + '<w:sz w:val="32"/>'),
    "Subtitle": ('<w:spacing w:after="120"/>' + _CENTRED, '<w:sz w:val="26"/>'),
    "Note": (_TIGHT, '<w:i/><w:sz w:val="20"/>'),
    "Working": (_TIGHT, ""),
    "Compact": (_TIGHT, ""),
    "Formula": (_TIGHT + '<w:ind w:left="200"/>', ""),
    "Lead": (_TIGHT, _BOLD),
    "Label": (_TIGHT + _CENTRED, _BOLD),
    "Centred": (_TIGHT + _CENTRED, ""),
    "Value": ('<w:spacing w:before="20" w:after="20"/>' + _CENTRED, '<w:sz w:val="18"/>'),
    "Caption": ('<w:keepNext/><w:spacing w:before="200" w:after="80"/>' + _CENTRED, _BOLD),
}
_RULES = "".join(
    f'<w:{side} w:val="single" w:sz="4" w:space="0" w:color="808080"/>'
    for side in ("top", "left", "bottom", "right", "insideH", "insideV")
)
_TABLE = (
    '<w:style w:type="table" w:styleId="Table"><w:name w:val="Table"/>'
    f"<w:tblPr><w:tblBorders>{_RULES}</w:tblBorders>"
    '<w:tblCellMar><w:left w:w="70" w:type="dxa"/><w:right w:w="70" w:type="dxa"/></w:tblCellMar></w:tblPr>'
    '<w:tblStylePr w:type="firstRow"><w:tcPr><w:shd w:val="clear" w:color="auto" w:fill="DDE6F3"/></w:tcPr>'
    "</w:tblStylePr></w:style>"
)
_FONT = "".join(f' w:{script}="Times New Roman"' for script in ("ascii", "hAnsi", "eastAsia", "cs"))


def laid_out(part: str, content: bytes, decimal: DecimalMark) -> bytes:
    """The new content of one file inside the document, whose name is `part`."""
    if part == "word/styles.xml":
        return _styles(content.decode()).encode()
    return _document(content.decode(), decimal).encode() if part == "word/document.xml" else content


def _styles(original: str) -> str:
    language = re.search(r"<w:lang [^>]*/>", original)
    paragraphs = "".join(
        f'<w:style w:type="paragraph" w:default="{int(name == "Normal")}" w:styleId="{name}"><w:name w:val="{name}"/>'
        f"<w:qFormat/><w:pPr>{paragraph}</w:pPr><w:rPr>{letters}</w:rPr></w:style>"
        for name, (paragraph, letters) in _PARAGRAPHS.items()
    )
    return (
        '<?xml version="1.0" encoding="UTF-8"?>'
        '<w:styles xmlns:w="http://schemas.openxmlformats.org/wordprocessingml/2006/main">'
        f'<w:docDefaults><w:rPrDefault><w:rPr><w:rFonts{_FONT}/><w:sz w:val="22"/>{language[0] if language else ""}'
        f"</w:rPr></w:rPrDefault><w:pPrDefault/></w:docDefaults>{paragraphs}{_TABLE}</w:styles>"
    )


def _document(xml: str, decimal: DecimalMark) -> str:
    if decimal == "comma":
        # In one run with its digits, a comma is a decimal mark to Word, and no gap follows it.
        xml = re.sub(rf"<m:t>{FRACTIONAL_NUMBER}</m:t>", lambda run: with_commas(run[0]), xml)
    xml = re.sub(r'<m:jc m:val="center"\s*/>', '<m:jc m:val="left"/>', xml)
    xml = re.sub(r'(?<=<w:gridCol w:w=")\d+', lambda found: str(int(found[0]) * _TEXT_WIDTH // _PANDOC_WIDTH), xml)
    xml = re.sub(r"(<w:tblW [^>]*/>)(?!\s*<w:jc)", rf"\1{_CENTRED}", xml)
    return re.sub(r"<w:sectPr\s*/>|<w:sectPr>.*?</w:sectPr>", _PAGE, xml, flags=re.DOTALL)
