"""What one word can mean as a unit: ``kPa``, ``KN``, ``kNm``, ``tấn``, ``T``."""

import tomllib
from collections.abc import Mapping
from dataclasses import dataclass, replace
from functools import cache, lru_cache
from pathlib import Path
from typing import Any

from grader.notation.units.model import BASE_UNITS, NO_DIMENSION, Unit, combine
from grader.vocabulary.folding import fold_accents

Atoms = tuple[Unit, ...]
"""One meaning of a word: a unit, or several glued together. A power after the word belongs to the last."""

# People glue these to a force or to each other; letting every symbol glue would make a unit of most short words.
_GLUE_FIRST = frozenset(("N", "kN", "MN", "daN", "T", "t", "kg", "kG", "kgf", "tf", "Pa", "mPa", "kPa", "m", "A", "mA"))
_GLUE_FIRST |= {"lb", "lbf", "kip", "ft", "in", "V", "W", "J", "Ω", "KG", "Kg", "g", "mol", "kJ"}
_GLUE_LAST = frozenset(("m", "cm", "mm", "dm", "s", "h", "K", "ft", "in", "lb", "lbf", "N", "°C", "mol"))
_OTHER_PREFIXES = {"xenti": "c", "mili": "m", "deca": "da", "deka": "da", "μ": "μ"}


@dataclass(frozen=True)
class _UnitTable:
    symbols: Mapping[str, Unit]
    names: Mapping[str, Unit]
    """By long name, in lower case."""
    meanings: Mapping[str, tuple[str, ...]]
    any_case: Mapping[str, tuple[str, ...]]


@cache
def unit_data() -> dict[str, Any]:
    """The contents of ``units.toml``."""
    return tomllib.loads((Path(__file__).parent / "units.toml").read_text(encoding="utf-8"))


def _define(symbol: str, size: str, known: Mapping[str, Unit]) -> Unit:
    if not size:
        return Unit(((symbol, 1),), 1.0, tuple(int(base == symbol) for base in BASE_UNITS))
    number, *factors = size.split()
    scale, dimension = float(number), NO_DIMENSION
    for factor in factors:
        name, _, power = factor.partition("^")
        scale *= known[name].scale ** int(power or 1)
        dimension = combine(dimension, known[name].dimension, int(power or 1))
    unit = Unit(((symbol, 1),), scale, dimension, unit_data()["offsets"].get(symbol, 0.0))
    if dimension != NO_DIMENSION:
        return unit
    return replace(unit, sort="angle" if symbol in ("rad", "°", "rev", "arcmin", "arcsec") else "ratio")


@cache
def _table() -> _UnitTable:
    data = unit_data()
    symbols: dict[str, Unit] = {}
    names: dict[str, Unit] = {}
    prefixed: dict[str, Unit] = {}
    long_prefixes = {name: prefix for prefix, (_, name) in data["prefixes"].items()} | _OTHER_PREFIXES
    for symbol, (size, others, long_names) in data["units"].items():
        unit = _define(symbol, size, symbols)
        spellings = [symbol, *others.replace("+", "").split()]
        words = [name.strip().lower() for name in long_names.split(",")]
        symbols |= dict.fromkeys(spellings, unit)
        names |= dict.fromkeys(words, unit)
        if "+" in others or symbol == "tesla":
            short = "T" if symbol == "tesla" else symbol
            for prefix, (factor, _) in data["prefixes"].items():
                scaled = Unit(
                    ((prefix.replace("u", "μ") + short, 1),), unit.scale * factor, unit.dimension, 0, unit.sort
                )
                prefixed |= {prefix + spelling: scaled for spelling in {short, *spellings}}
            for name, prefix in long_prefixes.items():
                names |= {name + word: prefixed[prefix + short] for word in words if name + word not in names}
    # Without their accents, the shortest Vietnamese names are English words.
    names = {fold_accents(name): unit for name, unit in names.items() if len(name) > 2 or name == "độ"} | names
    symbols = prefixed | symbols
    any_case: dict[str, tuple[str, ...]] = {}
    for symbol in sorted(symbols, key=lambda symbol: _unusual(symbols[symbol])):
        any_case[symbol.lower()] = (*any_case.get(symbol.lower(), ()), symbol)
    return _UnitTable(
        symbols, names, {word: tuple(units.split()) for word, units in data["meanings"].items()}, any_case
    )


