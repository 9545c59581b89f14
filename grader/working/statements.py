"""Cuts writing into statements: ``Vậy | p_max = formula = numbers = 165,9 kPa | nên đạt``. It needs no rubric."""

import re
from collections.abc import Iterable
from dataclasses import dataclass, field

from grader.notation.errors import NotationError
from grader.notation.responses.chain import INEQUALITIES, links
from grader.notation.responses.prose import is_plain_word
from grader.notation.typography.source import Source, clean
from grader.working.flows import Flow, flows
from grader.working.outline import Passage
from grader.working.tokens import Token, formula_numbers, is_remark, may_be_word, tokens

_RELATION = re.compile(r"[=≈<>≤≥≠]|\\(?:approx|simeq|cong|[lg]e|ne|[lg]t)")
_GAP = re.compile(r"\\q?quad|\\hspace|\\hfill")
_LAYOUT = re.compile(
    r"\\(?:begin|end)\s*\{(?:align(?:ed)?|equation|gather(?:ed)?|split|cases|eqnarray)\*?\}|\\q?quad|\$"
)
# Word and many writers set several equations as a one-column array, often behind a lone brace.
_STACK = re.compile(
    r"(?:(?:\\left\s*)?\\\{\s*)?"
    r"\\begin\{(array|matrix|aligned|gathered)\}(?:\{[lcr ]*\})?([^=]*=.*?)\\end\{\1\}(?:\s*\\right\s*\.)?"
)
_REST_OF_MARK = re.compile(r"\\(?:[A-Za-z]+|.)|(?:\{\s*\})?\^\s*(?:\{[^{}]*\}|\\[A-Za-z]+|.)|[=-]+>")
_WRAPPER = re.compile(r"\\(?:SI|qty|num|text|mathrm|operatorname)\{$")
_SIZER = re.compile(r"\\(?:left|right)(?![a-z])\.?")
_BULLETS = ("+", "-", "*")


@dataclass(frozen=True, slots=True)
class ChainTerm:
    sign: str
    """What joins it to the term before: ``=`` (also for ``≈``), an inequality, or nothing for the first."""
    text: str
    """As written, without dollar signs."""
    number: int
    """The line that it starts on."""


@dataclass(frozen=True, slots=True)
class WrittenChain:
    terms: tuple[ChainTerm, ...]
    """At least two."""
    passage: Passage = field(repr=False)
    """Where it starts."""
    lead: str = ""
    """The words before it, back to the statement before or the start of the paragraph."""
    tail: str = ""
    """The words after it, up to the next statement or the end of the paragraph."""


def statements(passages: Iterable[Passage]) -> list[WrittenChain]:
    return [statement for flow in flows(passages) for statement in flow_statements(flow)]


def flow_statements(flow: Flow) -> list[WrittenChain]:
    if not _RELATION.search(flow.text):
        return []
    try:
        source = clean(_STACK.sub(_unstacked, flow.text) if "\\begin" in flow.text else flow.text)
    except NotationError:
        return []
    return _Cutter(flow, source).cut()


def _unstacked(stack: re.Match[str]) -> str:
    return (" " * (stack.start(2) - stack.start()) + stack[2]).ljust(len(stack[0]))


