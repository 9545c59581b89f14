"""Pairing two lists of students. Where the evidence disagrees or fits several, nobody is paired."""

from collections import defaultdict
from collections.abc import Mapping, Sequence
from dataclasses import dataclass, replace

from grader.marking.results import StudentResult
from grader.roster import LOGINS, SHORTENED_ID, NamedStudent, Person, Roster, same_name
from grader.vocabulary.folding import loose_id, squashed, words
from grader.wording import Message, say


@dataclass(frozen=True, slots=True)
class Pairing:
    """Who on one list is who on the other."""

    pairs: Mapping[int, int]
    """From a place among the listed to a place among the known."""
    doubtful: frozenset[int]
    """The listed who were left unpaired for a reason that `notices` gives."""
    notices: tuple[Message, ...]


def person_of(student: StudentResult) -> Person:
    """The student, without the stand-in ID that one who has no real ID was given."""
    stand_ins = {f"{kind}-{value}" for kind, value in student.identifiers}
    numbered = any(map(str.isdigit, student.id))
    if "@" in student.id:
        identifiers = {"email": student.id} | dict(student.identifiers)
        return Person("", student.name, student.group, identifiers=tuple(identifiers.items()))
    login = ("username", student.id) in student.identifiers and sum(map(str.isdigit, student.id)) < 4
    named = not numbered and (" " in student.id or student.id == student.name)
    number = "" if student.id in stand_ins or login or named else student.id
    return Person(number, student.name or student.id * named, student.group, identifiers=student.identifiers)


def who(student: NamedStudent) -> str:
    """How a notice names a student."""
    return f"{student.id} ({student.name})" if student.name not in ("", student.id) else student.id


def students_notice(message: Message, students: Sequence[NamedStudent]) -> list[Message]:
    """`message` with the fields ``count`` and ``students`` filled in. No notice if there are no students."""
    fields = {**message.fields, "count": len(students), "students": ", ".join(map(who, students))}
    return [replace(message, fields=fields)] if students else []


def pair(listed: Sequence[Person], places: Sequence[str], known: Sequence[Person]) -> Pairing:
    """Finds each of `listed` among `known`. `places` says where each stands, for the notices."""
    # Copies, so that even two equal people can be told apart by identity.
    roster, own_list = Roster(tuple(map(replace, known))), Roster(tuple(listed))
    position = {id(person): index for index, person in enumerate(roster.people)}
    claims: dict[int, list[int]] = defaultdict(list)
    doubts: dict[int, Message] = {}
    by_name: set[int] = set()
    for index, person in enumerate(listed):
        if SHORTENED_ID.fullmatch(person.number):
            person = replace(person, number="")
        found, sure = _by_key(person, roster)
        if not found:
            found = list(roster.with_name(person.name))
            by_name.add(index)
            # With IDs on both sides, a namesake is simply someone else.
            if all(_other_number(person, other) for other in found):
                continue
            sure = len(found) == 1 and len(own_list.with_name(found[0].name)) == 1 and not _differ(person, found[0])
        if sure:
            claims[position[id(found[0])]].append(index)
        else:
            doubts[index] = say(
                "export.unsure", place=places[index], who=who(person), students=", ".join(map(who, found))
            )
    pairs = {}
    for claimed, rivals in claims.items():
        exact = [index for index in rivals if listed[index].number and listed[index].number == known[claimed].number]
        if len(chosen := exact or rivals) == 1:
            pairs[chosen[0]] = claimed
            continue
        twice = say("export.listed_twice", who=who(known[claimed]), places=", ".join(places[i] for i in chosen))
        doubts |= dict.fromkeys(chosen, twice)
    notices = list({message.text(): message for _, message in sorted(doubts.items())}.values())
    named = [known[pairs[index]] for index in sorted(by_name & pairs.keys())]
    notices += students_notice(say("export.by_name"), named)
    notices += [
        say("export.other_name", place=places[index], name=listed[index].name, who=who(known[claimed]))
        for index, claimed in pairs.items()
        if not _names_fit(listed[index].name, known[claimed].name)
    ]
    return Pairing(pairs, frozenset(doubts), tuple(notices))


def _by_key(person: Person, roster: Roster) -> tuple[list[Person], bool]:
    """Everyone that an ID or an account points to, and whether that settles it on the first of them."""
    evidence = [roster.with_identifier(kind, value) for kind, value in person.identifiers]
    if person.number:
        evidence.insert(0, roster.with_id(person.number) or roster.with_identifier("username", person.number))
    evidence = [found for found in evidence if found]
    everyone = list({id(other): other for found in evidence for other in found}.values())
    agreed = [other for other in everyone if all(other in found for found in evidence)]
    if len(agreed) != 1 or _other_number(person, agreed[0]):
        return everyone, False
    if _names_fit(person.name, agreed[0].name):
        return agreed, True
    # A misspelt name is harmless. A classmate's name is what a list with one column sorted looks like.
    classmates = roster.with_name(person.name)
    padded = person.number != agreed[0].number and loose_id(person.number) == loose_id(agreed[0].number)
    return [*agreed, *classmates], not classmates and not padded


def _other_number(one: Person, other: Person) -> bool:
    """One side's "ID" may be what the other calls the username."""
    if not one.number or not other.number:
        return False
    return loose_id(one.number) not in _keys(other) and loose_id(other.number) not in _keys(one)


def _keys(person: Person) -> set[str]:
    logins = (value.partition("@")[0] for kind, value in person.identifiers if kind in LOGINS)
    return {loose_id(key) for key in (person.number, *logins)}


def _differ(one: Person, other: Person) -> bool:
    theirs = dict(other.identifiers)
    return any(theirs.get(kind, value).casefold() != value.casefold() for kind, value in one.identifiers)


def _names_fit(one: str, other: str) -> bool:
    """An LMS may drop the middle name, and squeeze what is left into one word."""
    if not one or not other or one == other or same_name(one, other):
        return True
    short, long = sorted((one, other), key=lambda name: len(squashed(name)))
    rest = squashed(short)
    for part in sorted(words(long), key=len, reverse=True):
        rest = rest.replace(part, "", 1)
    return not rest
