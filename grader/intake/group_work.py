"""A paper that several students handed in together -> a paper for each of them."""

import re
from collections import Counter
from collections.abc import Sequence
from dataclasses import replace

from grader.documents import Document
from grader.intake.folders.file_names import is_student_number, may_be_date
from grader.intake.model import FileProblem
from grader.intake.papers import OwnerClaim, Paper, PaperBatch
from grader.lms import SHARED_WITH_GROUPS
from grader.marking.questions import ClassQuestion
from grader.marking.submission import Leftover
from grader.roster import Person, Roster
from grader.vocabulary.folding import loose_id, squashed, words
from grader.vocabulary.heading_words import has_phrase, phrases_for, speaks_of
from grader.wording import say

_OPENING_LINES = 30
_TEAM_LABEL = 3
"""Run together as ``nhom12`` or ``groupa``, a word for a group is told from a name by how little follows it."""


def share_out(papers: Sequence[Paper], roster: Roster | None) -> PaperBatch:
    """A group's paper is known by the group's name, with a roster to say who is in it, or by a list of its members."""
    teams = _Teams(papers, roster or Roster(()))
    shared: list[Paper] = []
    problems, notices = [], []
    for paper in papers:
        own = teams.shares(paper)
        if len(own) > 1 or own[0].claim != paper.claim:
            students = ", ".join(each.claim.id for each in own)
            notices.append(say("leftovers.group_work", place=paper.place, students=students))
        elif (claim := paper.claim).account and teams.is_unknown_group(claim):
            if claim.account[0] in SHARED_WITH_GROUPS:
                # The number is the group's. As a participant's it would give the marks to a stranger.
                kind, number = claim.account
                name = f"{kind}-group-{number}"
                own = [replace(paper, claim=OwnerClaim(name, claim.name, account=(f"{kind} group", name), firm=True))]
            message = say("leftovers.group_unknown", place=paper.place, group=claim.name, id=own[0].claim.id)
            problems.append(FileProblem(paper.file, message))
        shared += own
    return PaperBatch(tuple(shared), tuple(problems), tuple(notices))


def group_signature(document: Document) -> tuple[str, ...]:
    """The student IDs in the opening lines of a paper, if those speak of a group."""
    opening = " ".join(line.text[:300] for line in document.lines[:_OPENING_LINES] if "=" not in line.text)
    numbers = tuple(filter(is_student_number, re.findall(r"[^\W_]+", opening)))
    return numbers if len(numbers) > 1 and speaks_of(opening, "team") else ()


def _with_doubt_about_class(paper: Paper, members: Sequence[Person]) -> Paper:
    """Each class may number its groups from 1."""
    classes = ", ".join(sorted({member.group for member in members if _has_class(member)}))
    if "," not in classes:
        return paper
    asked = say("leftovers.ask_which_group", classes=classes, place=paper.place)
    question = ClassQuestion(f"groups of {classes} {paper.claim.id}", asked)
    doubt = Leftover(say("leftovers.which_group"), paper.place, paper.claim.id, question=question, standing="caveat")
    return paper.with_leftovers([doubt])


def _has_class(person: Person) -> bool:
    return bool(person.group) and person.group not in person.teams


def _claim_of(member: Person) -> OwnerClaim:
    return OwnerClaim(member.id, member.name, identifiers=member.identifiers, firm=bool(member.number))


def _team_label(name: str) -> str | None:
    """What follows the word for a group in ``Nhóm 01`` or ``groupa``. None for a name that does not start with one."""
    for word in map(squashed, phrases_for("team")):
        label = squashed(name).removeprefix(word)
        if label != squashed(name) and label and (len(label) <= _TEAM_LABEL or speaks_of(name, "team")):
            return label
    return None


def _team_key(name: str) -> str:
    return (_team_label(name) or squashed(name)).lstrip("0")


