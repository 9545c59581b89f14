"""Papers and their owners -> a submission for each student, with every file accounted for."""

from collections import Counter, defaultdict
from collections.abc import Iterator, Mapping, Sequence
from dataclasses import dataclass, field, replace

from grader.intake.attempts import choose_attempt, one_person
from grader.intake.folders.checksums import text_checksum
from grader.intake.leftovers.attachments import file_named_by, is_called, unread_file
from grader.intake.merging import common_value, distinct_responses, doubt_all, merge, offered_instead
from grader.intake.model import Attempt, Fate, FileFate, FileProblem, Intake
from grader.intake.owners import Owner, find_owners
from grader.intake.papers import Paper
from grader.marking.questions import ClassQuestion
from grader.marking.submission import Leftover, Response, Submission
from grader.roster import Person, Roster
from grader.rubric.model import Rubric
from grader.vocabulary.folding import loose_id
from grader.wording import Message, say


@dataclass
class _FileAccount:
    """What has become of each file, and what is to be told of each student."""

    problems: list[FileProblem] = field(default_factory=list)
    fates: dict[str, FileFate] = field(default_factory=dict)
    notes: dict[str, list[Message]] = field(default_factory=lambda: defaultdict(list))
    supplements: dict[str, list[Paper]] = field(default_factory=dict)
    resubmitted: int = 0

    def report(self, paper: Paper, student: str, message: Message) -> None:
        self.problems.append(FileProblem(paper.file, message))
        self.notes[student].append(message)

    def record(self, paper: Paper, fate: Fate, student: str, detail: Message | None) -> None:
        self.fates[paper.file] = (
            FileFate(paper.file, "graded") if paper.row else FileFate(paper.file, fate, student, detail)
        )


def assemble(rubric: Rubric, papers: Sequence[Paper], roster: Roster | None, attempt: Attempt) -> Intake:
    """The roster's students come first, those without a paper as absent."""
    account = _FileAccount()
    owned = list(zip(papers, find_owners(papers, roster), strict=True))
    students: dict[str, list[tuple[Paper, Owner]]] = {}
    for paper, owner in owned:
        if paper.supplement:
            account.supplements.setdefault(owner.person.id, []).append(paper)
    owned = [(paper, owner) for paper, owner in owned if not paper.supplement]
    for paper, owner in _with_students(owned, roster, account):
        students.setdefault(owner.person.id, []).append((paper, owner))
    for paper, owner in owned:
        for other in owner.others:
            account.notes[other.id].append(say("intake.may_be_theirs", place=paper.place))
    listed = {person.id: person for person in roster.people} if roster else {}
    submissions = tuple(
        _submission(rubric, students[student], attempt, account)
        if student in students
        else _as_submission(listed[student], account, absent=True)
        for student in dict.fromkeys([*listed, *students])
    )
    _report_lookalikes(students, listed, account)
    notices = []
    if account.resubmitted:
        notices.append(say(f"intake.attempt_{attempt}", count=account.resubmitted))
    if by_name := sum(all(owner.by_name for _, owner in own) for own in students.values()):
        notices.append(say("intake.matched_by_name", count=by_name))
    # What is wrong with a group's paper is found once for each member.
    problems = {(problem.file, problem.message.text()): problem for problem in account.problems}
    return Intake(submissions, tuple(problems.values()), tuple(account.fates.values()), tuple(notices))


def _with_students(
    owned: Sequence[tuple[Paper, Owner]], roster: Roster | None, account: _FileAccount
) -> Iterator[tuple[Paper, Owner]]:
    """A file with no readable answer stands for a student only if its name is a student's, as ``exam.pdf`` is not."""
    read = {owner.person.id for paper, owner in owned if not paper.unread}
    numbered = Counter(any(map(str.isdigit, student)) for student in read)
    for paper, owner in owned:
        claim = paper.claim
        like_the_rest = not roster and (any(map(str.isdigit, claim.id)) or numbered[False] >= numbered[True])
        known = owner.listed or claim.account or claim.firm or paper.stated.number or owner.person.id in read
        if not paper.unread or known or (like_the_rest and not claim.vague):
            yield paper, owner
            continue
        account.problems.append(FileProblem(paper.file, paper.unread))
        if owner.others and owner.problem:
            account.problems.append(FileProblem(paper.file, owner.problem))
        account.record(paper, "problem", "", paper.unread)


