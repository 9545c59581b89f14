"""What a decision rests on, as short digests, so that a later run can tell whether it still holds.

Decisions outlive releases. Whatever goes into a digest is spelled out here, never taken from a class's `repr`, and a
setting enters only when it is not the default, so that a new setting leaves old digests as they were.
"""

import hashlib
import unicodedata
from dataclasses import dataclass
from functools import partial
from typing import assert_never

from grader.marking.submission import Leftover, Response, Submission
from grader.notation import tree
from grader.notation.responses.response import is_blank
from grader.notation.units.model import Unit
from grader.rubric.model import Item, Step, Values

DIGEST_LENGTH = 10


@dataclass(frozen=True, slots=True)
class Basis:
    """Digests of the step's fingerprint, the response and the reference that a decision was made on."""

    step: str
    response: str
    reference: str
    paper: str = ""
    """Where the step has no response to go by, as with a drawing: the digests of those that the paper does have."""

    attachments: str = ""
    """What else the instructor may have gone by: see `attachments_digest`. Empty in format 1, which did not know."""
    item: int = 0
    """The position, from 1, of the item that was decided; 0 for the whole step. It outlasts a change of names."""
    task: str = ""
    """The words of a manual step's text, since its criteria need not tell it from another. Empty in format 1."""

    def is_of_another_paper(self, now: "Basis") -> bool:
        """A correction here and there leaves it the same paper; a new attempt, or another exam, does not."""
        then = pieces(self.paper)
        return len(set(then) - set(pieces(now.paper))) > max(1, len(then) / 2)


@dataclass(frozen=True, slots=True)
class PaperDigests:
    """One student's digests for every step of the rubric, end to end: a large class has many."""

    responses: str
    references: str
    attachments: str = ""

    def basis(self, index: int, fingerprint: str, item: int = 0, task: str = "") -> Basis:
        part = slice(index * DIGEST_LENGTH, (index + 1) * DIGEST_LENGTH)
        written = pieces(self.responses) if self.responses[part] == NOTHING else ()
        paper = "".join(piece for piece in written if piece != NOTHING)
        attachments = self.attachments[part]
        return Basis(fingerprint, self.responses[part], self.references[part], paper, attachments, item, task)


def pieces(digests: str) -> list[str]:
    """Digests that stand end to end, one by one."""
    return [digests[at : at + DIGEST_LENGTH] for at in range(0, len(digests), DIGEST_LENGTH)]


def digest(*parts: str, length: int = DIGEST_LENGTH) -> str:
    return hashlib.sha256("\x1f".join(parts).encode(errors="surrogatepass")).hexdigest()[:length]


NOTHING = digest()


def spelled_alike(text: str) -> str:
    """Without the differences that saving a file again can make."""
    return " ".join((text if text.isascii() else unicodedata.normalize("NFC", text)).split())


def addresses_of(step: Step) -> tuple[str, ...]:
    """Wherever a submission can hold a response to it."""
    if step.shape == "single":
        return (step.address,)
    return (step.address, *(column.address for column in step.columns), *(item.address for item in step.items))


def responses_to(step: Step, submission: Submission) -> dict[str, Response]:
    return {address: found for address in addresses_of(step) if (found := submission.responses.get(address))}


def response_digest(step: Step, submission: Submission) -> str:
    """Of what the student wrote for the step, or else of a leftover that may be their answer."""
    texts = []
    for address, response in responses_to(step, submission).items():
        if text := spelled_alike(response.text):
            texts.append(f"{address}={text}")
        if response.doubt and not step.is_manual:
            # Text that could not be placed may be the answer.
            texts.append(f"{address}?{spelled_alike(str(response.doubt.fields.get('text', '')))}")
    if not texts and step.points and not step.is_manual:
        # A page that could not be read is not an empty one, and nor is a row with a column that may be the step's.
        causes = (leftover.why for leftover in submission.leftovers if _may_answer(leftover, step))
        texts = [f"{step.address}?{spelled_alike(str(why.fields.get('text', '')))}" for why in causes][:1]
    return digest(*texts)


def _may_answer(leftover: Leftover, step: Step) -> bool:
    if not leftover.text:
        return not leftover.steps or step.address in leftover.steps
    return step.address in leftover.steps and leftover.standing == "possible" and not leftover.question


