"""One run of `grader handout`: the record first, then each student's files, then the instructor's table."""

import contextlib
import itertools
from collections import Counter
from collections.abc import Callable, Iterable, Iterator, Sequence
from dataclasses import dataclass
from functools import cache
from pathlib import Path

from grader.dealt.drift import Drift
from grader.dealt.finding import find_records
from grader.dealt.record import (
    INSTRUCTOR_FOLDER,
    DealtData,
    DealtRecord,
    new_record,
    read_record,
    record_json,
    record_path,
)
from grader.errors import GraderError
from grader.files.locking import folder_lock
from grader.files.writing import explain_write_error, write_whole
from grader.handout.answer_sheet import answer_sheet
from grader.handout.class_deal import ClassDeal, deal_class
from grader.handout.leaks import leaks
from grader.handout.overview import OVERVIEW_NAME, overview
from grader.handout.paper import question_paper
from grader.handout.pdf import pdf_of
from grader.lms.systems import HEADINGS
from grader.roster.class_list import Roster, read_roster
from grader.roster.file_stems import file_stems
from grader.rubric.model import Rubric
from grader.rubric.variants.checking import stale_texts
from grader.rubric.variants.dealing import BrokenVariant, Dealer, Variant
from grader.spreadsheets.writing import read_stamp
from grader.wording import Message, say

STUDENTS_FOLDER = "students"

DealProgress = Callable[[Sequence[DealtData]], Iterable[DealtData]]
"""Goes through the students, perhaps showing how far it has got."""


@dataclass(frozen=True)
class HandoutRun:
    lines: tuple[Message, ...]
    failures: tuple[Message, ...]
    """Files that could not be replaced. The run must be made again."""


def hand_out(
    rubric: Rubric, roster: Path, out: Path, *, redeal: bool = False, progress: DealProgress = iter
) -> HandoutRun:
    class_list, dealer, folder = read_roster(roster, HEADINGS), Dealer(rubric), _Folder(out)
    deal = cache(dealer.of)
    folder.keep_apart_from(roster, rubric.path)
    if not out.exists():
        # The lock makes the folder, and a class that cannot be dealt should leave none behind.
        deal_class(dealer, deal, class_list.people, roster, None, redeal=redeal)
    with folder_lock(out):
        return _hand_out(dealer, deal, class_list, roster, folder, redeal, progress)


def _hand_out(
    dealer: Dealer,
    deal: Callable[[str, str], Variant],
    class_list: Roster,
    roster: Path,
    folder: "_Folder",
    redeal: bool,
    progress: DealProgress,
) -> HandoutRun:
    rubric, out = dealer.rubric, folder.path
    earlier = read_record(folder.record) if folder.record.exists() else None
    if earlier and not (redeal or earlier.is_of(rubric) or earlier.resembles(rubric)):
        raise GraderError(say("handout.other_exam", out=out, title=earlier.title))
    hands = deal_class(dealer, deal, class_list.people, roster, earlier, redeal=redeal)
    stems = file_stems(data.id for data in hands.everyone)
    if earlier and hands.replaced:
        folder.retire(earlier, hands)
    # Before any handout exists, so that none is ever without its record.
    write_whole(folder.record, record_json(new_record(folder.record, rubric, hands.everyone)), durable=True)
    for data in progress(hands.listed):
        inputs, stem = deal(data.id, data.variant if dealer.has_sets else "").inputs, stems[data.id]
        folder.write(folder.students / f"{stem}.pdf", pdf_of(question_paper(rubric, data, inputs)))
        folder.write_sheet(folder.students / f"{stem}.xlsx", answer_sheet(rubric, data, inputs))
    dealt = [(data, deal(data.id, data.variant if dealer.has_sets else "")) for data in hands.everyone]
    sets, broken = _all_sets(dealer)
    folder.write_overview(overview(rubric, dealt, sets))
    lines = [
        say("handout.done", count=len(hands.listed), folder=folder.students),
        say("handout.keep", folder=folder.private, table=OVERVIEW_NAME, record=folder.record.name),
        *_history(rubric, dealer, earlier, hands),
        *class_list.notices,
        *hands.notices,
        *_sharing(dealer, hands),
        *folder.notices(),
        *stale_texts(rubric),
        *(say("check.warning", message=leak) for leak in leaks(rubric)),
        *broken,
    ]
    if rubric.variants and not any(each.path == folder.record.resolve() for each in find_records(rubric)):
        lines.append(say("handout.far_away", out=out))
    return HandoutRun(tuple(lines), tuple(folder.failures))


