"""Chemical formulas that say what a quantity is of: the N2 of ``0.35 mol N2``."""

import re
import unicodedata

from grader.notation.responses.senses import senses_named
from grader.notation.units.model import BASE_UNITS, Unit

_ELEMENTS = """
H He Li Be B C N O F Ne Na Mg Al Si P S Cl Ar K Ca Sc Ti V Cr Mn Fe Co Ni Cu Zn Ga Ge As Se Br Kr Rb Sr Y Zr Nb Mo Tc Ru
Rh Pd Ag Cd In Sn Sb Te I Xe Cs Ba La Ce Pr Nd Sm Eu Gd Tb Dy Ho Er Yb Lu Hf Ta W Re Os Ir Pt Au Hg Tl Pb Bi Po Rn Ra Th
U Pu
"""
_ELEMENT = "|".join(sorted(_ELEMENTS.split(), key=len, reverse=True))
_COUNT = r"(?:\d{1,2}|[₀-₉]{1,2}|\s*_\s*(?:\{\s*\d{1,2}\s*\}|\d)\s*)?"
_ATOMS = rf"(?:(?:{_ELEMENT}){_COUNT}){{1,12}}"
_COMPOUND = rf"(?:\({_ATOMS}\)\d)?{_ATOMS}(?:\({_ATOMS}\){_COUNT}(?:{_ATOMS})?){{0,3}}"
_CHARGE = r"(?:\^\s*\{?\s*\d?[+-]\s*\}?|[²³]?[⁺⁻]|[+-](?!\s*\w))?"
_STATE = r"(?:\s*\((?:s|l|g|aq)\))?"
_FORMULA = re.compile(rf"(?<![\w\\])({_COMPOUND}(?:[.*]\d{{0,2}}H2O)?){_CHARGE}{_STATE}(?:(?<=\s)|(?![\w^]))")
_MOLECULES = ("H2", "N2", "O2", "O3", "Cl2", "Br2", "I2")
_COMPOUND_NAME = re.compile(r"[A-Z][a-z]?\d*[A-Z(]")
_MOLE = BASE_UNITS.index("mol")
# By their powers of metre, kilogram and second.
_AMOUNTS = {(0, 1, 0), (3, 0, 0), (-3, 1, 0), (0, 1, -1), (3, 0, -1)}
_SHARES = {(0, 0, 0), (-1, 1, -2)}


def is_amount(unit: Unit) -> bool:
    """Whether it measures how much there is of a substance."""
    return unit.dimension[_MOLE] != 0 or unit.dimension[:3] in _AMOUNTS


def substance_at(text: str, position: int, unit: Unit) -> re.Match[str] | None:
    """The formula at `position`, if a quantity in `unit` can be of a substance."""
    found = _FORMULA.match(text, position)
    if not found or is_amount(unit):
        return found
    # The C of 5 MPa C is compression, but a percentage or a partial pressure may be of CO2.
    is_share = unit.dimension[:3] in _SHARES and not any(unit.dimension[3:]) and unit.sort != "angle"
    return found if is_share and len(found[1]) > 1 and not senses_named(found[1]) else None


def take_substances(text: str, unit: Unit) -> tuple[str, frozenset[str]]:
    """The text with spaces in place of its chemical formulas, and those formulas."""
    taken = [found for found in _FORMULA.finditer(text) if substance_at(text, found.start(), unit)]
    for found in taken:
        text = text[: found.start()] + " " * len(found[0]) + text[found.end() :]
    return text, frozenset(_plain(found[1]) for found in taken)


def substances_in(text: str) -> list[str]:
    """Those that a text plainly names, in order. A lone element, or a V2, could as well be a symbol."""
    formulas = (_plain(found[1]) for found in _FORMULA.finditer(text))
    return [formula for formula in formulas if formula in _MOLECULES or _COMPOUND_NAME.match(formula)]


def _plain(formula: str) -> str:
    return re.sub(r"[\s_{}]", "", unicodedata.normalize("NFKC", formula))
