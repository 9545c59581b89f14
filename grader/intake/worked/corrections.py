"""Values with no name that follow a step's own claim: its result, a correction of it, or a closing summary."""

import re
from collections import defaultdict
from collections.abc import Sequence

from grader.intake.worked.claims import Claim, ClaimRank
from grader.intake.worked.hints import is_second_thought, without_filler
from grader.intake.worked.index import ClaimTarget, StepIndex, wording
from grader.intake.worked.values import ValueReader

_SUMMARY = re.compile(r"(?:(?:vay|so|the|my) )*(?:final(?: answers?| results?)?|answers?|ans|dap so|dap an|ds)\b")
_COMPARED = 50


def by_sequel(index: StepIndex, values: ValueReader, claims: Sequence[Claim]) -> None:
    """Such a value goes with the step just before, if that has only its formula or is being corrected."""
    last: Claim | None = None
    for claim in claims:
        target = last.target if last else None
        if claim.target:
            last = claim
        elif not last or not target or claim.harmless or claim.like_input or claim.standing < ClaimRank.ASIDE:
            continue
        elif not _is_nameless(claim):
            last = None if claim.working else last
        elif target.kind in ("number", "choice") and last.passage.path == claim.passage.path:
            unit = target.unit
            if is_second_thought(f"{claim.context} {claim.label}") and values.may_fit(claim.text, unit):
                claim.candidates, claim.standing = [target], ClaimRank.RESULT
            elif (
                last.standing == ClaimRank.FORMULA
                and values.bears_out(claim.text, unit)
                and not values.is_given(claim.text, index.all_inputs(claim.scope.question))
            ):
                claim.candidates = claim.guessed_among = [target]
                claim.standing, last = ClaimRank.ASIDE, None


def by_summary(index: StepIndex, values: ValueReader, claims: Sequence[Claim]) -> None:
    """After "Final answer", a value that repeats no result is a second answer to the last step of its unit."""
    texts: dict[ClaimTarget, list[str]] = defaultdict(list)
    for claim in claims:
        if claim.target:
            texts[claim.target].append(claim.text)
        elif _is_nameless(claim) and not claim.harmless and _SUMMARY.match(wording(claim.passage.text[:40])):
            if without_filler(wording(f"{claim.lead} {claim.label}")) not in ("", "and", "va", "answers", "results"):
                continue
            scope = claim.scope
            alike = [t for t in index.scalars if t.kind == "number" and values.fits(claim.text, t.unit)]
            inside = [
                t for t in alike if t.marked and scope.question in ("", t.question) and scope.part in ("", t.part)
            ]
            earlier = (text for target in alike for text in texts.get(target, ())[:_COMPARED])
            if inside and all(t in texts for t in inside) and not any(values.agree(claim.text, t) for t in earlier):
                claim.candidates, claim.standing = inside[-1:], ClaimRank.RESULT


def _is_nameless(claim: Claim) -> bool:
    return not (claim.candidates or claim.explicit) and (not claim.label or claim.in_words)
