"""The new name of a step that a decision was made on. It is only proposed: the instructor confirms it with Keep."""

from collections.abc import Collection, Mapping

from grader.review.basis import Basis
from grader.review.decisions import Decision
from grader.rubric.labels import labels_of
from grader.rubric.model import Rubric


def new_address(rubric: Rubric, decision: Decision, now: Mapping[str, Basis], taken: Collection[str]) -> str:
    """Empty unless one step fits best. `now` is the paper's basis for each step; `taken` already have decisions."""
    if not (then := decision.basis):
        return ""
    question, _, name = decision.target.address.partition(".")
    by_alias = labels_of(rubric).find(name, question)
    fits = {}
    for step in rubric.steps.values():
        basis = now[step.address]
        # Format 1 did not say which item of several was meant.
        if then.item > len(step.items) or (len(step.items) > 1 and not then.attachments):
            addresses = [address for address in (step.address, *(i.address for i in step.items)) if address in by_alias]
        else:
            addresses = [step.items[then.item - 1].address if then.item else step.address]
        for address in addresses:
            evidence = (address in by_alias) + (basis.step == then.step) + (basis.reference == then.reference)
            if address in by_alias or evidence > 1 or (basis.step == then.step and step.question == question):
                is_same_task, is_free = basis.task == then.task, address not in taken
                fits[address] = (is_same_task, evidence, is_free, step.question == question, step.name == name)
    best = [address for address, fit in fits.items() if fit == max(fits.values())]
    return best[0] if len(best) == 1 else ""
