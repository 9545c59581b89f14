"""Running text -> claims."""

import re
from collections.abc import Iterator, Sequence
from dataclasses import replace

from grader.documents import OBJECT
from grader.intake.worked.claims import Claim, ClaimRank, Stretch
from grader.intake.worked.identity import is_about_writer
from grader.intake.worked.index import ClaimTarget, StepIndex, wording
from grader.intake.worked.listed import LABELLED
from grader.intake.worked.units import label_and_unit, with_unit
from grader.intake.worked.values import ValueReader, cleaned, is_literal
from grader.notation.limits import MAX_LENGTH
from grader.notation.names import canonical
from grader.notation.responses.chain import INEQUALITIES
from grader.notation.responses.prose import hedge_in_working
from grader.notation.responses.remarks import remark_in, senses_before
from grader.wording import Message, say
from grader.working import ChainTerm, Flow, Passage, WrittenChain, flow_statements

_BULLET = re.compile(r"(?:[-+*•–]\s+)*")
_PART_LABEL = re.compile(
    r"(?:(?:câu|cau|bài|bai|question|q)\.? ?(?=\d+\.? ?\(?[a-z]))?\d{1,2}(?:[.\- ]?\(?[a-z]\)?|\.\d{1,2})?",
    re.IGNORECASE,
)
_NEXT_ADDRESS = re.compile(r"(?:[;,]\s*|\s+)(?=\d+(?:\.[^\W\d][^\s=:]*\s*[=:]|[a-z]\s*:))")
# "is 5" and ": 5" say what "= 5" says, unless a comparison follows.
_SAYS = re.compile(
    r"(?:(?<=\s)(?:là|la|bằng|bang|is|are|equals|of(?= \S+ [^\W\d]))\s*:?|(?<!\d):|:(?=\s)"
    r"|(?<=[^\W\d] )(?:~|->|→)(?= ))"
    r"(?=\s*(?:khoảng |xấp xỉ |about |approximately |≈ ?)?\$*\s*[-+−]?\d(?![^=\s]{0,20}\s*(?:[<>≤≥]|\\[lg]e)))"
)
_CLAUSE_END = re.compile(r"[;,.]\s")
_PREMISE = re.compile(r"\b(?:voi|with|khi|when|tai|at|for|using|where|given|trong do|ung voi|tu|from|do|vi|since)$")
_SUPPOSED = re.compile(r"\b(?:neu|if|gia (?:su|thiet|dinh)|assum(?:e|ing)|suppose|thu|try|dieu kien)$")
_RIVAL = re.compile(r"(?:[;,]|[;,(]?\s*(?:hoặc|hoac|hay|or|maybe|và|and|đến|to)(?: là)?|)\s*(?=[-+]?\d)", re.IGNORECASE)
_TAKEN_BACK = re.compile(
    r"\?|\(?\s*(?:sai|nhầm|wrong|chưa chắc|not sure|nghìn|ngàn|triệu|tỷ|thousand|million|billion)\b", re.IGNORECASE
)
_IN_BRACKETS = re.compile(r"\(([^\W\d]{2,}(?: [^\W\d]+)*)\)$")
_EXPLAINS = re.compile(r"(?:[^\W\d_]+,?\s+){2}[^\W\d_]")
_DEFINES = re.compile(r"\s*(?::|,? (?:là|với|is|with|where|which) )\s*[^\W\d]")
_ADDRESS_IN_FORMULA = re.compile(r"\$+\s*\d+\.[^\W\d][^$]*\$+")
_SIGNLESS = re.compile(r"([^\s,;=:]+)(?:\s*[,;]|\s+(?:->|→|⇒|là|is)(?=\s))?+(?:\s+|(?<=[,;]))([^\s=≈:(\[][^=]*)")
_TITLE = re.compile(r"(?:[^\W\d_]{2,}\s+){2}")


