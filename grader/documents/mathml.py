"""MathML -> LaTeX."""

from dataclasses import dataclass, field

_ACCENTS = {"¯": "bar", "‾": "bar", "―": "bar", "_": "bar", "\u0304": "bar", "\u0305": "bar", "^": "hat", "ˆ": "hat"}
_ACCENTS |= {"~": "tilde", "˜": "tilde", "→": "vec", "\u20d7": "vec", "˙": "dot", "¨": "ddot"}
_OPERATORS = str.maketrans(
    {"″": "''", "‴": "'''", "{": r"\{", "}": r"\}", "\u2061": " ", "\u2062": " ", "\u2063": " ", "∑": r"\sum "}
)
_SHAPES = {
    "mfrac": (2, r"\frac{{{0}}}{{{1}}}"),
    "mroot": (2, r"\sqrt[{1}]{{{0}}}"),
    "msub": (2, "{0}_{{{1}}}"),
    "munder": (2, "{0}_{{{1}}}"),
    "msup": (2, "{0}^{{{1}}}"),
    "mover": (2, "{0}^{{{1}}}"),
    "msubsup": (3, "{0}_{{{1}}}^{{{2}}}"),
    "munderover": (3, "{0}_{{{1}}}^{{{2}}}"),
}


@dataclass
class _MathElement:
    tag: str
    attributes: dict[str, str]
    text: list[str] = field(default_factory=list)
    children: list[str] = field(default_factory=list)


class MathReader:
    """Takes the events inside one ``math`` element. Each element is converted as it closes, so depth costs nothing."""

    def __init__(self) -> None:
        self._open = [_MathElement("math", {})]
        self._annotation = ""

    def start(self, tag: str, attributes: dict[str, str]) -> None:
        self._open.append(_MathElement(tag, attributes))

    def data(self, text: str) -> None:
        self._open[-1].text.append(text)

    def end(self) -> None:
        if len(self._open) == 1:
            return
        element = self._open.pop()
        if element.tag == "annotation" and element.attributes.get("encoding", "").lower().endswith("tex"):
            self._annotation = "".join(element.text).strip()
        self._open[-1].children.append(_convert(element))

    def latex(self) -> str:
        while len(self._open) > 1:
            self.end()
        return " ".join((self._annotation or _convert(self._open[0])).split())


def _convert(element: _MathElement) -> str:
    tag, children, text = element.tag, element.children, "".join(element.text).strip()
    if tag in ("annotation", "annotation-xml", "mphantom"):
        return ""
    if tag == "mtext":
        return rf"\text{{{''.join(element.text)}}}" if text else " "
    if tag == "mspace":
        return r" \\ " if element.attributes.get("linebreak") == "newline" else " "
    if tag == "mi" and len(text) > 1:
        return f" {text} "
    if tag == "mover" and len(children) == 2 and children[1] in _ACCENTS:
        return rf"\{_ACCENTS[children[1]]}{{{children[0]}}}"
    if tag in _SHAPES and len(children) == _SHAPES[tag][0]:
        return _SHAPES[tag][1].format(children[0].strip(), *children[1:])
    if tag == "msqrt":
        return rf"\sqrt{{{''.join(children)}}}"
    if tag == "mfenced":
        opening, closing = element.attributes.get("open", "("), element.attributes.get("close", ")")
        return opening.translate(_OPERATORS) + ", ".join(children) + closing.translate(_OPERATORS)
    if tag == "mtr":
        return " & ".join(children)
    if tag == "mtable":
        kind = "aligned" if any("=" in row for row in children) else "matrix"
        return rf"\begin{{{kind}}}" + r" \\ ".join(children) + rf"\end{{{kind}}}"
    return text.translate(_OPERATORS) + "".join(children)
