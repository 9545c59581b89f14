"""Free text -> leftovers. Unless its words are known to be harmless, it may change how answers are to be read."""

import re
from collections.abc import Iterable, Iterator, Mapping, Sequence
from dataclasses import dataclass, replace
from itertools import pairwise

from grader.intake.leftovers.attachments import split_attachments
from grader.intake.leftovers.known_words import is_harmless, is_title, mentions
from grader.intake.leftovers.loose_text import QUALIFIERS, LooseReader, LooseText, label_and_value, senses_in
from grader.intake.worked.values import is_literal
from grader.marking.questions import ClassQuestion
from grader.marking.submission import Leftover, Response
from grader.rubric.model import Step
from grader.vocabulary.folding import squashed, tidy
from grader.vocabulary.heading_words import is_word_for, speaks_of
from grader.wording import say

_CLAUSE_END = re.compile(r"[;\n]|[,.!] | [-–] ")
_PIECES = re.compile(r"[\s:,()\[\]]+")


@dataclass(frozen=True, slots=True)
class RemarkClause:
    """A clause of free text that is not known to be harmless."""

    loose: LooseText
    units: tuple[tuple[str, str], ...]
    """Each step that it may give a unit to, with that unit."""
    steps: tuple[str, ...]
    """The steps that it speaks of in some other way."""
    only_units: bool


def clauses_in(reader: LooseReader, loose: LooseText, *, among_titles: bool = False) -> Iterator[RemarkClause]:
    """With `among_titles`, what reads as a title is harmless too, unless it speaks of units, signs or corrections."""
    rubric = reader.targets.rubric
    numbers = [at for step in rubric.marked_steps for at in _addresses(step) if reader.takes_numbers(at)]
    for whole in map(tidy, _CLAUSE_END.split(split_attachments(loose.text[:2000])[0])):
        label, _, rest = whole.partition(":")
        text = rest.strip() if is_word_for(label, "remark") else whole
        pieces = [piece for piece in _PIECES.split(text.rstrip(".")) if piece]
        # After a number, a unit is that number's own.
        free = [piece for before, piece in zip(["", *pieces], pieces, strict=False) if not before[-1:].isdigit()]
        units = [piece for piece in free if any(reader.fits_unit(piece, at) for at in numbers)]
        # The "in" of "in cm" is no inch, and the "m" of "m in kg" no metre.
        units = [unit for unit in units if not reader.targets.is_name(unit) and (unit != "in" or unit == pieces[-1])]
        named = _steps_spoken_of(reader, [piece for piece in pieces if piece not in units])
        within = [at for at in numbers if not named or at in named or at.partition("[")[0] in named]
        if (senses_in(text) and not is_harmless(text)) or mentions(text, "class_tables.signs"):
            reversed_ = reader.steps_with_sense(text, within)
        else:
            reversed_ = within if any(reader.kind_of(piece) == "scale" for piece in pieces) else []
        is_plain = not units and not reversed_
        titled = among_titles and text == whole and not speaks_of(label, "correction")
        if is_plain and titled and (is_title(text) or squashed(text) in squashed(rubric.title)):
            continue
        if is_plain and not named and (is_harmless(text) or is_word_for(text, "correction")):
            continue
        symbol, value = label_and_value(text)
        if reader.values.is_given(value, reader.targets.inputs_named(symbol) if symbol else ()):
            continue
        given = tuple((at, unit) for unit in units for at in within if reader.fits_unit(unit, at))
        only_units = bool(given) and not reversed_ and is_harmless(_apart_from(reader, pieces, units, named))
        yield RemarkClause(replace(loose, text=text), given, tuple(reversed_ or (() if given else named)), only_units)


def _addresses(step: Step) -> list[str]:
    """Every address at which a response to the step may stand."""
    parts = (*(column.address for column in step.columns), *(item.address for item in step.items))
    return list(dict.fromkeys((step.address, *parts)))


def _steps_spoken_of(reader: LooseReader, pieces: Sequence[str]) -> tuple[str, ...]:
    """By their names, or as in ``câu 2``."""
    targets = reader.targets
    pairs = (targets.find(f"{word} {number}") for word, number in pairwise(pieces) if number[0].isdigit())
    named = reader.steps_named_in(" ".join(pieces))
    return named or tuple(at for target in pairs if target.question for at in target.steps_in(targets.rubric))


def _apart_from(reader: LooseReader, pieces: Sequence[str], units: Sequence[str], named: Sequence[str]) -> str:
    """The words that are not these units, the steps' own, or a word for a correction."""
    own = {squashed(word) for at in named for word in reader.targets.names[at].text.split()}
    others = (piece for piece in pieces if piece not in units and squashed(piece) not in own)
    return " ".join(
        piece for piece in others if not reader.steps_named_in(piece) and not is_word_for(piece, "correction")
    )


def remark_leftovers(
    reader: LooseReader,
    clauses: Iterable[RemarkClause],
    responses: Mapping[str, Response],
    question: ClassQuestion | None = None,
) -> Iterator[Leftover]:
    """What the clauses may mean for one paper. `question` asks the class about those that give more than units."""
    for clause in clauses:
        loose = clause.loose
        for address, unit in clause.units:
            yield from reader.noted_on(replace(loose, text=unit), address, responses)
        if question and clause.only_units:
            continue
        why = say("leftovers.remark", text=loose.text[:120], place=loose.place)
        remark = replace(loose.as_leftover(), why=why, question=question, standing="remark")
        yield remark
        value = label_and_value(loose.text)[1]
        if steps := tuple(at for at in clause.steps if not reader.repeats(value, at, responses)):
            yield replace(remark, steps=steps, standing="caveat")


def own_remark(
    reader: LooseReader,
    loose: LooseText,
    beside: Iterable[str],
    responses: Mapping[str, Response],
    *,
    among_titles: bool = False,
) -> Iterator[Leftover]:
    """All that a remark on one student's paper may be. `beside` is as for `LooseReader.in_passing`."""
    found = list(reader.in_passing(loose, beside, responses))
    yield from found
    label, value = label_and_value(loose.text)
    is_rival = any(leftover.standing == "rival" for leftover in found)
    is_plain = len(value.split()) < 3 and (is_literal(value) or reader.kind_of(value) in QUALIFIERS)
    if not (is_plain and (not label or (is_rival and is_harmless(_apart_from(reader, label.split(), (), ()))))):
        yield from remark_leftovers(reader, clauses_in(reader, loose, among_titles=among_titles), responses)