class Claimer:
    def __init__(self, index: StepIndex, values: ValueReader) -> None:
        self._index, self._values = index, values

    def read(self, flow: Flow) -> Stretch:
        first = flow.passages[0]
        written = first.written + flow.text[len(first.text) :] if flow.text.startswith(first.text) else flow.text
        written = _BULLET.sub("", written, count=1)
        if _ADDRESS_IN_FORMULA.fullmatch(written):
            written = written.strip("$ ")
        pieces = (
            _NEXT_ADDRESS.split(written)
            if self._index.address_like.match(written) or _PART_LABEL.match(written)
            else []
        )
        explicit = [self._explicit(flow, piece) for piece in pieces]
        if explicit and explicit[0] is not None:
            claims = [claim for found in explicit for claim in found or ()]
            titled = len(claims) == 1 and claims[0].standing == ClaimRank.FORMULA and "=" not in flow.text
            return Stretch(flow, claims, [cleaned(flow.text)] if titled else [])
        return self._worded(flow)

    def _explicit(self, flow: Flow, text: str) -> list[Claim] | None:
        """``1.p_max = …`` and ``1b: …``, whatever follows. None for a line that is not of this form."""
        found = LABELLED.match(text)
        signless = _SIGNLESS.fullmatch(text)
        if signless and signless[1] in self._index.targets:
            label, rest = signless[1], signless[2]
        elif found:
            label, rest = found["label"].strip(), found["rest"].strip()
        else:
            return None
        label, unit = (label, "") if self._index.labels.find(label) else label_and_unit(label, self._index)
        addresses = self._index.labels.find(label)
        by_part = label not in self._index.targets and _PART_LABEL.fullmatch(label) is not None
        if not (by_part or self._index.address_like.fullmatch(label) or (addresses and not flow.passages[0].opens)):
            return None
        if label in self._index.rubric.all_inputs or not rest:
            return []
        targets = [self._index.targets[address] for address in addresses]
        if by_part and (len(targets) != 1 or self._names_others(flow, addresses[0])):
            listed = "=" not in rest and re.match(r"[-+\d\[(]", cleaned(rest))
            return [self._claim(flow, label, rest, targets)] if listed else None
        claim = self._claim(flow, label, with_unit(rest, unit), targets)
        if by_part and "=" not in rest and (_TITLE.match(rest) or rest.endswith(":")):
            claim.standing = ClaimRank.FORMULA
        return [claim]

    def _claim(self, flow: Flow, label: str, rest: str, targets: list[ClaimTarget]) -> Claim:
        claim = Claim(label, rest, flow.passages[0], flow.passages[-1].number, line=rest, explicit=True)
        claim.candidates, claim.doubt = targets, _hidden_in(rest)
        if len(targets) == 1 and targets[0].kind == "number" and not hedge_in_working(rest):
            claim.standing = (
                self._standing(rest.rpartition("=")[2]) if "<" not in rest and ">" not in rest else ClaimRank.RESULT
            )
        return claim

    def _names_others(self, flow: Flow, address: str) -> bool:
        """After ``1b:`` there may be a whole solution."""
        found = flow_statements(flow)
        step = self._index.targets[address].step
        others = (self._index.meanings(each.terms[0].text, step.question)[0] for each in found)
        return len(found) > 1 or any(
            targets and all(target.address != address for target in targets) for targets in others
        )

    def _worded(self, flow: Flow) -> Stretch:
        first = flow.passages[0]
        if first.is_figure:
            beside_label = first.opens and first.column > 0 and first.line.cells[first.column - 1] != ""
            alone = beside_label and first.path[-1].marker.kind != "question" and not re.search(r"[^\W\d]", first.text)
            return Stretch(flow, [Claim("", first.text, first, first.number)] if alone else [])
        spoken = _with_signs(flow.text)
        found = flow_statements(replace(flow, text=spoken))
        words = [found[0].lead, *(each.tail for each in found)] if found else [cleaned(flow.text)]
        # A word in brackets stays with its value, as it may be a unit. It may as well be a verdict.
        words += [word[1] for each in found if (word := _IN_BRACKETS.search(each.terms[-1].text))]
        comparisons = (each for each in found if any(term.sign in INEQUALITIES for term in each.terms))
        stretch = Stretch(flow, [], words, [term.text for each in comparisons for term in each.terms])
        claims = [claim for each in found for claim in self._of_statement(each, last=each is found[-1])]
        for claim in claims:
            claim.in_words = spoken != flow.text and not re.search(rf"{re.escape(claim.label)}[\s$]*[=≈]", flow.text)
        text = _BULLET.sub("", flow.text, count=1)
        if whole := self._whole_line(flow, claims, len(found)):
            stretch.claims = [whole]
        elif not found and (pair := self._side_by_side(text, first)):
            stretch.claims, stretch.words = [pair], []
        elif not found and is_literal(text) and re.match(r"[-+\d]", cleaned(text)) and self._values.figures(text):
            stretch.claims, stretch.words = [Claim("", text.strip("$ "), first, first.number)], []
        else:
            stretch.claims = [claim for claim in claims if not _is_about_writer(claim)]
        return stretch

    def _side_by_side(self, text: str, passage: Passage) -> Claim | None:
        """``p_max 165,9 kPa``, with no sign between."""
        label, _, rest = " ".join(text.split()).partition(" ")
        if is_literal(rest) and rest.lstrip("-+")[:1].isdigit() and self._index.named(label):
            return Claim(label, rest, passage, passage.number, line=rest)
        return None

    def _whole_line(self, flow: Flow, claims: list[Claim], statements: int) -> Claim | None:
        """``p_max = …`` on a line of its own: what follows is the response, as it stands."""
        found = LABELLED.match(_BULLET.sub("", flow.text, count=1))
        if not found or "$" in found["label"] or not (rest := found["rest"].strip()):
            return None
        label, unit = found["label"].strip(), ""
        if not self._index.meanings(label)[0]:
            label, unit = label_and_unit(label, self._index)
        targets = self._index.meanings(label)[0]
        if not targets and (group := self._index.group_of(label)):
            return Claim(group.name, rest, flow.passages[0], flow.passages[-1].number, line=rest, candidates=[group])
        own = [claim for claim in claims if claim.label.startswith(label) and not claim.lead.strip("+-* ")]
        if not targets and not (_is_symbol(label) and own and len(claims) == 1 and not is_about_writer(label)):
            return None
        # A list may label its values, and an equation has a sign of its own.
        whole = any(target.kind in ("list", "formula", "verdict") for target in targets)
        if statements > 1 and whole:
            others = (self._index.meanings(claim.label)[0] for claim in claims[1:])
            whole = all(other.step is targets[0].step for meant in others for other in meant)
        if not whole and (statements > 1 or ("=" in rest and (len(claims) > 1 or not own))):
            return None
        claim = own[0] if own else Claim(label, rest, flow.passages[0], flow.passages[-1].number)
        if not own and all(target.kind in ("number", "choice", "list") for target in targets):
            # "e: độ lệch tâm" explains a symbol, and answers nothing.
            if "=" not in found[0] and _EXPLAINS.match(rest):
                return None
            claim.standing = ClaimRank.RESULT if hedge_in_working(rest) else self._standing(rest)
        # "x = 1,65 m: khoảng cách ..." goes on to say what x is.
        if own and _DEFINES.match(after := rest.rpartition(claim.text)[2]) and not hedge_in_working(after):
            rest = rest.removesuffix(after) if all(target.kind == "number" for target in targets) else rest
        claim.in_words = False
        claim.label, claim.text, claim.line = label, with_unit(claim.text, unit), with_unit(rest, unit)
        claim.doubt = claim.doubt if "=" in rest else _hidden_in(rest)
        return claim

    def _of_statement(self, statement: WrittenChain, *, last: bool) -> Iterator[Claim]:
        runs: list[list[ChainTerm]] = []
        for term in statement.terms:
            if term.sign != "=":
                runs.append([])
            runs[-1].append(term)
        lead = wording(statement.lead[-40:])
        for run in runs:
            if len(run) < 2:
                continue
            aside = (run is not runs[0] and len(runs[0]) > 1) or bool(_PREMISE.search(lead) and len(run) == 2)
            for claim in [claim for piece in self._apart(list(run)) for claim in self._of_run(piece, statement)]:
                if aside or _SUPPOSED.search(lead):
                    claim.standing = min(claim.standing, ClaimRank.ASIDE)
                if _SUPPOSED.search(lead):
                    claim.doubt = claim.doubt or say("worked.supposed")
                if run is runs[-1]:
                    _read_tail(claim, statement.tail)
                if run is runs[-1] or len(runs) == 2:
                    claim.remark = remark_in(statement.tail, ends_paragraph=last)
                    claim.sense_before = senses_before(statement.lead)
                yield claim

    def _of_run(self, run: Sequence[ChainTerm], statement: WrittenChain) -> Iterator[Claim]:
        """``a = b = formula = 5 = c`` gives a value to a, and in passing to b and c."""
        if _is_symbol(run[-1].text) and is_literal(run[-2].text) and not _is_symbol(run[0].text):
            run = [run[-1], *run[:-1]] if self._values.figures(run[0].text) else run
        last = len(run) - 1
        while last > 1 and self._is_afterthought(run[last].text, run[last - 1].text):
            last -= 1
        value, named = run[last], not self._values.figures(run[0].text) or _is_symbol(run[0].text)
        if not value.text and last == 1:
            return
        working = tuple(term.text for term in run[named:last])
        standing = self._standing(value.text) if value.text else ClaimRank.FORMULA
        text = value.text or f"{run[last - 1].text} ="
        claim = Claim(run[0].text if named else "", text, statement.passage, value.number, standing, statement.lead)
        claim.working = working
        claim.doubt = _hidden_in(text)
        yield claim
        for term in run[1:]:
            if term is not value and standing > ClaimRank.FORMULA and _is_symbol(term.text):
                yield replace(
                    claim, label=term.text, standing=min(standing, ClaimRank.ASIDE), working=(), candidates=[], lead=""
                )

    def _is_afterthought(self, text: str, before: str) -> bool:
        """What a value is also called, or what it comes to in symbols: ``= 12 mm = L/250``."""
        values = self._values
        if is_literal(text) or not values.figures(before):
            return False
        return _is_symbol(text) or (is_literal(before) and values.has_unit(before) and values.is_formula(text))

    def _apart(self, run: list[ChainTerm]) -> Iterator[list[ChainTerm]]:
        """``e = 0,85 n = 46%`` is two statements, as n is a step that e is not worked out from."""
        start = 0
        for position in range(1, len(run) - 1):
            term = run[position]
            *pieces, label = term.text.split(" ")
            starts = (" ".join(pieces[:count]) for count in range(min(len(pieces), 4), 0, -1))
            plain = (text for text in starts if is_literal(text) and self._values.figures(text))
            value = next(plain, "") if len(pieces) < 8 and term.text[:1] in "-0123456789" else ""
            others = self._index.meanings(label) if value else ([], "")
            if not others[0] or others[1] == "case" or self._values.agree(term.text, run[position + 1].text):
                continue
            subjects = self._index.meanings(run[start].text)[0]
            needs = {need for target in subjects for need in target.needs}
            joined = re.search(
                r"[*/×·^]|\\times|\\cdot", term.text.removeprefix(value).removesuffix(label)
            ) or self._index.inputs(label)
            if subjects and not joined and not any(other.address in needs for other in others[0]):
                yield [*run[start:position], replace(term, text=value)]
                start, run[position] = position, replace(term, text=label)
        yield run[start:]

    def _standing(self, text: str) -> ClaimRank:
        if is_literal(text):
            return ClaimRank.RESULT
        return (
            ClaimRank.FORMULA
            if self._values.is_formula(text)
            else ClaimRank.SUM
            if self._values.figures(text)
            else ClaimRank.RESULT
        )