def _unusual(unit: Unit) -> bool:
    """Of two units that differ only in case, ``mm`` is likelier than ``Mm``, and ``MPa`` than ``mPa``."""
    return unit.factors[0][0] in ("Mm", "Mg", "Ms", "ML", "MA", "MF", "MH", "mPa") or unit.factors[0][0][0] in "PTf"


def resembles_unit(word: str) -> bool:
    """Whether the word may be a mistyped unit, as ``metrs`` is and ``piles`` is not."""
    from difflib import get_close_matches

    return bool(get_close_matches(word.removesuffix("s"), [*_table().names, *_table().any_case], 1, 0.85))


def spaced_names() -> list[str]:
    """The names of units that are several words, longest first."""
    return sorted((name for name in _table().names if " " in name and name[:4] != "kilo"), key=len, reverse=True)


def word_meanings(word: str, defined: Mapping[str, Unit]) -> list[Atoms]:
    """Likeliest first. `defined` holds a rubric's own units, which also replace what they are a spelling of."""
    if word in defined and word not in _table().meanings:
        return [(defined[word],)]
    found = [tuple(defined.get(unit.factors[0][0], unit) for unit in atoms) for atoms in _meanings(word)]
    for name, unit in defined.items():
        if word.startswith(name) and word[len(name) :] in ("", *_GLUE_LAST):
            found.insert(0, (unit, *(_table().symbols[rest] for rest in [word[len(name) :]] if rest)))
    return found


@lru_cache(maxsize=4096)
def _meanings(word: str) -> tuple[Atoms, ...]:
    whole = _spelled(word)
    glued = [
        (first, _table().symbols[word[cut:]])
        for cut in range(1, min(len(word), 5))
        if word[:cut] in _GLUE_FIRST and word[cut:] in _GLUE_LAST
        for first in _spelled(word[:cut])
    ]
    if whole or glued:
        # A tonne-metre is an everyday unit, and a terametre is not.
        return (*glued, *zip(whole)) if word == "Tm" else (*zip(whole), *glued)
    return (*zip(_miscased(word)), *_glued_miscased(word))


def _spelled(word: str) -> list[Unit]:
    table = _table()
    if meanings := table.meanings.get(word) or (len(word) > 2 and table.meanings.get(word.lower())):
        return [table.symbols[symbol] for symbol in meanings]
    if word in table.symbols:
        return [table.symbols[word]]
    name = word.lower().replace("kilô", "kilo").replace("kilohm", "kiloohm").replace("megohm", "megaohm")
    unit = table.names.get(name) or (table.names.get(name.removesuffix("s")) if len(name) > 2 else None)
    return [unit] if unit else []


def _miscased(word: str) -> list[Unit]:
    """Only for a word that is no unit as written, so ``mPa`` is never taken for ``MPa``."""
    symbols = _table().any_case.get(word.lower(), ())
    if word[0] == "M" and not word.isupper():
        symbols = tuple(symbol for symbol in symbols if symbol[0] == "M")
    if len(word) > 1 and word.islower():
        symbols = tuple(symbol for symbol in symbols if symbol[0] in "kmMGμu" or symbol in ("Pa", "Hz", "daN", "Wb"))
    return [unit for symbol in symbols for unit in _spelled(symbol) if word != "a"]


def _glued_miscased(word: str) -> list[Atoms]:
    firsts = ("kN", "MN", "daN", "N", "T", "kG")
    return [
        (unit, _table().symbols[rest])
        for first in firsts
        if word.lower().startswith(first.lower()) and (rest := word[len(first) :].lower()) in ("m", "cm", "mm")
        for unit in _spelled(first)[:1]
    ]


@cache
def _registry() -> Any:
    import pint

    return pint.UnitRegistry()


@lru_cache(maxsize=1024)
def rare_unit(word: str) -> Unit | None:
    """Ask pint about a long name, such as ``furlong``. It is only ever given one word of plain letters."""
    if not (word.isascii() and word.isalpha() and 4 <= len(word) <= 30):
        return None
    registry = _registry()
    for prefix, name, _ in registry.parse_unit_name(word)[:1]:
        if not word.lower().startswith(prefix):
            return None
        base = registry.Quantity(1.0, prefix + name).to_base_units()
        powers = {registry.get_symbol(part): power for part, power in base.unit_items()}
        if powers and powers.keys() <= set(BASE_UNITS) and registry.Quantity(0.0, name).to_base_units().magnitude == 0:
            return Unit(((word, 1),), float(base.magnitude), tuple(powers.get(part, 0) for part in BASE_UNITS))
    return None
