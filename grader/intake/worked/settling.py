"""All that a paper claims for one step -> its response, in doubt if they differ."""

from collections.abc import Callable, Iterator, Mapping, Sequence
from dataclasses import replace

from grader.intake.worked.claiming import rival_of
from grader.intake.worked.claims import Claim, ClaimRank, quoted_with_places
from grader.intake.worked.conclusions import conclusion_of, selections_in
from grader.intake.worked.index import ClaimTarget, StepIndex
from grader.intake.worked.values import ValueReader, before_comparison, cleaned
from grader.marking.submission import Response
from grader.vocabulary.phrases import ARROWS
from grader.wording import Message, say

_QUOTED = 4
_COMPARED = 200


def settle(target: ClaimTarget, claims: Sequence[Claim], values: ValueReader, place: Callable[[int], str]) -> Response:
    claims = [each for claim in claims[:_COMPARED] for each in _as_answers(target, claim, values)]
    # In a worked solution A may be an area as well as a factor: its unit tells them apart.
    if any(claim.standing > ClaimRank.SUM and values.may_fit(claim.text, target.unit) for claim in claims):
        claims = [claim for claim in claims if claim.explicit or values.may_fit(claim.text, target.unit)]
    claims = _without_premises(_without_namesakes(claims))
    top = max(claim.standing for claim in claims)
    counted = [claim for claim in claims if claim.standing == top]
    counted = [claim for claim in counted if not claim.doubt] or counted if top < ClaimRank.RESULT else counted
    if top == ClaimRank.FORMULA:
        counted = counted[-1:]
    # The most exact of several repeats is the answer, and the others are its roundings.
    best = (
        min(reversed(counted), key=lambda claim: values.coarseness(claim.text, target.unit))
        if len(counted) > 1
        else counted[0]
    )
    distinct = [best]
    for claim in counted:
        if len(distinct) < _QUOTED and not any(_agree(target, claim.text, other.text, values) for other in distinct):
            distinct.append(claim)
    if len(distinct) == 1:
        doubt = next((claim.doubt for claim in counted if claim.doubt), None) or _other_quantity(target, best, values)
        text = best.line if best.line and _is_verbatim(target, best) else best.text
        if target.kind == "number":
            text = _with_remarks(before_comparison(text), counted, target, values)
        return Response(text, place(best.number), best.exact, doubt)
    for claim in distinct:
        claim.disputed = True
    distinct.sort(key=lambda claim: claim.number)
    quoted = quoted_with_places((claim.text, place(claim.number)) for claim in distinct)
    text = " | ".join(claim.text for claim in distinct)
    return Response(text, place(distinct[-1].number), doubt=say("worked.differing", values=quoted))


def _with_remarks(text: str, repeats: Sequence[Claim], target: ClaimTarget, values: ValueReader) -> str:
    """The value with what any of its repeats says of it, since a sense is often stated only once."""
    remarks = [claim.remark for claim in repeats if claim.remark and claim.remark not in text]
    for claim in repeats:
        if claim.text != text:
            remarks += values.senses(claim.text, target.unit)
    if not remarks:
        arrows = [sign for claim in repeats for sign in claim.label if sign in ARROWS]
        lead = next(filter(None, [*arrows, *(claim.sense_before for claim in repeats)]), "")
        return f"{lead}: {text}" if lead and lead not in text else text
    said = values.senses(text, target.unit)
    unsaid = [remark for remark in dict.fromkeys(remarks) if remark not in said]
    return f"{text} ({', '.join(unsaid)})" if unsaid else text


def against_lists(
    index: StepIndex, responses: Mapping[str, Response], values: ValueReader
) -> Iterator[tuple[str, Response]]:
    """The values that a paper gives both in a list and alone, and differently, each with its doubt."""
    for address, listed in responses.items():
        target = index.targets[address]
        if target.kind != "list" or listed.doubt:
            continue
        column = index.rubric.columns.get(address)
        cells = column.cells if column else [item.address for item in target.step.items if item.marked]
        if not any(cell in responses for cell in cells) or (target.step.columns and not column):
            continue
        elements = values.elements(listed.text, len(cells), alike=target.step.shape != "group")
        for cell, element in zip(cells, elements, strict=False):
            own = responses.get(cell)
            if (
                own
                and not own.doubt
                and "=" not in element
                and not _agree(index.targets[cell], own.text, element, values)
            ):
                quoted = quoted_with_places([(own.text, own.place), (element, listed.place)])
                yield cell, replace(own, doubt=say("worked.differing", values=quoted))


