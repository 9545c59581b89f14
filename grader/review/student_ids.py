"""Knows a student again under another ID, as when a roster restores a leading zero or replaces ``moodle-4711``."""

from collections import Counter, defaultdict
from collections.abc import Iterator, Mapping
from dataclasses import dataclass

from grader.marking.submission import Submission
from grader.review.basis import digest, spelled_alike
from grader.roster import Person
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
    return _pairs(then, now, by_work=False)


def likely_ids(then: Mapping[str, Traits], now: Mapping[str, Traits]) -> dict[str, str]:
    """For each ID that is gone, the one that now has the same work, or that may be the same student's."""
    return _pairs(then, now, by_work=True)


def _keys(student: str, traits: Traits, *, is_old: bool, by_work: bool) -> Iterator[str]:
    yield from (digest(loose_id(student)), *traits.accounts)
    # A name counts only where it served as the ID on the other side, since two students may have the same one.
    yield f"{is_old} {digest(squashed(student))}"
    yield traits.name and f"{not is_old} {traits.name}"
    yield traits.work if by_work else ""


def _pairs(then: Mapping[str, Traits], now: Mapping[str, Traits], *, by_work: bool) -> dict[str, str]:
    """Those who share a key with each other and with nobody else."""
    gone = [student for student in then if student not in now]
    holders = defaultdict(set)
    for student in (student for student in now if by_work or student not in then) if gone else ():
        for key in filter(None, _keys(student, now[student], is_old=False, by_work=by_work)):
            holders[key].add(student)
    fitting = {
        old: {new for key in _keys(old, then[old], is_old=True, by_work=by_work) for new in holders[key]}
        for old in gone
    }
    claims = Counter(new for found in fitting.values() for new in found)
    return {old: new for old, found in fitting.items() for new in found if len(found) == claims[new] == 1}