def _all_sets(dealer: Dealer) -> tuple[list[Variant], list[Message]]:
    """A broken set that nobody was dealt is only reported."""
    sets: list[Variant] = []
    broken: list[Message] = []
    for found in dealer.variants.sets.values() if dealer.variants else ():
        try:
            sets.append(dealer.numbered(found.number))
        except BrokenVariant as error:
            broken += error.messages
    return sets, broken


def _history(rubric: Rubric, dealer: Dealer, earlier: DealtRecord | None, hands: ClassDeal) -> Iterator[Message]:
    if not earlier:
        return
    now, replaced = {data.id for data in hands.everyone}, {data.id for data in hands.replaced}
    if kept := sum(data.id not in replaced for data in earlier.students):
        yield say("handout.kept", kept=kept, new=len(now - {data.id for data in earlier.students}))
        if added := Drift(earlier, rubric, dealer.of).added:
            yield say("variants.inputs_added", names=", ".join(added))
    if replaced:
        yield say("handout.redealt", count=len(replaced & now), dropped=len(replaced - now))


def _sharing(dealer: Dealer, hands: ClassDeal) -> Iterator[Message]:
    if not dealer.variants:
        yield say("handout.same_for_all")
    elif dealer.has_draws:
        uses = Counter(tuple(sorted(data.inputs.items())) for data in hands.everyone)
        if sharing := sum(count for count in uses.values() if count > 1):
            yield say("handout.shared_numbers", count=sharing)


class _Folder:
    def __init__(self, path: Path) -> None:
        self.path, self.record = path, record_path(path)
        self.students, self.private = path / STUDENTS_FOLDER, path / INSTRUCTOR_FOLDER
        self.backups = self.private / "backups"
        self.failures: list[Message] = []
        self._spared: list[Path] = []
        self._moved = False

    def keep_apart_from(self, *inputs: Path) -> None:
        if self.path.exists() and not self.path.is_dir():
            raise GraderError(say("handout.out_is_file", out=self.path))
        for given in inputs:
            path = given.resolve()
            if path.is_relative_to(self.students.resolve()) or path == (self.private / OVERVIEW_NAME).resolve():
                raise GraderError(say("handout.out_holds_input", file=given, out=self.path))

    def write(self, path: Path, content: bytes) -> None:
        """One file that is open in another program does not hold up the rest."""
        try:
            with contextlib.suppress(OSError):
                if path.read_bytes() == content:
                    return
            write_whole(path, content)
        except GraderError as error:
            if error.messages[0].key == "writing.disk_full":
                raise
            self.failures += error.messages

    def write_sheet(self, path: Path, content: bytes) -> None:
        """One that somebody has saved may hold a student's answers."""
        if path.is_file() and not read_stamp(path)[1]:
            self._spared.append(path)
        else:
            self.write(path, content)

    def write_overview(self, content: bytes) -> None:
        if (path := self.private / OVERVIEW_NAME).is_file() and not read_stamp(path)[1]:
            self._move(path, self._new_backup())
        self.write(path, content)

    def retire(self, earlier: DealtRecord, hands: ClassDeal) -> None:
        """Out of the way with what no longer holds, so that it cannot be handed out by mistake."""
        backup, stems = self._new_backup(), file_stems(data.id for data in earlier.students)
        write_whole(backup / self.record.name, self.record.read_bytes(), durable=True)
        self._moved = True
        for data, suffix in itertools.product(hands.replaced, (".pdf", ".xlsx")):
            if (path := self.students / f"{stems[data.id]}{suffix}").is_file():
                self._move(path, backup)

    def notices(self) -> Iterator[Message]:
        if self._spared:
            yield say("handout.spared", count=len(self._spared), example=self._spared[0])
        if self._moved:
            yield say("handout.backed_up", folder=self.backups)

    def _new_backup(self) -> Path:
        return next(path for number in itertools.count(1) if not (path := self.backups / str(number)).exists())

    def _move(self, path: Path, folder: Path) -> None:
        try:
            folder.mkdir(parents=True, exist_ok=True)
            path.replace(folder / path.name)
        except OSError as error:
            raise explain_write_error(path, error) from error
        self._moved = True
