"""The plainest paper, a line for each answer, which needs none of the reading that a worked solution does."""

import re

from grader.documents import OBJECT, Document
from grader.intake.worked.identity import is_about_writer
from grader.intake.worked.index import ClaimTarget, StepIndex
from grader.marking.submission import Response
from grader.vocabulary.phrases import ARROWS

LABELLED = re.compile(r"(?P<label>[^=:≈]{1,80}+)(?::=|==?|≈|:(?: ?=)?)\s*(?P<rest>.*)", re.DOTALL)
# After the first answer, anything that could be a second one, or a line that goes on.
_MORE = re.compile(
    rf"[;,:⇒→>]\s*[^\s=]+\s*[=≈]|\d\S*\s+(?:[^\s=]+ )*?[^\W\d][^\s=]*\s*[=≈]|\s\d+\.\S+\s*[=:]"
    rf"|=.*\$\s*\$.*=|\\q?quad|[\t{OBJECT}]|[=+×*]$"
)


def listed_responses(index: StepIndex, document: Document) -> tuple[dict[str, Response], frozenset[int]] | None:
    """With the numbers of the lines that are about its writer. None for a paper that holds anything else."""
    responses: dict[str, Response] = {}
    others = []
    for line in document.lines:
        text = line.cells[0]
        if line.style == "comment":
            others.append(line.number)
            continue
        found = None if line.table or len(text) > 500 else LABELLED.match(text)
        if not found or not set(ARROWS).isdisjoint(found["label"]):
            return None
        label, rest = found["label"].rstrip(), found["rest"]
        address = label if label in index.targets else _address(index, label, rest)
        if address is None and is_about_writer(label) and "=" not in rest:
            others.append(line.number)
        elif (
            address is None
            or address in responses
            or "<" in rest
            or ">" in rest
            or (("=" in rest or ":" in rest or not rest[-1:].isalnum()) and _MORE.search(rest))
        ):
            return None
        elif rest:
            responses[address] = Response(rest, f"{document.name}:{line.number}")
    # A value that is given both in a list and alone has to be compared.
    lists = [index.targets[address] for address in responses.keys() & index.lists]
    twice = any(item.address in responses and _is_in(item.address, each) for each in lists for item in each.step.items)
    return None if document.hidden or twice else (responses, frozenset(others))


def _is_in(address: str, whole: ClaimTarget) -> bool:
    return whole.address == whole.step.address or address.startswith(f"{whole.address}[")


def _address(index: StepIndex, label: str, rest: str) -> str | None:
    if label[0].isdigit():
        addresses = index.labels.find(label) if "=" not in rest and label[-1].isalpha() else ()
        return addresses[0] if len(addresses) == 1 else None
    # "x = y = 2" answers two steps.
    if "=" in rest and any(index.meanings(term.strip())[0] for term in rest.split("=") if len(term) < 30):
        return None
    named = index.named(label)
    return named[0].address if len(named) == 1 and not index.inputs(label) else None
