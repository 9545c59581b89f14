"""Knows a student again under another ID, as when a roster restores a leading zero or replaces ``moodle-4711``."""

from collections import Counter, defaultdict
from collections.abc import Callable, Iterator, Mapping
from dataclasses import dataclass

from grader.marking.submission import Submission
from grader.review.basis import digest, spelled_alike
from grader.roster.people import Person
from grader.vocabulary.folding import loose_id, squashed


@dataclass(frozen=True, slots=True)
class Traits:
    """Digests of what a paper says of its student, besides the ID. Format 1 recorded none."""

    accounts: tuple[str, ...] = ()
    name: str = ""
    work: str = ""
    """The responses and attachments with the name. Empty for typed answers alone, which two students may share."""


def traits_of(submission: Submission) -> Traits:
    accounts = tuple(digest(loose_id(Person(identifiers=(pair,)).id)) for pair in submission.identifiers)
    name, texts = squashed(submission.name), (spelled_alike(found.text) for found in submission.responses.values())
    work = digest(name, *sorted(texts), *sorted(submission.attachments)) if name or submission.attachments else ""
    return Traits(accounts, name and digest(name), work)


def sure_ids(then: Mapping[str, Traits], now: Mapping[str, Traits]) -> dict[str, str]:
    """For each ID that is gone, the new one that is another spelling of it, or has the same account or that name."""
    return _pairs(then, now, _names, lambda student: student not in then)


def likely_ids(then: Mapping[str, Traits], now: Mapping[str, Traits]) -> dict[str, str]:
    """For each ID that is gone, the one that now has the same work, or that may be the same student's."""

    def keys(student: str, traits: Traits, is_old: bool) -> Iterator[str]:
        yield from _names(student, traits, is_old)
        yield traits.work

    return _pairs(then, now, keys, lambda student: True)


def _names(student: str, traits: Traits, is_old: bool) -> Iterator[str]:
    yield from (digest(loose_id(student)), *traits.accounts)
    # A name counts only where it served as the ID on the other side, since two students may have the same one.
    yield f"{is_old} {digest(squashed(student))}"
    yield traits.name and f"{not is_old} {traits.name}"


def _pairs(
    then: Mapping[str, Traits],
    now: Mapping[str, Traits],
    keys: Callable[[str, Traits, bool], Iterator[str]],
    is_free: Callable[[str], bool],
) -> dict[str, str]:
    """Those who share a key with each other and with nobody else."""
    gone = [student for student in then if student not in now]
    holders = defaultdict(set)
    for student in filter(is_free, now) if gone else ():
        for key in filter(None, keys(student, now[student], False)):
            holders[key].add(student)
    fitting = {old: {new for key in keys(old, then[old], True) for new in holders[key]} for old in gone}
    claims = Counter(new for found in fitting.values() for new in found)
    return {old: new for old, found in fitting.items() for new in found if len(found) == claims[new] == 1}