def _with_signs(text: str) -> str:
    def sign(found: re.Match[str]) -> str:
        clause = _CLAUSE_END.split(text[max(found.start() - 300, 0) : found.start()])[-1]
        return found[0] if "=" in clause or not clause.strip() else "=".ljust(len(found[0]))

    return _SAYS.sub(sign, text)


def _read_tail(claim: Claim, tail: str) -> None:
    if _RIVAL.match(tail):
        claim.more = tail
    elif claim.standing == ClaimRank.SUM and re.search(r"\d", _CLAUSE_END.split(tail)[0][:30]):
        claim.doubt = say("worked.cut_short")
    elif tail.startswith(OBJECT):
        claim.doubt = _hidden_in(tail)
    elif taken_back := _TAKEN_BACK.match(tail):
        claim.doubt = say("worked.qualified", word=taken_back[0].strip("( "))


def rival_of(claim: Claim) -> str:
    """The value that follows a claim's own, as in ``12 or 15``."""
    found = _RIVAL.match(claim.more)
    return re.split(r"[;,.]\s|[;.)]$", claim.more[found.end() :])[0] if found else ""


def _is_about_writer(claim: Claim) -> bool:
    last_words = f"{claim.lead} {claim.label}".split()[-4:]
    return claim.in_words and any(is_about_writer(" ".join(last_words[start:])) for start in range(len(last_words)))


def _hidden_in(text: str) -> Message | None:
    return say("worked.beside_object") if OBJECT in text else None


def _is_symbol(text: str) -> bool:
    if not 0 < len(text) < MAX_LENGTH // 40 or canonical(text) is None:
        return False
    return not (text.isalpha() and len(text) > 1 and (not text.isascii() or (len(text) > 4 and text[1:].islower())))
