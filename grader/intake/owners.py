"""Papers -> the students they belong to. Where the evidence disagrees or falls short, nobody is picked."""

import re
from collections.abc import Iterator, Sequence
from dataclasses import dataclass, field, replace

from grader.intake.folders.file_names import is_student_number
from grader.intake.papers import OwnerClaim, Paper
from grader.roster import Person, Roster
from grader.vocabulary.folding import loose_id
from grader.wording import Message, say


@dataclass(frozen=True, slots=True)
class Owner:
    """The student whom a paper is graded as, and how sure that is."""

    person: Person
    listed: bool = False
    """On the roster."""
    vouched: bool = False
    """The roster gives this student the very account or address that the paper came from."""
    by_name: bool = False
    problem: Message | None = None
    disputed: bool = False
    """The paper may be someone else's, so none of its marks can stand."""
    others: tuple[Person, ...] = ()
    """Students on the roster whose paper it may be."""
    off_roster: bool = False
    """There is a roster, and nobody on it fits."""


@dataclass(frozen=True, slots=True)
class _Evidence:
    text: str
    people: tuple[Person, ...]
    is_name: bool = False


@dataclass
class _Account:
    """The papers of one LMS account, or else one paper."""

    papers: list[Paper] = field(default_factory=list)

    @property
    def claim(self) -> OwnerClaim:
        return self.papers[0].claim

    @property
    def place(self) -> str:
        return self.papers[0].place

    def stated(self, what: str) -> list[str]:
        return list(dict.fromkeys(text for paper in self.papers if (text := getattr(paper.stated, what))))

    def person(self, number: str = "") -> Person:
        claim = self.claim
        # An LMS may squeeze the name, so the student's own spelling is better.
        names = [claim.name] * (" " in claim.name) + self.stated("name") + [claim.name]
        return Person(number or claim.id, names[0], claim.group, identifiers=claim.identifiers)


def find_owners(papers: Sequence[Paper], roster: Roster | None) -> list[Owner]:
    """One for each paper, in order."""
    keys = [paper.claim.account or index for index, paper in enumerate(papers)]
    sources: dict[object, _Account] = {}
    for key, paper in zip(keys, papers, strict=True):
        sources.setdefault(key, _Account()).papers.append(paper)
    owners = {key: _on_roster(source, roster) if roster else _unlisted(source) for key, source in sources.items()}
    _part_rivals(sources, owners)
    return [owners[key] for key in keys]


def _shape(student_id: str) -> str:
    if is_student_number(student_id):
        return "number"
    return re.sub(r"\d+", "9", re.sub(r"[^\W\d]+", "a", student_id))


def _unlisted(source: _Account) -> Owner:
    claim = source.claim
    stated = list({loose_id(number): number for number in source.stated("number")}.values())
    filed = {loose_id(number): number for paper in source.papers if (number := paper.claim.own_number)}
    if len(filed) == 1 and claim.account and claim.account[0] != "username" and not claim.firm:
        ((key, number),) = filed.items()
        if not stated:
            return Owner(source.person(number))
        if len(stated) == 1 and loose_id(stated[0]) != key and len(stated[0]) == len(number):
            return Owner(source.person(), problem=_contradiction(source, number, stated[0]), disputed=True)
    if not stated or [loose_id(number) for number in stated] == [loose_id(claim.id)]:
        return Owner(source.person())
    if len(stated) == 1 and not claim.firm:
        in_path = loose_id(stated[0]) in {loose_id(piece) for hint in claim.hints for piece in _pieces(hint)}
        if claim.account:
            # A username is what the gradebook knows; an LMS's own number is only a stopgap.
            if claim.account[0] != "username":
                return Owner(source.person(stated[0]))
        elif claim.vague or in_path or " " in claim.id or (claim.id.isalpha() and not stated[0].isalpha()):
            return Owner(source.person(stated[0]))
        if _shape(claim.id) != _shape(stated[0]):
            return Owner(source.person())
    other = next(number for number in stated if loose_id(number) != loose_id(claim.id))
    return Owner(source.person(), problem=_contradiction(source, claim.id, other), disputed=True)


def _contradiction(source: _Account, one: str, other: str) -> Message:
    return say("intake.contradiction", place=source.place, one=one, other=other)


