"""A key's statements, read as mathematics and gathered by question."""

import itertools
import re
from dataclasses import dataclass, field, replace

from grader.audit.alignment import align, factors
from grader.audit.pieces import Piece, PieceReader, name_of
from grader.notation.numbers.literals import RUN
from grader.notation.numbers.rounding import DecimalMark
from grader.notation.tree import names_in
from grader.working import Heading, Passage, WrittenChain

_SURE_COMMA = re.compile(r"\d+,(?:\d{1,2}|\d{4,})|0,\d+|\d{4,},\d+|.*\..*,.*|\d+,\d\d?\..*")
_SURE_POINT = re.compile(r"\d+\.(?:\d{1,2}|\d{4,})|0\.\d+|\d{4,}\.\d+|.*,\d{3}\..*")


@dataclass(frozen=True, slots=True, eq=False)
class Chain:
    """Pieces that are joined by signs of equality or inequality."""

    pieces: tuple[Piece, ...]
    statement: WrittenChain = field(repr=False)

    @property
    def passage(self) -> Passage:
        return self.statement.passage

    @property
    def sides(self) -> list[tuple[Piece, ...]]:
        """The runs of equal pieces, between its inequalities."""
        cuts = [index for index, piece in enumerate(self.pieces) if piece.sign != "="]
        return [self.pieces[start:end] for start, end in itertools.pairwise([*cuts, len(self.pieces)])]


def quote(pieces: tuple[Piece, ...], decimal: DecimalMark) -> str:
    """The pieces on one line, as a finding shows them."""
    return " ".join(
        f"{piece.sign if index else ''} {piece.shown(decimal)}".strip() for index, piece in enumerate(pieces)
    )


def decimal_mark(statements: list[WrittenChain], passages: list[Passage]) -> DecimalMark:
    """By the results that leave no doubt. Dots inside a calculation say less, since they may multiply."""
    results = [statement.terms[-1].text for statement in statements]
    working = [term.text for statement in statements for term in statement.terms[:-1]]
    for texts in (results, working, [passage.text for passage in passages]):
        if mark := mark_of_most(texts):
            return mark
    # Only such numbers as 50,752 are left. Thousands are more often round than thousandths are.
    return "comma" if any(re.fullmatch(r"\d+,\d\d[1-9]", run) for run in _runs(texts)) else "point"


def mark_of_most(texts: list[str]) -> DecimalMark | None:
    """The decimal mark of most of the numbers that leave no doubt. None for a tie."""
    runs = _runs(texts)
    commas, points = (sum(bool(sure.fullmatch(run)) for run in runs) for sure in (_SURE_COMMA, _SURE_POINT))
    return None if commas == points else "comma" if commas > points else "point"


def _runs(texts: list[str]) -> list[str]:
    return [run.replace("{", "").replace("}", "") for text in texts for run in RUN.findall(text)]


def defined_names(statements: list[WrittenChain]) -> set[str]:
    """The symbols that something is said to equal."""
    names = set()
    for statement in statements:
        for term, following in itertools.pairwise(statement.terms):
            if term.sign != "=" and following.sign == "=" and (name := name_of(term.text)):
                names.add(name)
    return names


def read_chain(statement: WrittenChain, reader: PieceReader) -> Chain:
    terms, pieces = statement.terms, []
    for index, term in enumerate(terms):
        last = index + 1 == len(terms) or terms[index + 1].sign != "="
        piece = reader.read(term.text, term.sign, term.number, last=last and term.sign == "=")
        ends_in_words = not piece.amounts and not (piece.formulas and _uses_known(piece, reader))
        if last and index and ends_in_words and not piece.name:
            piece = reader.value_before_words(piece)
        pieces.append(piece)
    for index, (piece, following) in enumerate(itertools.pairwise(pieces)):
        if index and piece.name and piece.name not in reader.names and re.fullmatch(r"[^\W\d_]{2,4}", piece.name):
            pieces[index] = _as_product(piece, following, reader)
        if piece.amounts and following.is_sum and (piece.amounts[0].written or piece.amounts[0].unit):
            # "0,1gl²" has no gigalitres in it, as the numbers that follow show.
            formulas, numbers = reader.formulas(piece.text), following.amounts[0]
            found = align(formulas[0], numbers.tree, lambda *_: None) if formulas and not numbers.written else None
            if found and found.bindings and found.cost < 1 and not numbers.unit:
                pieces[index] = replace(piece, formulas=formulas, amounts=())
        # "3,5m = 350cm" restates a length, even where m is also a symbol.
        if index and piece.formulas and not piece.name and following.is_value and following.amounts[0].unit:
            amounts = reader.amounts(piece.text)
            units = [amount.unit for amount in (*amounts[:1], following.amounts[0])]
            if amounts and amounts[0].digits and all(units) and len({unit and unit.dimension for unit in units}) == 1:
                pieces[index] = replace(piece, formulas=(), amounts=amounts)
    return Chain(tuple(pieces), statement)


def _as_product(piece: Piece, following: Piece, reader: PieceReader) -> Piece:
    """In ``F = ma``, the two letters are two symbols, if they have values or numbers are put in for them."""
    formulas = reader.formulas(piece.text)
    names = names_in(formulas[0]) if formulas else ()
    substituted = following.is_sum and len(factors(following.amounts[0].tree)) >= len(names)
    is_product = len(names) > 1 and (substituted or set(names) <= reader.names)
    return replace(piece, name=None, formulas=formulas) if is_product else piece


def _uses_known(piece: Piece, reader: PieceReader) -> bool:
    return all(name in reader.names for name in names_in(piece.formulas[0]))


def question_of(passage: Passage) -> Heading | None:
    """The heading under which symbols keep their meaning. Parts a, b and c share theirs."""
    worded = next((heading for heading in passage.path if heading.marker.kind == "question"), None)
    first = passage.path[0] if passage.path else None
    return worded or (first if first and first.marker.numbering not in "ai" else None)