def _without_namesakes(claims: list[Claim]) -> list[Claim]:
    """A lone letter that is given a figure under an earlier heading was something else there: B, a soil's index."""
    results = [claim for claim in claims if claim.standing == ClaimRank.RESULT and claim.support]
    anchor = next((claim for claim in results if claim.working), None) or max(
        results, key=lambda c: c.support, default=None
    )
    if anchor is None:
        return claims
    earlier = claims[: claims.index(anchor)]
    return [
        claim
        for claim in claims
        if claim not in earlier
        or claim.explicit
        or claim.passage.path == anchor.passage.path
        or len(cleaned(claim.label)) > 1
    ]


def _without_premises(claims: list[Claim]) -> list[Claim]:
    """What began as a premise, "với α = 1", is still one when it is quoted again."""
    first = next((claim for claim in claims if claim.standing > ClaimRank.FORMULA), claims[0])
    if first.standing != ClaimRank.ASIDE or first.working:
        return claims
    results = [claim for claim in claims if claim.text != first.text or claim.working or claim.line or claim.explicit]
    return results if any(claim.standing == ClaimRank.RESULT for claim in results) else claims


def _as_answers(target: ClaimTarget, claim: Claim, values: ValueReader) -> list[Claim]:
    """What a claim amounts to depends on the kind of answer that its step takes."""
    if target.kind == "formula":
        return [
            replace(
                claim,
                text=claim.line or claim.text,
                standing=max(claim.standing, ClaimRank.RESULT if claim.line or claim.explicit else ClaimRank.SUM),
            )
        ]
    if target.kind in ("list", "verdict", "manual"):
        text = claim.line or f"{claim.text}{'' if claim.more[:1] in ';,' else ' '}{claim.more}".rstrip(" .")
        valued = (
            claim.line
            and not claim.explicit
            and (target.kind != "list" or not values.is_formula(claim.text) or ";" in text)
        )
        return [replace(claim, text=text, standing=ClaimRank.RESULT if valued else claim.standing)]
    if target.kind == "selection":
        # A_ch = 6,28 cm² gives the area of the bars, which is not the choice of them.
        chosen = selections_in(target, text := claim.line or claim.text)
        standing = (ClaimRank.RESULT if claim.label else claim.standing) if chosen else ClaimRank.FORMULA
        return [replace(claim, text=text, standing=standing)]
    rival = rival_of(claim)
    if rival and not claim.line and values.figures(rival, target.unit) and values.may_fit(rival, target.unit):
        return [claim, replace(claim, text=rival)]
    return [claim]


def _is_verbatim(target: ClaimTarget, claim: Claim) -> bool:
    """After a name, a chain is cut down to its value only where it goes on into words."""
    if claim.explicit or target.kind not in ("number", "choice"):
        return True
    return "$" not in claim.line and ("=" not in claim.line or claim.line.rstrip(" .;").endswith(claim.text))


def _agree(target: ClaimTarget, one: str, other: str, values: ValueReader) -> bool:
    if one == other:
        return True
    if target.kind == "verdict":
        return conclusion_of(target, one) == conclusion_of(target, other) is not None
    if target.kind == "selection":
        picks = [{tuple(sorted(picked.terms)) for picked, _, _ in selections_in(target, text)} for text in (one, other)]
        return picks[0] == picks[1] != set()
    if target.kind in ("number", "choice"):
        return values.agree(one, other, target.unit)
    return one.replace(" ", "") == other.replace(" ", "")


def _other_quantity(target: ClaimTarget, claim: Claim, values: ValueReader) -> Message | None:
    """A wrong unit is a common slip, but a pure number that has gained one is likelier to be something else."""
    pure = target.kind == "number" and target.unit is not None and not target.unit.factors
    if pure and claim.working and not claim.explicit and values.fits(claim.text, target.unit) is False:
        return say("worked.other_quantity", label=claim.label)
    return None