class _Cutter:
    def __init__(self, flow: Flow, source: Source) -> None:
        self._flow, self._source = flow, source
        self._formulas = formula_numbers(source.original)
        self._chains: list[tuple[tuple[ChainTerm, ...], int, int]] = []
        self._terms: list[ChainTerm] = []
        self._start = self._end = 0

    def cut(self) -> list[WrittenChain]:
        pieces = links(self._source)
        for index, link in enumerate(pieces):
            opens = index + 1 < len(pieces) and _relates(pieces[index + 1].sign)
            found = tokens(self._source, self._formulas, link.start, link.end, opens=opens)
            if self._terms and _relates(link.sign):
                count = self._term_length(found, opens=opens)
                self._add(link.sign, found[:count], link.start)
                if count == len(found):
                    continue
                found = found[count:]
            self._close()
            if opens and found and (first := self._subject_start(found)) < len(found):
                self._start = found[first].start
                self._add("", found[first:], self._start)
        self._close()
        starts = [*(start for _, start, _ in self._chains), len(self._source.text)]
        ends = [0, *(end for _, _, end in self._chains)]
        words = [self._words(end, start) for end, start in zip(ends, starts, strict=True)]
        return [
            WrittenChain(terms, self._flow.passage_at(start), words[index], words[index + 1])
            for index, (terms, start, _) in enumerate(self._chains)
        ]

    def _add(self, sign: str, found: list[Token], position: int) -> None:
        start, self._end = (found[0].start, found[-1].end) if found else (position, position)
        text = self._written(start, self._end) if found else ""
        self._terms.append(ChainTerm(sign, text, self._flow.passage_at(start).number))

    def _close(self) -> None:
        if len(self._terms) > 1:
            self._chains.append((tuple(self._terms), self._start, self._end))
        self._terms = []

    def _words(self, start: int, end: int) -> str:
        return " ".join(self._source.text[start:end].split())

    def _written(self, start: int, end: int) -> str:
        """The original of a stretch of the cleaned text, where a command's meaning stands over its first letter."""
        original = self._source.original
        primes = len(text := self._source.text[start:end]) - len(text.rstrip("'"))
        if rest := _REST_OF_MARK.match(original, end - 1) or _REST_OF_MARK.match(original, end - max(primes, 1)):
            end = rest.end()
        if start and original[start - 1] == "\\" and original[start].isalpha():
            start -= 1
        if wrapper := _WRAPPER.search(original, max(start - 20, 0), start):
            start = wrapper.start()
        text = _LAYOUT.sub(" ", original[start:end])
        if "\\begin" not in text:
            text = text.replace("&", " ").replace("\\\\", " ")
        if text.count("\\right") != text.count("\\left"):
            text = _SIZER.sub("", text)
        return " ".join(_balanced(text).split())

    def _term_length(self, found: list[Token], *, opens: bool) -> int:
        """How many tokens belong to the chain that is open. The rest are words, or start the next statement."""
        first = next((index for index, token in enumerate(found) if token.sort != "word"), len(found))
        for index in range(first + 1, len(found)):
            token, before = found[index], found[index - 1]
            # A last word after a bare number may be its unit, which is for the marking to judge.
            if before.sort == "number" and token.sort == "word" and not opens and index == len(found) - 1:
                return index if is_plain_word(token.text.lower()) else len(found)
            if _is_prose(token, before) or (opens and self._starts_anew(found, index)):
                while index > 1 and found[index - 1].sort == "operator":
                    index -= 1
                return index
        return len(found) - (len(found) > 1 and found[-1].text in (".", ",", ":"))

    def _starts_anew(self, found: list[Token], index: int) -> bool:
        """Whether the next statement's left side starts here, with no word or punctuation to say so."""
        token, before = found[index], found[index - 1]
        # Word drops the space after a comma: "A = 0,98,B = 4,93".
        if token.text == "," and [each.sort for each in found[index + 1 :]] == ["symbol"]:
            return True
        bullet = token.text in _BULLETS
        rest = found[index + bullet :]
        if before.sort in ("operator", "function") or not rest or rest[0].sort == "operator":
            return False
        # In "$x = 5$ $m = 3$" the m is no metre: it is in the formula that holds the next sign.
        is_unit = token.sort == "unit" and (self._source.is_upright(token.start) or len(token.text) > 1)
        if is_unit or all(each.sort == "group" and each.text[0] != "[" for each in rest):
            return False
        if token.formula and token.formula != before.formula:
            holds_sign = "$" not in self._source.original[found[-1].end : found[-1].end + 2]
            if token.sort == "unit":
                return holds_sign and token.formula == found[-1].formula
            return len(rest) == 1 or (holds_sign and not bullet)
        if token.sort == "symbol" and self._source.is_upright(token.start) and before.sort == "unit":
            return False
        if _GAP.search(self._source.original, before.end, token.start):
            return True
        # "φ = 19,5° c = 17,7 kPa": after a number and its unit, a lone symbol is no factor.
        measured = index > 1 and before.sort in ("unit", "group") and found[index - 2].sort in ("number", "unit")
        broken = "\n" in self._source.text[before.end : token.start]
        plain = all(each.sort != "symbol" for each in found[:index])
        return (
            (measured or broken) and plain and [each.sort for each in rest] == ["symbol"] and token.start > before.end
        )

    def _subject_start(self, found: list[Token]) -> int:
        """Where the left side starts, in tokens that end at a sign."""
        index = len(found) - 1
        if found[index].sort == "stop":
            return len(found)
        while index and _joins(found, index):
            index -= 1
        while index < len(found) - 1 and found[index].text in (*_BULLETS, ".", ",", ":"):
            sign, after = found[index : index + 2]
            if sign.text == "-" and after.start == sign.end and after.sort == "number":
                break
            index += 1
        return index


def _is_prose(token: Token, before: Token) -> bool:
    if token.sort in ("word", "stop"):
        return True
    if token.sort == "group":
        return before.sort != "operator" and is_remark(token)
    # Past the end of the formula, only a unit that is the first one still belongs to the value.
    outside = before.formula > 0 == token.formula and before.sort != "operator"
    return outside and token.sort in ("symbol", "number")


def _joins(found: list[Token], index: int) -> bool:
    """Whether a token is part of the same expression as the one before it."""
    token, before = found[index], found[index - 1]
    attached = token.start == before.end
    if before.sort in ("word", "stop") or before.text in (",", ":"):
        return before.sort == "word" and token.sort == "group" and attached
    if "operator" in (token.sort, before.sort) or before.sort == "function":
        return not (before.text in _BULLETS and index > 1 and found[index - 2].sort in ("word", "stop"))
    if token.sort in ("unit", "group"):
        return attached or token.text[0] != "[" or token.formula == before.formula > 0
    if token.formula or before.formula:
        return token.formula == before.formula
    # "2 x" is a product, but "lớp 2 g" is not.
    return attached or not any(map(may_be_word, found[:index]))


def _relates(sign: str) -> bool:
    return sign == "=" or sign in INEQUALITIES


def _balanced(text: str) -> str:
    depth, kept = 0, []
    for piece in re.split(r"(\\[{}]|[{}])", text):
        if piece != "}" or depth:
            depth += (piece == "{") - (piece == "}")
            kept.append(piece)
    return "".join(kept) + "}" * depth