def _submission(
    rubric: Rubric, own: Sequence[tuple[Paper, Owner]], attempt: Attempt, account: _FileAccount
) -> Submission:
    person = _person([owner for _, owner in own])
    disputed = [paper for paper, owner in own if owner.disputed]
    papers, superseded = choose_attempt([paper for paper, owner in own if not owner.disputed], attempt)
    papers += disputed
    for message, paper in {owner.problem: paper for paper, owner in reversed(own) if owner.problem}.items():
        account.report(paper, person.id, message)
    for paper in papers:
        for message in filter(None, (paper.unread, *paper.problems)):
            account.report(paper, person.id, message)
        account.record(paper, "problem" if paper.unread else "graded", person.id, paper.unread)
    for paper, owner in own:
        if owner.disputed:
            account.record(paper, "problem", person.id, owner.problem)
    responses = _responses(rubric, papers, person.id, account)
    _account_for(superseded, papers[0], responses, person.id, account)
    if all(owner.by_name for _, owner in own):
        account.notes[person.id].append(say("intake.by_name", place=papers[0].place))
    variants = list(dict.fromkeys(paper.stated.variant for paper in papers if paper.stated.variant))
    doubt = None
    if len(set(map(loose_id, variants))) > 1:
        doubt = say("intake.doubt_variants", variants=", ".join(variants))
        responses = doubt_all(rubric, responses, papers[0].place, doubt)
    if disputed:
        responses = doubt_all(rubric, responses, disputed[0].place, say("intake.doubt_owner"))
    submission = _as_submission(person, account, absent=all(paper.absent for paper in papers))
    submission = replace(submission, off_roster=any(owner.off_roster for _, owner in own), variant_doubt=doubt)
    papers += account.supplements.get(person.id, ())
    stated_variant = variants[0] if variants else ""
    leftovers = (*_leftovers(papers), *_only_in(superseded, responses))
    # Of a file that is only linked to, the link is all that can be seen to change.
    links = (text_checksum(name) for leftover in leftovers if (name := file_named_by(leftover)))
    attachments = frozenset(filter(None, (*(paper.checksum for paper in papers), *links)))
    return replace(
        submission, responses=responses, stated_variant=stated_variant, leftovers=leftovers, attachments=attachments
    )


def _person(owners: Sequence[Owner]) -> Person:
    people = [owner.person for owner in sorted(owners, key=lambda owner: (owner.disputed, not owner.listed))]
    return replace(
        people[0],
        name=next((person.name for person in people if person.name), ""),
        group=next((person.group for person in people if person.group), ""),
        identifiers=tuple(dict(pair for person in reversed(people) for pair in person.identifiers).items()),
    )


def _as_submission(person: Person, account: _FileAccount, *, absent: bool) -> Submission:
    return Submission(
        person.id,
        {},
        name=person.name,
        group=person.group,
        variant=person.variant,
        identifiers=person.identifiers,
        absent=absent,
        notes=tuple(account.notes[person.id]),
    )


def _responses(rubric: Rubric, papers: Sequence[Paper], student: str, account: _FileAccount) -> dict[str, Response]:
    responses = _joined(rubric, papers, student, account) if len(papers) > 1 else dict(papers[0].responses)
    for paper in papers:
        if paper.sitting and not paper.sitting.finished and paper.responses:
            responses = doubt_all(rubric, responses, paper.place, say("intake.doubt_unfinished"))
    return responses


def _leftovers(papers: Sequence[Paper]) -> Iterator[Leftover]:
    for paper in papers:
        yield from (leftover for leftover in paper.leftovers if not _was_read(leftover, papers))
        if paper.unread:
            yield unread_file(paper.file, paper.file)


def _was_read(leftover: Leftover, papers: Sequence[Paper]) -> bool:
    """A quiz's table names an upload that is itself among the student's papers."""
    name = file_named_by(leftover)
    return bool(name) and any(not paper.row and is_called(paper.file, name) for paper in papers)


def _only_in(superseded: Sequence[Paper], responses: Mapping[str, Response]) -> Iterator[Leftover]:
    """Some students send the second half of their work as a second attempt."""
    question = ClassQuestion("other attempt fills blanks", say("leftovers.ask_other_attempt"))
    others = merge(pair for paper in superseded for pair in paper.responses.items() if pair[0] not in responses)
    return offered_instead(others, "leftovers.other_attempt", question)


def _joined(rubric: Rubric, papers: Sequence[Paper], student: str, account: _FileAccount) -> dict[str, Response]:
    responses = merge(pair for paper in papers for pair in paper.responses.items())
    rows = [paper for paper in papers if paper.row]
    clashing = []
    for address in responses:
        given = [paper.responses[address] for paper in papers if address in paper.responses]
        if len(distinct_responses(given)) > 1:
            if len(rows) < 2 and (common := common_value(rubric, address, given)):
                responses[address] = common
            else:
                clashing.append(address)
    places = ", ".join(paper.place for paper in papers[:10])
    if len(rows) > 1 and (clashing or not one_person(rows)):
        # One of the rows may be another student's, so only what all of them say is safe.
        account.report(rows[-1], student, say("intake.repeated_rows", id=student, places=places))
        doubt = say("intake.doubt_repeated_rows")
        for address, response in responses.items():
            if not response.doubt and not all(address in paper.responses for paper in rows):
                responses[address] = replace(response, doubt=doubt)
    elif clashing:
        message = say("intake.differing_files", id=student, places=places, steps=", ".join(clashing))
        account.report(papers[-1], student, message)
    return responses


def _account_for(
    superseded: Sequence[Paper], counted: Paper, responses: dict[str, Response], student: str, account: _FileAccount
) -> None:
    account.resubmitted += bool(superseded)
    for paper in superseded:
        detail = say("intake.superseded", place=paper.place, counted=counted.place)
        account.record(paper, "superseded", student, detail)
        account.notes[student].append(detail)
        if lost := [address for address, found in paper.responses.items() if found.text and address not in responses]:
            account.report(paper, student, say("intake.only_in_superseded", place=paper.place, steps=", ".join(lost)))


def _report_lookalikes(
    students: dict[str, list[tuple[Paper, Owner]]], listed: dict[str, Person], account: _FileAccount
) -> None:
    first: dict[str, str] = {}
    for student, own in students.items():
        other = first.setdefault(loose_id(student), student)
        if other != student and not (student in listed and other in listed):
            account.problems.append(FileProblem(own[0][0].file, say("intake.lookalike_ids", one=other, other=student)))
