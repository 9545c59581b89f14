"""Times `grader grade` on synthetic classes, beside XlsxWriter alone. Run it on a quiet machine:

    python benchmarks/grade.py [--students 1000] [--large 10000] [--repeat 3]

Every figure is the best wall time of a fresh process, so start-up is included.
"""

import argparse
import contextlib
import json
import os
import random
import shutil
import subprocess
import sys
import tempfile
import time
from pathlib import Path

import openpyxl

from grader.grading.workers import usable_cores
from grader.loading import load_rubric
from grader.notation.numbers.rounding import Digits, format_number
from grader.rubric.model import Rubric
from grader.rubric.solving import solve

ROOT = Path(__file__).parent.parent
RUBRIC = ROOT / "rubrics" / "foundation-exam.yaml"
SAMPLE_CLASS = ROOT / "submissions" / "foundation-exam"
GRADER = [sys.executable, "-m", "grader"]

# Copies one score sheet's cells, with their looks, by XlsxWriter's quickest calls. It imports nothing else.
XLSXWRITER_ALONE = """
import json, os, sys, xlsxwriter
model, out, count = json.load(open(sys.argv[1])), sys.argv[2], int(sys.argv[3])
os.mkdir(out)
for number in range(count):
    with xlsxwriter.Workbook(f"{out}/{number}.xlsx", {"in_memory": True}) as book:
        sheet = book.add_worksheet()
        formats = [book.add_format(properties) for properties in model["formats"]]
        writers = {str: sheet.write_string, int: sheet.write_number, float: sheet.write_number}
        writers[type(None)] = sheet.write_blank
        for row, column, value, look in model["cells"]:
            writers[type(value)](row, column, value, formats[look])
"""


def write_class(rubric: Rubric, folder: Path, count: int) -> None:
    """No two papers alike: a third start from a miscopied input, and all round, slip and skip in their own way."""
    folder.mkdir()
    chance, key = random.Random(1), solve(rubric).values
    numbers = [given for given in rubric.all_inputs.values() if isinstance(given.value, float)]
    for student in range(count):
        values = key
        if chance.random() < 1 / 3:
            given = chance.choice(numbers)
            with contextlib.suppress(ValueError):
                values = solve(rubric, inputs={given.address: given.value * chance.uniform(0.8, 1.2)}).values
        lines = []
        for item in rubric.items.values():
            if type(value := values.get(item.address)) is not float or chance.random() < 0.08:
                continue
            number = item.unit.from_si(value) * (chance.uniform(0.5, 2) if chance.random() < 0.08 else 1)
            text = format_number(number, Digits(figures=chance.randint(3, 6)), rubric.decimal)
            if chance.random() < 0.01:
                text += f" hoặc {chance.randint(1, 99)}"
            unit = "*".join(name if power == 1 else f"{name}^{power:g}" for name, power in item.unit.factors)
            lines.append(f"{item.address} = {text} {unit if chance.random() < 0.7 else ''}")
        (folder / f"{student:07}.txt").write_text("\n".join(lines), encoding="utf-8")


def describe_sheet(path: Path) -> dict[str, object]:
    formats: dict[str, int] = {}
    cells = []
    for cell in (cell for row in openpyxl.load_workbook(path).worksheets[0].iter_rows() for cell in row):
        if cell.has_style:
            look = {"bold": cell.font.b, "font_size": cell.font.sz, "text_wrap": cell.alignment.wrap_text}
            look |= {"num_format": cell.number_format, "border": 1, "align": cell.alignment.horizontal or "left"}
            look |= {"bg_color": f"#{cell.fill.fgColor.rgb[2:]}"} if cell.fill.fill_type else {}
            cells.append(
                (cell.row - 1, cell.column - 1, cell.value, formats.setdefault(json.dumps(look), len(formats)))
            )
    return {"formats": [json.loads(look) for look in formats], "cells": cells}


def peaks(process: int) -> dict[int, int]:
    """The peak resident bytes of a process and of each of its children, where Linux reports them."""
    found = {}
    with contextlib.suppress(OSError, IndexError):
        status = Path(f"/proc/{process}/status").read_text()
        found[process] = 1024 * int(status.split("VmHWM:")[1].split()[0])
        for child in Path(f"/proc/{process}/task/{process}/children").read_text().split():
            found |= peaks(int(child))
    return found


def measure(command: list[object], out: Path, repeat: int) -> tuple[float, int]:
    """Seconds, and the sum of the peak memory of all its processes."""
    times, memory = [], 0
    for _ in range(repeat):
        shutil.rmtree(out, ignore_errors=True)
        seen: dict[int, int] = {}
        start = time.perf_counter()
        with subprocess.Popen(list(map(str, command)), stdout=subprocess.DEVNULL, stderr=subprocess.DEVNULL) as run:
            while run.poll() is None:
                seen |= peaks(run.pid)
                time.sleep(0.005 if time.perf_counter() - start < 2 else 0.03)
        if run.returncode:
            sys.exit(f"Exit code {run.returncode} from {command}")
        times.append(time.perf_counter() - start)
        memory = max(memory, sum(seen.values()))
    return min(times), memory


def main() -> None:
    parser = argparse.ArgumentParser(description=__doc__, formatter_class=argparse.RawDescriptionHelpFormatter)
    parser.add_argument("--students", type=int, default=1000)
    parser.add_argument("--large", type=int, default=10_000, help="0 leaves the large class out")
    parser.add_argument("--repeat", type=int, default=3)
    options = parser.parse_args()
    rubric, count, repeat = load_rubric(RUBRIC), options.students, options.repeat
    print(f"Python {sys.version.split()[0]}, {usable_cores()} cores, {len(rubric.marked_steps)} marked steps")
    with tempfile.TemporaryDirectory() as name:
        scratch = Path(name)
        out = scratch / "out"

        # An installed package has its bytecode, whatever this shell says about writing it.
        os.environ.pop("PYTHONDONTWRITEBYTECODE", None)
        os.environ["PYTHONPYCACHEPREFIX"] = str(scratch / "bytecode")

        def grade(papers: Path, repeat: int) -> tuple[float, int]:
            return measure([*GRADER, "grade", RUBRIC, papers, "--out", out], out, repeat)

        grade(SAMPLE_CLASS, 1)
        measure([*GRADER, "--help"], out, 1)
        print(f"grader --help: {measure([*GRADER, '--help'], out, repeat)[0]:.2f} s (target: under 0.2)")
        print(f"sample class: {grade(SAMPLE_CLASS, repeat)[0]:.2f} s (target: under 2)")
        write_class(rubric, scratch / "class", count)
        seconds, memory = grade(scratch / "class", repeat)
        (model := scratch / "model.json").write_text(json.dumps(describe_sheet(min((out / "students").iterdir()))))
        alone, _ = measure([sys.executable, "-c", XLSXWRITER_ALONE, model, out, count], out, repeat)
        print(f"XlsxWriter alone, {count} sheets: {alone:.2f} s")
        print(f"{count} students: {seconds:.2f} s, {memory >> 20} MB; {seconds / alone:.2f} times that (target: 2)")
        if options.large:
            write_class(rubric, scratch / "large", options.large)
            large, memory = grade(scratch / "large", 1)
            print(
                f"{options.large} students: {large:.2f} s, {memory >> 20} MB (target: 1024); {large / seconds:.2f} "
                f"times {count} students (target: {1.1 * options.large / count:g})"
            )


if __name__ == "__main__":
    main()
