import pint
import pytest

from grader.notation.errors import NotationError
from grader.notation.grammar.cursor import Context
from grader.notation.grammar.parser import parse
from grader.notation.names import Scope
from grader.notation.numbers.literals import Convention
from grader.notation.printing.plain import spoken_unit, to_text, unit_text
from grader.notation.tree import names_in
from grader.notation.units.model import BASE_UNITS, Unit
from grader.notation.units.spelling import USUAL_UNITS, UnitSystem
from grader.notation.units.words import unit_data

# What pint calls the units whose first long name is not its own.
IN_PINT = {"G": "1e-4 * tesla", "με": "ppm", "dB": "count", "inHg": "25.4 * mmHg", "mmH2O": "0.001 * meter_H2O"}


def test_every_unit_has_the_size_that_pint_gives_it() -> None:
    registry = pint.UnitRegistry()
    for symbol, (_, _, names) in unit_data()["units"].items():
        name = IN_PINT.get(symbol) or names.split(",")[0]
        one = registry.Quantity(1.0, name) if name.isidentifier() else registry.Quantity(name)
        base = one.to_base_units()
        powers = {registry.get_symbol(part): power for part, power in base.unit_items()}
        ours = USUAL_UNITS.parse(symbol if "_" not in symbol else names.split(",")[-1])
        assert ours.to_si(1.0) == pytest.approx(base.magnitude, rel=1e-9, abs=0), symbol
        assert ours.dimension == tuple(powers.get(part, 0) for part in BASE_UNITS), symbol


def test_every_prefix_has_the_size_that_pint_gives_it() -> None:
    registry = pint.UnitRegistry()
    for prefix, (_, name) in unit_data()["prefixes"].items():
        watts = registry.Quantity(1.0, name + "watt").to("watt").magnitude
        assert USUAL_UNITS.parse(prefix + "W").scale == pytest.approx(watts, abs=0), prefix


def test_a_rubric_may_redefine_the_tonne_in_all_its_spellings() -> None:
    newton = USUAL_UNITS.parse("N")
    units = UnitSystem({"T": Unit((("T", 1),), 10_000, newton.dimension)})
    assert [units.parse(spelling).scale for spelling in ("T", "tấn", "Tm", "T/m2")] == [10_000] * 4


@pytest.mark.parametrize("text", ["xyz", "kN/", "kN m^99", "m/" * 12 + "m"])
def test_what_is_no_unit_is_refused(text: str) -> None:
    with pytest.raises(NotationError):
        USUAL_UNITS.parse(text)


def test_a_declared_function_is_not_swallowed_by_the_unit_before_it() -> None:
    tree = parse("3 cm^2 * k(0.5; 2)", Context(Convention(strict=True), Scope("keep", frozenset("k"))))
    assert to_text(tree) == "3 cm² × k(0.5, 2)"


def test_a_declared_name_may_have_digits_in_its_middle() -> None:
    scope = Scope("keep")
    scope.declare("1.q1a", "q1a")
    assert names_in(parse("2*q1a + 1", Context(Convention(strict=True), scope))) == ("1.q1a",)


def test_units_that_are_words_are_printed_in_the_readers_language() -> None:
    assert unit_text(spoken_unit(USUAL_UNITS.parse("m^2/year"), "vi")) == "m²/năm"
