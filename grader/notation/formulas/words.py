"""Tells the words around a formula from the formula, in which a run of letters is a product of symbols."""

import re
from collections.abc import Iterable, Iterator
from dataclasses import dataclass

from grader.notation.arithmetic.functions import function_named
from grader.notation.formulas.reading import SUBJECT, symbol_scope
from grader.notation.formulas.unknown_functions import without_known_names
from grader.notation.names import LETTER, Scope
from grader.notation.responses.chain import links
from grader.notation.responses.prose import clauses, looks_like_word, senses_in
from grader.notation.responses.remarks import Surroundings, take_arrows
from grader.notation.tree import Span
from grader.notation.typography.source import Source, clean
from grader.notation.units.spelling import USUAL_UNITS
from grader.vocabulary.lists import listed

_TOKEN = re.compile(rf"[_^]\s*\{{[^{{}}]*\}}|[\\_]\w+|({LETTER}+)(?![\w']|\s*[_^])|[^\W_]+")
_BETWEEN_WORDS = re.compile(r"[\s,;:.!()\[\]]*")
_OPERAND_END = re.compile(r"[\w)\]}|!'°%](?=[\s,;:.(\[]*$)")
_ONE_SIGN = re.compile(r"\\[A-Za-z]+|-+>|.\ufe0f?", re.DOTALL)
_ARITHMETIC = re.compile(r"[=+*/^\\]")
_NAME_ENDS = re.compile(r"\s*(?:\([^()]*\)\s*)?[=≈]")


@dataclass(frozen=True, slots=True)
class WordedFormula:
    """A response, parted into its formula and its words."""

    formula: str
    """As typed, with spaces in place of the words before and after it."""
    around: Surroundings
    without_lookalikes: str
    """Also without what is both a word and a product of the expected symbols, as ``at`` may be."""


@dataclass(frozen=True, slots=True)
class _Letters:
    """A run of letters with nothing attached."""

    text: str
    start: int
    end: int
    is_word: bool
    is_product: bool
    """It can be made of the expected symbols and of functions."""

    @property
    def is_only_word(self) -> bool:
        return self.is_word and not self.is_product


def part_words(text: str, names: Iterable[str]) -> WordedFormula:
    """`names` are the canonical spellings of the expected symbols."""
    source, arrows = take_arrows(clean(text))
    runs = list(_runs(source, symbol_scope(tuple(names))))
    end = _end_of_formula(source, runs)
    pieces = links(Source(source.original, source.text[:end], source.upright))
    if not pieces:
        return WordedFormula(text, Surroundings(), text)
    statement = next((link for link in reversed(pieces) if link.sign in (";", ":", "⇒")), pieces[0])
    start = _start_of_formula(source, runs, statement.start, statement.end)
    # Where the words are all of the left side, its sign goes with them.
    start = next((link.start for link in pieces if link.sign == "=" and link.start == start + 1), start)
    # Working further up is described by its words, but a heading speaks of the answer.
    is_heading = statement.sign != "⇒" or not _ARITHMETIC.search(source.text, 0, statement.start)
    heading = _words(source, runs, 0 if is_heading else statement.start, start)
    name = next((run for run in runs if run.start == start and _NAME_ENDS.match(source.text, run.end)), None)
    inner = [run for run in runs if start <= run.start < pieces[-1].start and run.is_only_word]
    label = [run.text for run in inner if run is not name or _is_listed(run.text)]
    around = Surroundings(
        before=" ; ".join(filter(None, (heading, " ".join(label)))),
        after=" ; ".join(filter(None, (source.text[end:].strip(), *arrows.values()))),
    )
    spans = [(statement.start, start), (end, len(source.text)), *((at, at + 1) for at in arrows)]
    lookalikes = [(run.start, run.end) for run in runs if run.is_word and run.is_product and _stands_apart(source, run)]
    return WordedFormula(_blanked(text, spans), around, _blanked(text, spans + lookalikes))