def _on_roster(source: _Account, roster: Roster) -> Owner:
    claim = source.claim
    evidence = [found for found in _evidence(source, roster) if found.people]
    everyone = tuple(dict.fromkeys(person for found in evidence for person in found.people))
    vouched = any(roster.with_identifier(*identifier) for identifier in claim.identifiers)
    unknown = claim.firm and not vouched and not roster.with_id(claim.id) and _has_numbers(roster)
    by_name = all(found.is_name for found in evidence)
    if not evidence or (unknown and (not claim.hints or claim.id in claim.hints or by_name)):
        return _stranger(source, everyone)
    chosen = evidence[0].people
    for found in evidence[1:]:
        chosen = tuple(person for person in chosen if person in found.people) or chosen
    if len(chosen) > 1:
        problem = say("intake.several_fit", place=source.place, id=claim.id, students=_listing(chosen))
        return Owner(source.person(), problem=problem, others=chosen)
    (person,) = chosen
    against = [found.text for found in evidence if person not in found.people]
    if person.number:
        against += [number for number in source.stated("number") if not _fits(number, person, roster)]
    if by_name and against:
        # A name alone is too little to set against an ID that the roster lacks.
        return _stranger(source, everyone)
    known = dict(person.identifiers) | dict(claim.identifiers if claim.account else ())
    identifiers = tuple((dict(claim.identifiers) | known).items())
    owner = Owner(replace(person, number=person.id, identifiers=identifiers), True, vouched, by_name)
    if not against:
        return owner
    problem = _contradiction(source, _listing(chosen), against[0])
    return replace(owner, problem=problem, disputed=True, others=tuple(other for other in everyone if other != person))


def _has_numbers(roster: Roster) -> bool:
    return bool(roster.people[0].number or roster.people[-1].number)


def _fits(number: str, person: Person, roster: Roster) -> bool:
    return person in roster.with_identifier("username", number) or person in roster.with_id(number)


def _stranger(source: _Account, others: tuple[Person, ...]) -> Owner:
    owner = _unlisted(source)
    who = _listing([owner.person])
    if others:
        problem = say("intake.not_listed_perhaps", place=source.place, who=who, students=_listing(others))
    else:
        problem = say("intake.not_listed", place=source.place, who=who)
    return replace(owner, problem=problem, others=others, off_roster=True)


def _listing(people: Sequence[Person]) -> str:
    named = (f"{person.id} ({person.name})" if person.name not in ("", person.id) else person.id for person in people)
    return ", ".join(named)


def _evidence(source: _Account, roster: Roster) -> Iterator[_Evidence]:
    """The most trustworthy first."""
    claim = source.claim
    hints = list(dict.fromkeys(hint for paper in source.papers for hint in reversed(paper.claim.hints)))
    if claim.account:
        yield _Evidence(claim.account[1], roster.with_identifier(*claim.account))
    if not claim.vague:
        yield _Evidence(claim.id, roster.with_id(claim.id))
    for kind, value in claim.identifiers:
        yield _Evidence(value, roster.with_identifier(kind, value))
    if claim.account:
        yield _Evidence(claim.name, roster.with_name(claim.name), is_name=True)
    for hint in hints:
        # A short number in a path is more often a question's or a week's than a student's.
        whole = roster.with_identifier("username", hint) if len(hint) > 2 else ()
        numbered = (piece for piece in _pieces(hint) if len(piece) > 2 and not piece.isalpha())
        within = (person for piece in numbered for person in _with_piece(piece, roster))
        yield _Evidence(hint, whole or tuple(dict.fromkeys(within)))
    for number in source.stated("number"):
        yield _Evidence(number, roster.with_id(number))
    if claim.name and not claim.account:
        yield _Evidence(claim.name, roster.with_name(claim.name), is_name=True)
    for name in [*hints * (not claim.account), *source.stated("name")]:
        yield _Evidence(name, roster.with_name(name) or roster.with_name(_name_part(name)), is_name=True)


def _with_piece(piece: str, roster: Roster) -> tuple[Person, ...]:
    found = roster.with_id(piece)
    return found if len(piece) > 4 else tuple(person for person in found if person.id.casefold() == piece.casefold())


def _pieces(hint: str) -> list[str]:
    """Every run of up to three neighbouring pieces, since an ID may itself hold a dash or an underscore."""
    spans = [found.span() for found in re.finditer(r"[^\W_]+", hint)]
    runs = [hint[start:end] for index, (start, _) in enumerate(spans) for _, end in spans[index : index + 3]]
    return runs + re.findall(r"(?<=[^\W\d_]{4})\d{6,}|\d{6,}(?=[^\W\d_]{4})", hint)


def _name_part(hint: str) -> str:
    """``Trần Thị Mai`` from ``Trần Thị Mai - bài 1`` or ``Bài thi - Trần Thị Mai``."""
    parts = [part for part in re.split(r" - |_(?=\D{1,8}\d)", hint) if not any(map(str.isdigit, part))]
    return max(parts, key=lambda part: len(part.split()), default="")


def _part_rivals(sources: dict[object, _Account], owners: dict[object, Owner]) -> None:
    """Two accounts of one LMS are two people, whatever their names or papers say."""
    accounts: dict[tuple[str, str], list[object]] = {}
    for key, source in sources.items():
        if source.claim.account:
            accounts.setdefault((source.claim.account[0], owners[key].person.id), []).append(key)
    for keys in accounts.values():
        for key in keys if len(keys) > 1 else ():
            owner, source = owners[key], sources[key]
            if not owner.vouched:
                own = Person(identifiers=source.claim.identifiers).id
                problem = say("intake.rival_accounts", place=source.place, id=own, student=_listing([owner.person]))
                owners[key] = Owner(source.person(own), problem=problem, others=(owner.person,) * owner.listed)
