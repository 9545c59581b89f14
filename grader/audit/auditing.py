"""An existing key -> what was made of it, and a report of what is wrong in it."""

from dataclasses import dataclass, field, replace
from pathlib import Path

from grader.audit import cues
from grader.audit.awarded_points import sifted_shares
from grader.audit.chain_check import ChainChecker
from grader.audit.chains import Chain, decimal_mark, defined_names, question_of, read_chain
from grader.audit.checked_chain import CheckedChain
from grader.audit.comparisons import Comparisons
from grader.audit.conversions import symbols
from grader.audit.findings import Report
from grader.audit.grids import NumberTable, find_grids
from grader.audit.memory import Memory
from grader.audit.notebook import Notebook
from grader.audit.pieces import PieceReader
from grader.audit.points_check import HeadingPoints, check_points
from grader.audit.respelling import respelled
from grader.audit.scheme import by_scheme
from grader.audit.stated_points import find_stated_points, without_points
from grader.audit.table_check import ColumnFormula, TableChecker
from grader.audit.unit_inference import inferred_unit_findings
from grader.documents import Document, read_document
from grader.errors import GraderError
from grader.files import limits
from grader.notation.numbers.rounding import DecimalMark
from grader.wording import say
from grader.working import Heading, Passage, WrittenChain, outline, statements


@dataclass(eq=False)
class KeySection:
    """A question, or what comes before the first."""

    heading: Heading | None
    passages: list[Passage] = field(default_factory=list)
    worked: list[CheckedChain] = field(default_factory=list)
    tables: list[tuple[NumberTable, list[ColumnFormula]]] = field(default_factory=list)
    memory: Memory = field(default_factory=Memory)


@dataclass(frozen=True)
class Audited:
    """A key with all that the audit made of it."""

    document: Document
    decimal: DecimalMark
    sections: list[KeySection]
    shares: HeadingPoints
    report: Report


def open_key(path: Path) -> Document:
    try:
        with path.open("rb") as stream:
            data = stream.read(limits.FILE_BYTES + 1)
    except OSError as error:
        raise GraderError(say("audit.unreadable_file", file=path, cause=error.strerror)) from None
    return read_document(path.name, data)


def audit(document: Document) -> Audited:
    passages = by_scheme(outline(document))
    found = statements([replace(passage, text=respelled(passage.text)) for passage in passages])
    decimal = decimal_mark(found, passages)
    notebook = Notebook(decimal)
    grids = find_grids(document.lines, decimal)
    tabled = {id(line) for grid in grids for line in grid.lines}
    by_line: dict[int, list[WrittenChain]] = {}
    for statement in found:
        by_line.setdefault(id(statement.passage.line), []).append(statement)

    sections = _sections(passages)
    shared = sections[0].memory if sections and sections[0].heading is None and len(sections) > 1 else None
    shared_names: set[str] = set()
    for before, section in zip([None, *sections], sections, strict=False):
        if before:
            section.memory = Memory(shared, before.memory)
        lines = list({id(passage.line): passage.line for passage in section.passages}.values())
        own = [each for line in lines if id(line) not in tabled for each in by_line.pop(id(line), [])]
        reader = PieceReader(decimal, shared_names | defined_names(own))
        if section.memory is shared:
            shared_names = set(reader.names)
        order = {id(line): index for index, line in enumerate(lines)}
        items: list[tuple[int, Chain | NumberTable]] = [
            (order[id(each.passage.line)], read_chain(each, reader)) for each in own
        ]
        items += [(order[id(grid.heading)], grid) for grid in grids if id(grid.heading) in order]
        _check(section, [item for _, item in sorted(items, key=lambda pair: pair[0])], reader, notebook)

    working = {id(each.chain.passage.line) for section in sections for each in section.worked if each.has_working}
    shares = sifted_shares(find_stated_points(passages, tabled, working), passages, working)
    check_points(shares, notebook)
    return Audited(document, decimal, sections, shares, notebook.report())


def _sections(passages: list[Passage]) -> list[KeySection]:
    numbered = any(map(question_of, passages))
    sections: list[KeySection] = []
    for passage in passages:
        heading = question_of(passage)
        titled = not numbered and passage.line.style == "heading" and not passage.path
        if not sections or heading is not sections[-1].heading or titled:
            sections.append(KeySection(heading))
        sections[-1].passages.append(passage)
    return sections


def _check(section: KeySection, items: list[Chain | NumberTable], reader: PieceReader, notebook: Notebook) -> None:
    chains = [item for item in items if isinstance(item, Chain)]
    amounts = (piece.amounts[0] for chain in chains for piece in chain.pieces if piece.amounts)
    nearby = {symbol for amount in amounts for symbol in symbols(amount.unit)}
    nearby |= {symbol for known in section.memory.everything() for symbol in symbols(known.unit)}
    per_metre = cues.says(cues.PER_METRE, *(passage.written for passage in section.passages))
    walker = ChainChecker(section.memory, notebook, frozenset(nearby), per_metre=per_metre)
    comparisons, tables = Comparisons(section.memory, notebook), TableChecker(section.memory, notebook, reader)
    prose = [each for each in section.passages if "=" not in each.text and not each.is_figure]
    for item in items:
        line = item.heading.number if isinstance(item, NumberTable) else item.passage.number
        while prose and prose[0].number <= line:
            section.memory.mention(without_points(prose[0].text), prose.pop(0).number)
        if isinstance(item, NumberTable):
            section.tables.append((item, tables.check(item)))
        else:
            section.memory.mention(item.statement.lead, line)
            sides = [walker.work(item, side) for side in item.sides]
            comparisons.check(item, sides)
            section.worked += sides
    comparisons.finish()
    for worked, finding in inferred_unit_findings(section.worked, per_metre=per_metre):
        walker.find(worked, finding)
