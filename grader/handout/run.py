"""One run of `grader handout`: the record first, then each student's files, then the instructor's table."""

from collections.abc import Callable, Iterable, Sequence
from dataclasses import dataclass
from functools import partial
from pathlib import Path

from grader.dealt import DealtData, find_records, read_record, record_json
from grader.errors import GraderError
from grader.files.locking import folder_lock
from grader.files.writing import write_whole
from grader.handout.answer_sheet import answer_sheet
from grader.handout.class_deal import deal_class
from grader.handout.folder import OVERVIEW_NAME, HandoutFolder
from grader.handout.leaks import leaks
from grader.handout.overview import overview
from grader.handout.paper import question_paper
from grader.handout.pdf import pdf_of
from grader.lms import HEADINGS
from grader.roster import file_stems, read_roster
from grader.rubric.model import Rubric
from grader.rubric.variants.checking import stale_texts
from grader.rubric.variants.dealing import BrokenVariant, Dealer, Variant
from grader.wording import Message, say

DealProgress = Callable[[Sequence[DealtData]], Iterable[DealtData]]
"""Goes through the students, perhaps showing how far it has got."""


@dataclass(frozen=True)
class HandoutRun:
    """What to tell the instructor."""

    lines: tuple[Message, ...]
    failures: tuple[Message, ...]
    """Files that could not be replaced. The run must be made again."""


def hand_out(
    rubric: Rubric, roster: Path, out: Path, *, redeal: bool = False, progress: DealProgress = iter
) -> HandoutRun:
    """Deals the roster's students their numbers, and writes their papers and the instructor's files into `out`."""
    class_list, dealer, folder = read_roster(roster, HEADINGS), Dealer(rubric), HandoutFolder(out)
    folder.keep_apart_from(roster, rubric.path)
    deal = partial(deal_class, dealer, class_list.people, roster, redeal=redeal)
    # The lock makes the folder, and a class that cannot be dealt should leave none behind.
    first = None if out.exists() else deal(None)
    sets, broken = _all_sets(dealer)
    with folder_lock(out):
        earlier = read_record(folder.record) if folder.record.exists() else None
        if earlier and not (redeal or earlier.is_of(rubric) or earlier.resembles(rubric)):
            raise GraderError(say("handout.other_exam", out=out, title=earlier.title))
        dealt = first if first and not earlier else deal(earlier)
        if earlier and dealt.replaced:
            folder.retire(earlier, dealt.replaced)
        # Before any handout exists, so that none is ever without its record.
        write_whole(folder.record, record_json(folder.record, rubric, dealt.everyone), durable=True)
        stems = file_stems(dealt.variants)
        for data in progress(dealt.listed):
            inputs, stem = dealt.variants[data.id].inputs, stems[data.id]
            folder.write(folder.students / f"{stem}.pdf", pdf_of(question_paper(rubric, data, inputs)))
            folder.write_sheet(folder.students / f"{stem}.xlsx", answer_sheet(rubric, data, inputs))
        folder.write_overview(overview(rubric, [(data, dealt.variants[data.id]) for data in dealt.everyone], sets))
    lines = [
        say("handout.done", count=len(dealt.listed), folder=folder.students),
        say("handout.keep", folder=folder.private, table=OVERVIEW_NAME, record=folder.record.name),
        *class_list.notices,
        *dealt.notices,
        *folder.notices(),
        *stale_texts(rubric),
        *(say("check.warning", message=leak) for leak in leaks(rubric)),
        *broken,
    ]
    if rubric.variants and not any(each.path == folder.record.resolve() for each in find_records(rubric)):
        lines.append(say("handout.far_away", out=out))
    return HandoutRun(tuple(lines), tuple(folder.failures))


def _all_sets(dealer: Dealer) -> tuple[list[Variant], list[Message]]:
    """The listed sets that can be solved, and the faults of the others, which nobody was dealt."""
    sets: list[Variant] = []
    broken: list[Message] = []
    for found in dealer.variants.sets.values() if dealer.variants else ():
        try:
            sets.append(dealer.numbered(found.number))
        except BrokenVariant as error:
            broken += error.messages
    return sets, broken