def attachments_digest(step: Step, submission: Submission) -> str:
    """Of what a decision on the step may rest on besides its response.

    That is any leftover of the step's own; and scans and drawings, unless the step has a response that can be marked.
    """
    if not submission.attachments and not submission.leftovers:
        return NOTHING
    addresses = set(addresses_of(step))
    parts = {spelled_alike(leftover.text) for leftover in submission.leftovers if addresses & set(leftover.steps)}
    written = [response.text for response in responses_to(step, submission).values() if not is_blank(response.text)]
    is_answered = len(written) >= len(step.items) or (written and step.address in submission.responses)
    if step.is_manual or not is_answered:
        parts |= submission.attachments
    return digest(*sorted(parts - {""}))


def reference_digest(step: Step, values: Values) -> str:
    # Any choice that meets the conditions is right, so what counts is the values that the conditions use.
    addresses = (a for i in step.items for a in (i.needs if i.rule.answer_form == "choice" else (i.address,)))
    return digest(*(value_text(values.get(address)) for address in addresses))


def value_text(value: object) -> str:
    """To four figures: a change in the fifth is no reason to ask the instructor again."""
    if isinstance(value, bool | str):
        return str(value)
    if isinstance(value, complex):
        return f"{value_text(value.real)},{value_text(value.imag)}"
    if isinstance(value, int | float):
        # First to twelve, so that one machine's last binary digit cannot tip a tie.
        return f"{float(f'{value:.11e}') + 0.0:.3e}"
    return ""


def step_fingerprint(step: Step) -> str:
    """Changes with how the step is computed or marked, and not with its wording, its notation or any other step."""
    names: dict[str, int] = {}
    items = (_item(item, names) for item in step.items)
    return digest(str(step.points), step.credit if len(step.items) > 1 else "", *items)


def _item(item: Item, names: dict[str, int]) -> str:
    policy = item.policy
    settings = {
        "unit": _unit(item.unit),
        "working": not item.marked,
        "mistakes": " ".join(f"{_tree(m.formula.written, names)}:{m.credit}" for m in item.mistakes),
        "substitute": value_text(item.substitute),
        "plausible": " ".join(map(value_text, item.plausible or ())),
    }
    if item.rule.answer_form != "manual":
        settings |= {
            "tolerance": _tolerance(item),
            "follow_through": policy.follow_through != 1 and str(policy.follow_through),
            "no_carried_rounding": not policy.carry_rounding,
            "unit_penalty": bool(policy.unit_penalty) and str(policy.unit_penalty),
            "figures": bool(policy.figures) and f"{policy.figures}:{policy.figures_penalty}",
            "ignore_sign": policy.ignore_sign,
            "positive": ",".join(policy.signs.positive),
            "negative": ",".join(policy.signs.negative),
        }
    return " ".join(
        [
            item.rule.fingerprint(partial(_tree, names=names)),
            *(f"{name}={value}" for name, value in settings.items() if value),
        ]
    )


def _tolerance(item: Item) -> str:
    if (stated := item.policy.tolerance) is None:
        return ""
    return ":".join(map(value_text, (stated.relative, stated.absolute, stated.figures)))


def _unit(unit: Unit) -> str:
    if unit.scale == 1 and not any(unit.dimension):
        return ""
    return " ".join(map(value_text, (unit.scale, unit.offset, *unit.dimension)))


def _tree(root: tree.Node, names: dict[str, int]) -> str:
    return " ".join(_node(node, names) for node in tree.walk(root))


def _node(node: tree.Node, names: dict[str, int]) -> str:
    match node:
        case tree.Number():
            return f"{float(node.digits):.11e}"
        case tree.Name():
            # By order of appearance, as renaming another step changes nothing here. Other values change the reference.
            return f"${names.setdefault(node.id, len(names))}"
        case tree.Constant():
            return node.id
        case tree.Text():
            return f'"{node.text}"'
        case tree.Measured():
            return f"[{_unit(node.unit)}]"
        case tree.Negative():
            return "negative"
        case tree.Binary():
            return node.op
        case tree.Call():
            return f"{node.function}/{len(node.arguments)}"
        case tree.Array():
            return f"array/{len(node.elements)}"
    assert_never(node)
