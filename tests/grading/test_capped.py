"""The limits at their real sizes, in a process that the system stops at a gigabyte or a minute of processor time."""

import json
import os
import subprocess
import sys

import pytest

from tests.intake.samples import workbook, zipped
from tests.rubrics import ROOT, text_of

pytestmark = pytest.mark.skipif(sys.platform != "linux", reason="Only Linux enforces a cap on memory.")

CAPPED = """
import resource
resource.setrlimit(resource.RLIMIT_AS, (1 << 30, 1 << 30))
resource.setrlimit(resource.RLIMIT_CPU, (60, 60))
from grader.cli import main
main()
"""
RESPONSES = ["1+" * 3000 + "1", "(" * 50 + "2" + ")" * 50, "1+" * 400 + "1", "9^9^9^9", "1000000!", "1e999", "2 m^99"]


def run(*arguments):
    # numpy, which openpyxl loads, would otherwise reserve memory for each core.
    environment = os.environ | {"OPENBLAS_NUM_THREADS": "1", "GRADER_LANG": "en"}
    command = [sys.executable, "-c", CAPPED, *map(str, arguments)]
    return subprocess.run(command, capture_output=True, text=True, cwd=ROOT, env=environment, check=False)


def test_a_class_that_exceeds_every_limit_is_graded_around_them(tmp_path):
    files = {
        "0231101.txt": b"x = 2\n" * 6_000_000,
        "0231102.txt": b"x = 1 + 1 = 2.\n" * 25_000,
        "0231103.zip": zipped({"a.txt": b" " * 40_000_000}),
        "0231104.zip": zipped({"work.zip": zipped({f"page {number}.txt": "" for number in range(1001)})}),
        "0231105.zip": zipped({"b.zip": zipped({"c.zip": zipped({"d.zip": zipped({"a.txt": "x = 2"})})})}),
        "0231106.csv": b"1," * 1_100_000,
        "0231107.xlsx": workbook([[1] * 2100]),
        "0231108.html": b"<table>" * 100_000 + b"x = 2" * 200_000,
    }
    refused = {name.partition(".")[0] for name in files}
    files |= {f"023120{number}.txt": f"1.x = {text}".encode() for number, text in enumerate(RESPONSES)}
    (papers := tmp_path / "papers").mkdir()
    for name, content in (files | {"0231300.txt": b"x = 2"}).items():
        (papers / name).write_bytes(content)
    (tmp_path / "exam.yaml").write_text(text_of("- {name: x, formula: 2, points: 1}"))

    done = run("grade", tmp_path / "exam.yaml", papers, "--out", tmp_path / "out")

    assert (done.returncode, "Traceback" in done.stderr) == (0, False)
    results = json.loads((tmp_path / "out" / "results.json").read_text(encoding="utf-8"))
    statuses = {student["id"]: student["marks"][0]["status"] for student in results["students"]}
    assert statuses == {name.partition(".")[0]: "review" for name in files} | {"0231300": "correct"}
    assert refused <= {problem["file"].partition(".")[0] for problem in results["problems"]}


@pytest.mark.parametrize(
    ("top", "told"),
    [
        ("a0: &a0 [x]\n" + "".join(f"a{n + 1}: &a{n + 1} [{f'*a{n}, ' * 9}]\n" for n in range(25)), "alias"),
        ("functions:\n  f0(x): x + x\n" + "".join(f"  f{n + 1}(x): f{n}(f{n}(x))\n" for n in range(25)), "limit"),
        ("title: " + "x" * 1_100_000, "larger than a rubric may be"),
    ],
    ids=["aliases", "functions", "size"],
)
def test_a_runaway_rubric_is_refused(tmp_path, top, told):
    (tmp_path / "exam.yaml").write_text(text_of("- {name: x, formula: 2, points: 1}", top))
    done = run("key", tmp_path / "exam.yaml")
    assert (done.returncode, told in done.stderr, "Traceback" in done.stderr) == (2, True, False)
