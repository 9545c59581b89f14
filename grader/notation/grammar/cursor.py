"""A position in a text being parsed, and the forks taken on the way there."""

import re
from collections.abc import Mapping
from dataclasses import dataclass, field

from grader.notation.errors import NotationError
from grader.notation.names import Scope
from grader.notation.numbers.literals import Convention
from grader.notation.responses.senses import SignConvention
from grader.notation.typography.source import Source
from grader.notation.units.model import Unit
from grader.notation.units.spelling import USUAL_UNITS, UnitSystem
from grader.wording import say

Fork = tuple[int, str]
"""A place where the text can be read in more than one way: its position, and the sort of doubt."""

_SPACE = re.compile(r"\s*")


@dataclass(frozen=True, slots=True)
class Context:
    """All that a text is read in the light of."""

    convention: Convention = field(default_factory=Convention)
    scope: Scope = field(default_factory=Scope)
    units: UnitSystem = USUAL_UNITS
    expected: Unit | None = None
    """The unit of the answer, which settles spellings such as ``T`` and ``15^0``."""
    signs: SignConvention = field(default_factory=SignConvention)
    """The senses that the answer's step declares."""
    currency: str = ""
    """The code of the answer's currency, if it is money."""
    symbols: frozenset[str] = frozenset()
    """The names that the answer's question declares. Beside these, the m of ``2.5*m`` is no metre."""


class Cursor:
    """The parser takes the likeliest way at every fork, unless `picks` says otherwise, and notes it in `forks`."""

    __slots__ = ("context", "forks", "last", "picks", "position", "source", "start", "text", "took_symbol_for_unit")

    def __init__(self, source: Source, context: Context, start: int, end: int, picks: Mapping[Fork, int]) -> None:
        self.source = source
        self.context = context
        self.text = source.text[:end]
        self.picks = picks
        self.forks: dict[Fork, int] = {}
        self.took_symbol_for_unit = False
        """The letters after a times sign were read as a unit, as in ``2.5*m``."""
        self.start = start
        self.last = self.position = start
        self.move(start)

    @property
    def reads_numbers(self) -> bool:
        """The text is a student's numeric response."""
        return self.context.scope.unknown == "refuse" and not self.context.convention.strict

    def move(self, position: int) -> None:
        """Everything before `position` has been read. `last` stays there; `position` goes on past any space."""
        self.last = position
        if self.text[position : position + 1].isspace():
            position = _SPACE.match(self.text, position).end()  # type: ignore[union-attr]
        self.position = position

    def peek(self) -> str:
        """The next character, or nothing at the end."""
        return self.text[self.position : self.position + 1]

    def sees(self, pattern: re.Pattern[str]) -> re.Match[str] | None:
        """The match of a pattern at the cursor, which does not move."""
        return pattern.match(self.text, self.position)

    def take(self, pattern: re.Pattern[str]) -> re.Match[str] | None:
        """As `sees`, but it moves past the match."""
        if found := pattern.match(self.text, self.position):
            self.move(found.end())
        return found

    def skip(self, literal: str) -> bool:
        """Moves past this text if it comes next, and says whether it did."""
        if found := self.text.startswith(literal, self.position):
            self.move(self.position + len(literal))
        return found

    def expect(self, literal: str) -> None:
        """As `skip`, but raises `NotationError` if it does not come next."""
        if not self.skip(literal):
            raise self.unexpected() if self.peek() else self.error("notation.unclosed", missing=literal)

    def choose(self, doubt: str, ways: int, position: int | None = None) -> int:
        """Which of so many ways to take at a fork, where 0 is the likeliest. A rubric's own text has no forks."""
        if ways < 2 or self.context.convention.strict:
            return 0
        fork = (self.position if position is None else position, doubt)
        self.forks[fork] = ways
        return min(self.picks.get(fork, 0), ways - 1)

    def error(self, key: str, **fields: object) -> NotationError:
        """An error with a catalogue entry, whose field ``text`` is what is left to read."""
        span = (self.position, len(self.text))
        return NotationError(say(key, text=self.source.quote(span), **fields), span)

    def unexpected(self) -> NotationError:
        return self.error("notation.unexpected" if self.peek() else "notation.unfinished")
