"""A unit that a label or a column's heading gives to its values: ``p_max (kPa)``, ``σ_v kN/m²``."""

import re

from grader.intake.worked.index import StepIndex
from grader.intake.worked.values import cleaned

_BRACKETED = re.compile(r"(.+?)\s*(?:\(((?:[^()]|\([^()]*\))+)\)|\[([^\[\]]+)\])", re.DOTALL)
_SPACED = re.compile(r"(.+?),?\s+([^\s_^]\S*(?: ?[²³])?)", re.DOTALL)
_BARE_NUMBER = re.compile(r"[-+−]?\d[\d., ]*(?:[eE][-+]?\d+)?")


def is_unit(text: str, index: StepIndex) -> bool:
    if not 0 < len(text) < 40 or cleaned(text) in ("", "-", "1") or text.strip().isdigit():
        return False
    return index.rubric.units.is_unit(cleaned(text))


def label_and_unit(label: str, index: StepIndex) -> tuple[str, str]:
    """The unit is empty where there is none."""
    text = label.replace("$", "").strip()
    if len(text) < 200:
        if (found := _BRACKETED.fullmatch(text)) and is_unit(unit := found[2] or found[3], index):
            return found[1].removesuffix("\\text{").strip(), " ".join(cleaned(unit).split())
        # One letter after a word is a symbol: "Độ sâu h".
        if (found := _SPACED.fullmatch(text)) and len(found[2]) > 1 and is_unit(found[2], index):
            return found[1], found[2]
    return text, ""


def with_unit(value: str, unit: str) -> str:
    return f"{value} {unit}" if unit and _BARE_NUMBER.fullmatch(value.rpartition("=")[2].strip()) else value