def _runs(source: Source, scope: Scope) -> Iterator[_Letters]:
    for found in _TOKEN.finditer(source.text):
        if letters := found[1]:
            is_product = all(map(scope.exactly, without_known_names(letters, scope))) or bool(scope.loosely(letters))
            is_word = len(letters) > 1 and (looks_like_word(letters) or _is_listed(letters))
            is_word = is_word and not function_named(letters) and not _is_unit(source, found.start(), letters)
            yield _Letters(letters, found.start(), found.end(), is_word, is_product)


def _is_listed(word: str) -> bool:
    return any(phrase.role != "unknown" for clause in clauses(word, "after") for phrase in clause)


def _is_unit(source: Source, position: int, word: str) -> bool:
    """Among symbols, a unit is set upright or in brackets, unless it is an angle or a percentage."""
    units = USUAL_UNITS.meanings(word)
    if not units or senses_in(word):
        return False
    in_brackets = source.text[:position].rstrip()[-1:] in ("(", "[", "/")
    return bool(units[0].sort) or source.is_upright(position) or in_brackets


def _end_of_formula(source: Source, runs: list[_Letters]) -> int:
    """Where the words start that end the text. Among them may be a letter that is no expected symbol: "at A"."""
    text, end, position = source.text, len(source.text), len(source.text)
    for run in reversed(runs):
        if not _BETWEEN_WORDS.fullmatch(text, run.end, position) or (run.is_product and not run.is_word):
            break
        position = run.start
        operand = _OPERAND_END.search(text, max(run.start - 40, 0), run.start)
        if not run.is_only_word or operand is None or operand.end() == run.start:
            continue
        words = text[operand.end() :]
        is_set_off = len(words.strip()) > 2 or senses_in(words)
        is_argument = any(other.end == operand.end() and function_named(other.text) for other in runs)
        if is_set_off and not is_argument and words.count("(") == words.count(")"):
            end = operand.end()
    return end


def _start_of_formula(source: Source, runs: list[_Letters], start: int, end: int) -> int:
    """After "… is", and after the words that open a statement. One word alone before ``=`` is a name."""
    text = source.text[:end]
    subject = SUBJECT.match(text, start)
    position = first = subject.end() if subject else start
    for run in (run for run in runs if first <= run.start < end):
        if text[position : run.start].strip(" .,") or not run.is_only_word:
            break
        follows = text[run.end :].lstrip()[:1]
        is_name = position == start and not _is_listed(run.text) and _NAME_ENDS.match(source.text, run.end)
        if is_name or follows in ("*", "/", "+") or text[run.end : run.end + 1] not in (" ", ",", "."):
            break
        position = run.end
    return len(text) - len(text[position:].lstrip(" .," if position > start else " "))


def _words(source: Source, runs: list[_Letters], start: int, end: int) -> str:
    """Those of a stretch of prose, without its symbols and numbers."""
    is_prose = not _ARITHMETIC.search(source.text, start, end)
    within = (run for run in runs if start <= run.start < end and run.text.lower() not in listed("responses.naming"))
    return " ".join(run.text for run in within if run.is_only_word or (is_prose and len(run.text) > 1))


def _stands_apart(source: Source, run: _Letters) -> bool:
    before, after = source.text[: run.start].rstrip("("), source.text[run.end :].lstrip(").,:")
    return not before[-1:].strip() and not after[:1].strip()


def _blanked(text: str, spans: list[Span]) -> str:
    """Only what prints is taken out, so that LaTeX's braces still pair up."""
    source = clean(text)
    cells = list(source.original)
    for position in (position for start, end in spans for position in range(start, end)):
        if not source.text[position].isspace() and (sign := _ONE_SIGN.match(source.original, position)):
            cells[position : sign.end()] = " " * len(sign[0])
    blanked = "".join(cells)
    return text if blanked == source.original else re.sub(r"\(\s*\)", lambda empty: " " * len(empty[0]), blanked)
