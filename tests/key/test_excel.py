import io
import os
import shutil
import subprocess

import openpyxl
import pytest

from grader.key import excel, key_data
from grader.rubric.changed_inputs import solve_with
from tests.key.rubrics import FEATURES, FOUNDATION, SHIPPED, small, solved

NAME, VALUE, REMARK = 3, 5, 8
CHANGES = {
    "foundation-exam": {"1.N": 420, "1.phi": 25, "2.phi_3": 23, "3.d": 0.4},
    "soil-mechanics-exam": {"1.W_L": 40, "2.t_1": 9, "3.N": 150, "5.phi_2": 15},
    "concrete-exam": {"1.L_2": 5.8, "1.s": 200, "2.p": 8, "3.M": 170},
    "foundation-project": {"1.H": 6.6, "2.q": 35},
    "circuits-quiz": {"1.V_s": 40, "2.f": 2.5},
    "features": {"1.z": 0.9, "1.l": 570, "1.grade": "CB240", "1.T_2": 60, "1.w": 15, "1.n": 4, "2.y": 6.5},
}


def opened(solution, **options):
    return openpyxl.load_workbook(io.BytesIO(excel.render(solution)), **options)


def cells_of(book, rubric):
    """By address, as a person would find them: by the column of names, or by a table's row and column."""
    rows = {row[NAME].value: row for row in book.worksheets[0].iter_rows()}
    cells = {address: row[VALUE] for address, row in rows.items()}
    for step in rubric.steps.values():
        for index, column in enumerate(step.columns, 2):
            cells |= {cell: book[step.address].cell(row, index) for row, cell in enumerate(column.cells, 3)}
    return cells, {address: row[REMARK].value for address, row in rows.items()}


def disagreements(book, solution):
    cells, remarks = cells_of(book, solution.rubric)
    wrong = {}
    for address, step in key_data(solution)["steps"].items():
        found, value = cells[address].value, step["value"]
        if isinstance(value, dict):
            same = complex(found.replace("i", "j")) == pytest.approx(complex(value["real"], value["imag"]))
        elif isinstance(value, float):
            same = found == pytest.approx(value, rel=1e-8, abs=1e-12) and remarks.get(address) == step.get("text")
        else:
            same = value is None or found == step["text"]
        if not same:
            wrong[address] = (found, remarks.get(address), step)
    return wrong


@pytest.fixture(scope="module")
def recalculated(tmp_path_factory):
    """Each key with some inputs typed over, after LibreOffice has computed it anew."""
    office = shutil.which("soffice") or shutil.which("libreoffice")
    if not office and not os.environ.get("CI"):
        pytest.skip("LibreOffice is not installed")
    assert office, "CI must have LibreOffice"
    folder = tmp_path_factory.mktemp("keys")
    for path in (*SHIPPED, FEATURES):
        book = opened(solved(path))  # Saving it again drops every stored result.
        cells, _ = cells_of(book, solved(path).rubric)
        for address, value in CHANGES.get(path.stem, {}).items():
            cells[address].value = value
        book.save(folder / f"{path.stem}.xlsx")
    profile = f"-env:UserInstallation={(folder / 'profile').as_uri()}"
    command = [office, profile, "--headless", "--convert-to", "xlsx", "--outdir", folder / "new"]
    subprocess.run([*command, *folder.glob("*.xlsx")], check=True, capture_output=True, timeout=600)
    return folder / "new"


@pytest.mark.parametrize("path", [*SHIPPED, FEATURES], ids=lambda path: path.stem)
def test_libreoffice_agrees_with_set_after_inputs_change(recalculated, path):
    changed = solve_with(solved(path), [f"{name}={value}" for name, value in CHANGES.get(path.stem, {}).items()])
    book = openpyxl.load_workbook(recalculated / f"{path.stem}.xlsx", data_only=True)
    assert disagreements(book, changed) == {}


def test_a_viewer_that_does_not_recalculate_sees_the_values():
    assert disagreements(opened(solved(FEATURES), data_only=True), solved(FEATURES)) == {}


def test_formulas_convert_only_where_units_differ():
    cells, _ = cells_of(opened(solved(FOUNDATION)), solved(FOUNDATION).rubric)
    at = {address.removeprefix("1."): cell.coordinate for address, cell in cells.items() if address}
    assert cells["1.N"].value == 385
    assert cells["1.e_l"].value == "=({M}+{H}*{h})/{N}".format_map(at)
    assert cells["1.A_sII"].value == "={M_II}/(0.9*{h_0}*{R_s})*10".format_map(at)


def test_what_excel_cannot_compute_is_marked_as_fixed():
    solution = small("a: 2", "{name: z, formula: sinh(a * i)}", "{name: size, formula: abs(z)}")
    cells, remarks = cells_of(opened(solution), solution.rubric)
    assert remarks["1.z"].startswith("Fixed value")
    assert cells["1.size"].value.startswith("=IMABS(")
