import pytest

from grader.key import text
from tests.rubrics import errors, solved, text_of

MANNING = "formula: R^(2/3)*sqrt(S)/n, empirical: true, unit: m/s"
HAZEN_WILLIAMS = "formula: 10.67*L*Q^1.852/(130^1.852*D^4.87), empirical: true"


def warnings(inputs, fields):
    return [each.text() for each in solved(f"- {{name: x, {fields}}}", f"inputs: {{{inputs}}}").rubric.warnings]


@pytest.mark.parametrize(
    ("inputs", "fields", "named"),
    [
        ("R: 0.9 m, n: 0.015, S: 0.1%", MANNING, "S (%)"),
        ("R: 900 mm, n: 0.015, S: 0.001", MANNING, "R (mm)"),
        ("R: 3 ft, n: 0.015, S: 0.001", MANNING, "R (ft)"),
        ("R: 0.9 m, n: 0.015, S: 1 m/km", MANNING, "S (m/km)"),
        ("L: 2 m, H: 30 cm", "formula: 1.84*L*H^1.5, empirical: true, unit: m^3/s", "H (cm)"),
        ("Q: 30 L/s, D: 0.2 m", "formula: 10.67*Q^1.85/D^4.87, empirical: true, unit: m", "Q (L/s)"),
        ("f: 30000 kPa", "formula: 4700*sqrt(f), empirical: true, unit: MPa", "f (kPa)"),
        ("d: 45 cm", "formula: 1 + sqrt(200/d), empirical: true", "d (cm)"),
        ("Q: 0.05 m^3/s, D: 200 mm, L: 500 m", f"{HAZEN_WILLIAMS}, unit: mm", "D (mm)"),
        ("Q: 0.05 m^3/s, D: 0.2 m, L: 500 m", f"{HAZEN_WILLIAMS}, unit: mm", "taken to be in mm"),
        ("c: 5 mmol/L", "formula: -log(c), empirical: true", "c (mmol/L)"),
        ("H: 0.3 m", "formula: 1.4*H^2.5, empirical: true, unit: L/s", "taken to be in L/s"),
        ("T: 298 K", "formula: 0.23*1.047^(T - 20), empirical: true", "T (K)"),
        ("T: 25 degC", "formula: exp(-500/T), empirical: true", "T (°C)"),
        ("T: 25 degC", "formula: 20.05*sqrt(T), empirical: true, unit: m/s", "T (°C)"),
        ("T: 25 degC", "formula: 5.67e-8*T^4 - 3, empirical: true, unit: W", "T (°C)"),
        ("phi: 30 deg", "formula: 1 - 0.01*phi, empirical: true", "radians"),
        ("b: 5 m, S: 2%", "solve: 3 = b*x^(5/3)*sqrt(S), between: [0, 9], empirical: true, unit: m", "S (%)"),
    ],
)
def test_a_number_that_hangs_on_its_unit_is_warned_of(inputs, fields, named):
    (warning,) = warnings(inputs, fields)
    assert named in warning


@pytest.mark.parametrize(
    ("inputs", "fields"),
    [
        ("R: 0.9 m, n: 0.015, S: 0.001", MANNING),
        ("R: 3 ft, n: 0.015, S: 0.001", "formula: 1.49*R^(2/3)*sqrt(S)/n, empirical: true, unit: ft/s"),
        ("f: 30 MPa", "formula: 4700*sqrt(f), empirical: true, unit: MPa"),
        ("f: 30 MPa, b: 300 mm, d: 500 mm", "formula: 0.17*sqrt(f)*b*d, empirical: true, unit: N"),
        ("w: 45%", "formula: 0.009*(w - 10), empirical: true"),
        ("L: 900 m, S: 0.01", "formula: 0.0195*L^0.77/S^0.385, empirical: true, unit: min"),
        ("T: 20 degC", "formula: 331 + 0.6*T, empirical: true, unit: m/s"),
        ("T: 20 degC", "formula: exp(-500/(T + 273)), empirical: true"),
        ("T: 20 degC", "formula: 1.79/(1 + 0.0337*T + 0.000221*T^2), empirical: true"),
        ("T: 20 degC", "formula: exp(0.05*T), empirical: true"),
        ("c: 0.005 mol/L", "formula: -log(c), empirical: true"),
        ("H: 0.3 m, a: 90 deg", "formula: 1.4*tan(a/2)*H^2.5, empirical: true, unit: m^3/s"),
        ("phi: 30 deg", "formula: 1 - 0.01*(phi / 1 [deg]), empirical: true"),
        ("D: 0.2 mm", "formula: D^2, empirical: true, unit: cm/s, taken_in: {D: mm}"),
    ],
)
def test_a_formula_in_its_usual_units_is_not(inputs, fields):
    assert warnings(inputs, fields) == []


