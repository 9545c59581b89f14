"""What `grader check` finds in a rubric's variants: every listed set is solved, or a sample of draws."""

from collections.abc import Iterator

from grader.notation.mentions import mentions
from grader.rubric.faults import located
from grader.rubric.model import Item, Rubric
from grader.rubric.variants.dealing import BrokenVariant, Dealer, Variant, input_text
from grader.wording import Message, say

SAMPLE = 1000

_MOST_ROUNDS = 30_000
"""Over the whole sample: tight conditions shorten it, and do not make the check crawl."""
_TIGHT = 150
"""With more rounds than this for an average student, one in a large class may find no draw at all."""
_CANCELLED = 1e-12


def broken_variants(rubric: Rubric) -> list[Message]:
    """A fault for each way in which a variant cannot be solved or fairly marked."""
    if not (variants := rubric.variants):
        return []
    dealer, found = Dealer(rubric), list(stale_texts(rubric))
    for address in (address for address in variants.varied if address in rubric.exponents):
        fault = say("variants.power_of_unit", name=address, step=rubric.exponents[address][0])
        found.append(located(rubric.path, variants.line, "variants", fault))
    dealt: list[Variant] = []
    rounds = 0
    for name in [each.number for each in variants.sets.values()] or [f"sample-{n}" for n in range(1, SAMPLE + 1)]:
        try:
            dealt.append(dealer.of(name, name))
        except BrokenVariant as error:
            found += error.messages
            if variants.draws:
                return found
        if variants.draws and (rounds := rounds + dealt[-1].rounds) > _MOST_ROUNDS:
            break
    if rounds > _TIGHT * len(dealt):
        found.append(
            located(rubric.path, variants.line, "variants", say("variants.tight", rounds=rounds // len(dealt)))
        )
    for item in rubric.items.values():
        if item.address in dealer.sources and item.rule.answer_form == "number":
            found += _unfair(item, dealt, dealer)
    return found


def _unfair(item: Item, dealt: list[Variant], dealer: Dealer) -> Iterator[Message]:
    """Variants that can be solved, but in which this item could not be marked fairly."""
    rubric, tolerance = dealer.rubric, item.policy.tolerance
    values = [(variant, variant.solution.values[item.address]) for variant in dealt]
    cases: dict[str, list[Variant]] = {}
    marked = item.marked and any(item in step.items for step in rubric.marked_steps)
    # As for the rubric's own numbers, a cell of a table may be 0.
    if marked and not item.address.endswith("]") and (tolerance is None or tolerance.absolute is None):
        noise = _CANCELLED * abs(dealer.own.solution.values[item.address])
        cases["variants.zero_reference"] = [variant for variant, value in values if abs(value) <= noise]
    if bounds := item.plausible:
        real = [(variant, value) for variant, value in values if isinstance(value, float)]
        cases["variants.implausible"] = [variant for variant, value in real if not bounds[0] <= value <= bounds[1]]
    for key, hit in cases.items():
        if hit:
            example = dealer.describe(hit[0].inputs, dealer.sources[item.address])
            example = f"{hit[0].name}: {example}" if dealer.has_sets else example
            fault = say(key, step=item.address, count=len(hit), of=len(dealt), example=example)
            yield located(rubric.path, item.line, item.name, fault)


def stale_texts(rubric: Rubric) -> Iterator[Message]:
    """A fault for each question whose text spells out a varied input, which would contradict a student's data."""
    if not (variants := rubric.variants):
        return
    for given in (rubric.all_inputs[address] for address in variants.varied):
        if isinstance(given.value, str) or not given.unit.factors:
            continue
        quantity = input_text(given, given.value, rubric.decimal)
        for question in rubric.questions:
            if given.address.rpartition(".")[0] not in ("", question.id):
                continue
            shared = any(
                other.address not in variants.varied and (other.value, other.unit) == (given.value, given.unit)
                for other in (*rubric.inputs, *question.inputs)
            )
            texts = (question.text, *(part.text for part in question.parts), *(step.text for step in question.steps))
            if not shared and any(
                each.is_value(given.value, given.unit)
                for each in mentions("\n".join(texts), rubric.units)
                if each.units
            ):
                fault = say("variants.stale_text", question=question.id, value=quantity, name=given.address)
                yield located(rubric.path, variants.line, "variants", fault)
