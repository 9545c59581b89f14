"""What a heading says of its column, where that is something other than an answer."""

import re
from collections.abc import Callable, Iterable, Mapping, Sequence
from dataclasses import dataclass
from functools import cache, cached_property, lru_cache
from typing import Literal, get_args

from grader.spreadsheets.model import Row
from grader.vocabulary.folding import squashed, words
from grader.vocabulary.heading_words import fits_template, has_phrase, is_phrase
from grader.vocabulary.lists import listed

ColumnRole = Literal[
    "id",
    "other_id",
    "name",
    "family",
    "middle",
    "given",
    "group",
    "variant",
    "email",
    "username",
    "account",
    "time",
    "started",
    "attempt",
    "state",
    "ignore",
]
"""Each is a list in ``headings.toml``. An `account` is an LMS's own number for a student."""

Roles = Mapping[ColumnRole, Sequence[int]]
"""The columns that have each role, from 0."""

IDENTIFYING: frozenset[ColumnRole] = frozenset({"id", "other_id", "name", "given", "email", "username", "account"})

_REMARK = re.compile(r"\(.*\)|\[.*\]")
_ASKED: tuple[ColumnRole, ...] = ("id", "name")
_LONGEST = 80


@dataclass(frozen=True, slots=True)
class TableDialect:
    """How one program writes its tables of students."""

    name: str
    """Its headings are in the vocabulary's file of this name, and its accounts are identifiers of this kind."""
    own_columns: Callable[[Mapping[int, str], Sequence[Row], Roles], Mapping[int, ColumnRole]] = lambda *_: {}
    """From a table's headings, rows and roles: the roles that no heading tells alone. Empty for another's table."""
    account_number: Callable[[str], str] = lambda text: text
    """From the text of a cell in its column of accounts."""


class KnownHeadings:
    """The headings of any class list, together with those of the programs that write such tables."""

    def __init__(self, dialects: Iterable[TableDialect]) -> None:
        self.dialects = tuple(dialects)
        self.listed = cache(self._listed)
        self.role_of = lru_cache(maxsize=4096)(self._role_of)

    def _listed(self, name: str) -> tuple[str, ...]:
        """The phrases of the lists with this name, in ``headings.toml`` and in each dialect's file."""
        topics = ("headings", *(dialect.name for dialect in self.dialects))
        return tuple(phrase for topic in topics for phrase in listed(f"{topic}.{name}"))

    def _role_of(self, heading: str) -> ColumnRole | None:
        """Also of a heading that asks in a sentence, as a form does."""
        if heading == "#" or self._is_marking(heading):
            return "ignore"
        if len(heading) > _LONGEST:
            return None
        if role := self.label_role(heading):
            return role
        # "Họ và tên: Mai" is a label with its value.
        if heading.partition(":")[2].strip() and self.label_role(heading.partition(":")[0]):
            return None
        sentence = " ".join(words(_REMARK.sub("", heading)))
        if any(character.isdigit() for character in sentence.lstrip("0123456789")):
            return None
        return next((role for role in _ASKED if has_phrase(sentence, self.listed(f"asks_{role}"))), None)

    def label_role(self, label: str) -> ColumnRole | None:
        """The role, only where the whole text is the label, with at most a remark in brackets."""
        # A symbol such as I_D or d_e must not pass for "ID" or "Đề".
        if len(label) > _LONGEST or re.match(r"\$?\w_", label):
            return None
        return self._roles.get(squashed(label)) or self._roles.get(squashed(_REMARK.sub("", label)))

    def is_quiz_marking(self, heading: str) -> bool:
        """Whether a quiz heads its own marking so. Such a column may hold the right answer, but never the student's."""
        return self._is_marking(heading) or is_phrase(heading, self.listed("figures"))

    def _is_marking(self, heading: str) -> bool:
        return fits_template(re.sub(" ?/ ?", "/", heading), self.listed("marking"))

    @cached_property
    def _roles(self) -> Mapping[str, ColumnRole]:
        roles = {squashed(heading): role for role in get_args(ColumnRole) for heading in self.listed(role)}
        return roles | dict.fromkeys(map(squashed, self.listed("figures")), "ignore")