@pytest.mark.parametrize(
    ("inputs", "fields", "likely"),
    [
        ("f: 30000 kPa", "formula: 4700*sqrt(f), empirical: true, unit: MPa", "f: MPa"),
        ("c: 5 mmol/L", "formula: -log(c), empirical: true", "c: mol/L"),
        ("T: 25 degC", "formula: exp(-500/T), empirical: true", "T: K"),
        ("Q: 0.05 m^3/s, D: 200 mm, L: 500 m", f"{HAZEN_WILLIAMS}, unit: m", "D: m"),
        ("Q: 0.05 m^3/s, D: 200 mm, L: 500 m", f"{HAZEN_WILLIAMS}, unit: mm", ""),
        ("f: 30 MPa", "formula: 4.7*sqrt(f), empirical: true, unit: GPa", ""),
        ("d: 45 cm", "formula: 1 + sqrt(200/d), empirical: true", ""),
    ],
)
def test_a_unit_is_suggested_only_where_it_is_likely_right(inputs, fields, likely):
    (warning,) = warnings(inputs, fields)
    assert (f"probably needs “taken_in: {{{likely}}}”" if likely else "look up the units") in warning


def test_values_are_converted_to_the_units_that_the_formula_takes():
    solution = solved(f"- {{name: V, {MANNING}, taken_in: {{R: m, S: 1}}}}", "inputs: {R: 900 mm, n: 0.015, S: 0.1%}")
    assert (solution.in_unit("1.V"), solution.rubric.warnings) == (pytest.approx(1.965, abs=1e-3), ())
    assert "0.9^(2 / 3) × sqrt(0.001) / 0.015 = 1.965 m/s" in text.render(solution)
    assert "in these units: R (m)" in text.render(solution)


def test_an_empirical_equation_is_printed_on_the_numbers_that_it_takes():
    steps = "- {name: y, solve: Q = y^2/S, between: [0, 9], empirical: true, taken_in: {Q: m^3/s, S: %}, unit: m}"
    assert "⇒ 8 = y^2 / 0.5\n       ⇒ y = 2 m" in text.render(solved(steps, "inputs: {Q: 8000 L/s, S: 0.005}"))


def test_a_column_is_taken_in_the_stated_unit():
    steps = """
    - name: t
      given: "H (cm)\\n400\\n900"
      columns: [{name: v, formula: sqrt(H), empirical: true, taken_in: {H: m}, unit: m/s}]
    """
    assert (solved(steps).in_unit("1.v[2]"), solved(steps).rubric.warnings) == (pytest.approx(3), ())


@pytest.mark.parametrize(
    ("fields", "fault"),
    [
        ("empirical: true, taken_in: {R: kg}", "convertible to m"),
        ("empirical: true, taken_in: {Z: m}", "“Z” is not an input"),
        ("taken_in: {R: m}", "“empirical: true” is missing"),
    ],
)
def test_a_stated_unit_must_fit(fields, fault):
    assert fault in errors(text_of(f"- {{name: x, formula: 2*R, unit: m, {fields}}}", "inputs: {R: 1 m}"))[0]
