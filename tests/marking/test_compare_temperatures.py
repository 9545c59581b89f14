import pytest

from tests.rubrics import solved, statuses


@pytest.mark.parametrize("unit", ["K", "°C"])
@pytest.mark.parametrize(
    ("response", "status"), [("40 °C", "correct"), ("40 K", "correct"), ("72 °F", "correct"), ("-233.15 °C", "wrong")]
)
def test_a_difference_of_temperatures_has_no_zero_point(unit: str, response: str, status: str) -> None:
    solution = solved(
        f"- {{name: x, formula: T_2 - T_1, unit: {unit}, points: 1}}", "inputs: {T_1: 20 °C, T_2: 60 °C}\n"
    )
    assert statuses(solution, x=response) == {"x": status}