class _Teams:
    """Who works with whom, as far as the roster and the papers say."""

    def __init__(self, papers: Sequence[Paper], roster: Roster) -> None:
        self._roster = roster
        rows = (paper.claim for paper in papers if paper.row and paper.claim.firm)
        self._in_tables = Roster(tuple({claim.id: Person(claim.id, claim.name) for claim in rows}.values()))
        self._with_answers = {loose_id(paper.claim.id) for paper in papers if paper.responses}
        self._members: dict[str, list[Person]] = {}
        self._classes: dict[str, list[Person]] = {}
        for person in roster.people:
            self._classes.setdefault(squashed(person.group), []).append(person)
            for key in dict.fromkeys(map(_team_key, person.teams)):
                self._members.setdefault(key, []).append(person)
        self._sharing = Counter(
            hint for hint, _ in {(hint, each.claim.id) for each in papers for hint in each.claim.hints}
        )

    def shares(self, paper: Paper) -> list[Paper]:
        """The paper under the name of each student whose it is."""
        claim, members = paper.claim, self._by_account(paper.claim)
        if not claim.account and not self._roster.with_id(claim.id) and not (members := self._by_numbers(claim.id)):
            members = self._by_name(paper)
            paper = _with_doubt_about_class(paper, members)
        if paper.row and not members:
            return self._with_listed_members(paper)
        stated = Person(variant=paper.stated.variant)
        return [replace(paper, claim=_claim_of(each), stated=stated) for each in members or self._signers(paper)] or [
            paper
        ]

    def _by_account(self, claim: OwnerClaim) -> Sequence[Person]:
        """An LMS's group may be what the roster calls a class."""
        if not claim.account or not claim.name or self._roster.with_name(claim.name):
            return ()
        return self._members.get(_team_key(claim.name)) or self._classes.get(squashed(claim.name), ())

    def _with_listed_members(self, row: Paper) -> list[Paper]:
        """A member who handed in answers of their own is marked on those."""
        found = {
            listed: self._student(listed) for listed in row.members if listed not in (row.claim.id, row.claim.name)
        }
        unknown = (say("leftovers.member_unknown", place=row.place, member=each) for each in found if not found[each])
        others = (each for each in found.values() if each and loose_id(each.id) not in self._with_answers)
        copies = (replace(row, claim=_claim_of(other), problems=()) for other in others)
        return [replace(row, problems=(*row.problems, *unknown)), *copies]

    def _student(self, listed: str) -> Person | None:
        """The one student who has this ID or name. Where the roster lacks an ID, its owner is reported later."""
        found = self._roster.with_id(listed) or self._roster.with_name(listed) or self._in_tables.with_name(listed)
        is_id = any(map(str.isdigit, listed)) and " " not in listed
        return found[0] if len(found) == 1 else Person(listed) if is_id else None

    def _signers(self, paper: Paper) -> Sequence[Person]:
        """The students on the roster whom the paper lists, if whoever handed it in is one of them."""
        roster, claim = self._roster, paper.claim
        listed = list(dict.fromkeys(person for number in paper.members for person in roster.with_id(number)))
        if len(listed) < 2:
            return ()
        by_account = roster.with_identifier(*claim.account) if claim.account else ()
        senders = by_account or roster.with_id(claim.id) or roster.with_name(claim.name or claim.id)
        return listed if any(sender in listed for sender in senders) or not (senders or claim.firm) else ()

    def _by_name(self, paper: Paper) -> Sequence[Person]:
        claim, is_row = paper.claim, bool(paper.row)
        # A folder with several students' files in it is a class, whatever it is called.
        alone = not claim.firm and not self._roster.with_name(claim.id)
        paths = [hint for hint in claim.hints if alone and self._sharing[hint] == 1]
        for name in (part for text in (claim.id, *paths) for part in (text, *re.split(r"_| - |/", text))):
            # In a path, a bare number or letter is more likely a question's.
            is_telling = _team_label(name) or (len(name) > 2 and not name.isdigit()) or (is_row and name == claim.id)
            if is_telling and (members := self._members.get(_team_key(name))):
                stated = " ".join((claim.id, claim.group, paper.file, *claim.hints))
                return [each for each in members if _has_class(each) and has_phrase(stated, (each.group,))] or members
        return ()

    def _by_numbers(self, text: str) -> Sequence[Person]:
        pieces = list(dict.fromkeys(piece for piece in re.findall(r"[^\W_]+", text) if any(map(str.isdigit, piece))))
        listed = [self._roster.with_id(piece) if len(piece) > 2 else () for piece in pieces]
        numbers = [piece for piece, found in zip(pieces, listed, strict=True) if found or is_student_number(piece)]
        # Beside an ID may stand a date or the code of a course, but hardly one that is so like it.
        alike = len({(len(number), number[:2]) for number in numbers}) == 1 and not any(map(may_be_date, numbers))
        if len(numbers) < 2 or not (alike or sum(map(bool, listed)) == len(numbers)):
            return ()
        return [Person(number) for number in numbers]

    def is_unknown_group(self, claim: OwnerClaim) -> bool:
        """Whether the name in an LMS's download is a group's, or at any rate not that of the account beside it."""
        if not claim.account or not claim.name or self._roster.with_name(claim.name):
            return False
        if _team_label(claim.name) or speaks_of(claim.name, "team"):
            return True
        holders = self._roster.with_identifier(*claim.account) if claim.account[0] in SHARED_WITH_GROUPS else ()
        own = {word for word in words(claim.name) if len(word) > 1}
        return any(holder.name and own.isdisjoint(words(holder.name)) for holder in holders)
