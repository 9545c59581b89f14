"""Signs of equality that their writer did not mean as such, and that are no error."""

import math
import re

from grader.audit import cues
from grader.audit.arithmetic import ArithmeticCheck, ArithmeticChecker
from grader.audit.checked_chain import CheckedChain
from grader.audit.conversions import symbols
from grader.audit.pieces import Amount, Piece
from grader.audit.ranges import figures, printed, step_of
from grader.notation.responses.quantity import literal_digits
from grader.notation.tree import Binary, Number

_ARGUMENT = re.compile(r"(?:\\left)?\((?:[^()]|\([^()]*\))*\)")
_SIGN_IN_BRACKETS = re.compile(r"^\([\d., ]+\)|\((?:[CTKN]|C?CW)\)|[←↑↓↺↻]")
"""An accountant's loss, a bar in compression, or an arrow."""
_ROUGHLY = re.compile(r"[≈≅≃]|\\(?:approx|simeq)")


def is_loose_equality(
    worked: CheckedChain, before: Piece, after: Piece, outcome: ArithmeticCheck, judge: ArithmeticChecker
) -> bool:
    """Whether the writer did not mean the sign between two unequal pieces as an equality."""
    if (
        before is worked.chain.pieces[0]
        and _ARGUMENT.fullmatch(before.text)
        and worked.chain.statement.lead[-1:].isalpha()
    ):
        return True  # "curve(2 × 25) = 0,7": the word is a function.
    if after.is_sum:
        return _is_range(after) or _runs_on(before, after, judge)
    digits, words = outcome.after.digits or "0", (after.text, worked.chain.statement.tail[:30])
    if before.is_value and (outcome.wrong_unit or not worked.labels):
        # "20% of 150 = 30", "1 mol = 18 g", and the scale of a drawing
        measured = outcome.before.unit and outcome.after.unit and outcome.before.digits != "1"
        return outcome.wrong_unit or not measured
    has_direction = cues.says(cues.DIRECTION, *words) or _SIGN_IN_BRACKETS.search(" ".join(words))
    if has_direction and outcome.computed.times(-1).meets(printed(digits)):
        return True
    turns = {"Hz", "rad"} <= symbols(outcome.before.unit) | symbols(outcome.after.unit)
    if turns and any(outcome.computed.times(math.tau**power).meets(printed(digits)) for power in (1, -1)):
        return True
    return cues.says(cues.MULTIPLE, *words) or _is_rounded_up(worked, before, outcome)


def _is_range(piece: Piece) -> bool:
    """``500 ÷ 750 mm``, or the same with a dash."""
    match piece.amounts[0].tree:
        case Binary(op, Number(low), Number(high)) if op == "-" or "÷" in piece.text or "\\div" in piece.text:
            return float(low) < float(high) <= 3 * float(low)
    return False


def _runs_on(before: Piece, after: Piece, judge: ArithmeticChecker) -> bool:
    """``3 × 4 = 12 + 5 = 17`` is how a calculator is used, and claims only that 3 × 4 is 12."""
    node = after.amounts[0].tree
    while isinstance(node, Binary) and node.op != "^":
        node = node.left
    digits = literal_digits(node)
    outcome = digits and judge.follows(before, Piece("=", digits, after.line, amounts=(Amount(node, None, digits),)))
    return bool(outcome and outcome.holds)


def _is_rounded_up(worked: CheckedChain, before: Piece, outcome: ArithmeticCheck) -> bool:
    """Bars, piles and sizes are."""
    digits, roughly = outcome.after.digits or "0", bool(_ROUGHLY.search(worked.chain.passage.written))
    if not (before.is_value or (roughly and digits.isdecimal() and not outcome.after.unit)):
        return False
    to_fives = before.is_value and digits[-1] in "05" and outcome.printed < 1.25 * outcome.computed.value
    step = step_of(digits) * (5 if to_fives else 1)
    coarser = not outcome.before.digits or figures(digits) < figures(outcome.before.digits)
    return coarser and (roughly or step >= 1) and 0 < outcome.printed - outcome.computed.value < step
