"""How many planted errors `grader audit` finds, and what it reports in keys that have none.

    python benchmarks/audit.py              the Markdown keys of the shipped rubrics
    python benchmarks/audit.py KEY...       your own keys, in any text format

One result at a time is changed by 5% or more, keeping its number of decimals, and the key is audited again. The
change counts as found if there is a new finding on its line. Results are located here by a pattern of this script's
own, so that a line which the audit fails to read counts against it.
"""

import argparse
import math
import random
import re
import tempfile
from collections import Counter
from collections.abc import Iterator
from dataclasses import dataclass
from pathlib import Path

from click.testing import CliRunner

from grader.audit import audit
from grader.cli import program
from grader.documents import read_document
from grader.files.decoding import decode

RUBRICS = Path(__file__).parent.parent / "rubrics"
LEAST_CHANGE, MOST_CHANGE = 1.05, 2.0

_SIGN = r"(?:=|≈|\\approx)"
_RESULT = re.compile(
    rf"{_SIGN}[\s$-]*(?:\\SI\{{)?(\d+(?:(?:[.,]|\{{,\}})\d+)?)(?![\d.,]\d|\d|\{{,|\s\d)"
    r"(?![^=$<>;|\t]*?(?:[+*×^]\s*[\d(]|[-/·]\s*\d|\\times|\\cdot *[\d(]|\\frac|\\sqrt)(?<!m\^\d))"
)
_START = re.compile(
    rf"{_SIGN}|[;\t|]|<br>|<p>|\\Rightarrow|\\rightarrow|\\\\|, |\\[lg]eq?\b|[<>]|(?<=\S)\$[ $]*[^\s$=]"
)
_OPERATION = re.compile(r"[-+*/×·^√]|\\(?:times|cdot|frac|sqrt|max|min)|\b(?:sin|cos|tan|tg|max|min)")
_SYMBOL = re.compile(r"[^\W\d_]")
_NOT_SYMBOLS = re.compile(
    r"\\(?:text|mathrm|operatorname)\{[^{}]*\}|\\(?:times|cdot|frac|sqrt|left|right|circ|pi)|\b(?:sin|cos|tan|tg)"
)


@dataclass(frozen=True)
class Result:
    line: int
    span: tuple[int, int]
    sort: str


def results(lines: list[str]) -> Iterator[Result]:
    """Every number that ends a chain, or a link of one, straight after a calculation or a formula."""
    for number, line in enumerate(lines):
        for found in _RESULT.finditer(line):
            starts = list(_START.finditer(line, 0, found.start()))
            if not starts or not re.fullmatch(_SIGN, starts[-1][0]):
                continue
            working = line[starts[-1].end() : found.start()]
            is_value = re.fullmatch(r"[\s-]*[\d.,{}]+[^+*×]*", working) and not re.search(
                r"\\times|\\cdot|[-/·] ?\d", working
            )
            if float(_plain(found[1])) and (is_value or _OPERATION.search(re.sub(r"[_^]\{[^{}]*\}", "", working))):
                has_symbols = _SYMBOL.search(_NOT_SYMBOLS.sub("", working))
                yield Result(number, found.span(1), "restated" if is_value else "formula" if has_symbols else "numbers")


def _plain(digits: str) -> str:
    return re.sub(r"\{,\}|,", ".", digits)


def changed(digits: str, chance: random.Random) -> str:
    value, places = float(_plain(digits)), len(_plain(digits).partition(".")[2])
    mark = next((each for each in ("{,}", ",") if each in digits), ".")
    while True:
        factor = math.exp(chance.uniform(math.log(LEAST_CHANGE), math.log(MOST_CHANGE)))
        other = f"{value * factor ** chance.choice((1, -1)):.{places}f}"
        if abs(float(other) / value - 1) >= LEAST_CHANGE - 1:
            return other.replace(".", mark)


def findings(name: str, lines: list[str]) -> set[tuple[int, str, float]]:
    report = audit(read_document(name, "\n".join(lines).encode())).report
    return {(each.line, each.kind, each.printed) for each in report.findings}


def measure(key: Path, most: int, chance: random.Random, *, verbose: bool) -> tuple[Counter[str], Counter[str]]:
    lines = decode(key.read_bytes()).split("\n")
    before = findings(key.name, lines)
    # A result that is wrong already cannot be made wrong.
    candidates = [each for each in results(lines) if all(line != each.line + 1 for line, _, _ in before)]
    planted: Counter[str] = Counter()
    found: Counter[str] = Counter()
    for result in chance.sample(candidates, min(most, len(candidates))):
        line, (start, end) = lines[result.line], result.span
        digits = changed(line[start:end], chance)
        after = findings(
            key.name, [*lines[: result.line], line[:start] + digits + line[end:], *lines[result.line + 1 :]]
        )
        is_found = any(number == result.line + 1 for number, _, _ in after - before)
        planted[result.sort] += 1
        found[result.sort] += is_found
        if verbose and not is_found:
            print(f"  missed, line {result.line + 1}: …{line[max(start - 70, 0) : end]} -> {digits}")
    print(f"{key.name}: {len(before)} findings as it is; {found.total()} of {planted.total()} changes found")
    return planted, found


def generated_keys(folder: Path) -> Iterator[Path]:
    for rubric in sorted(RUBRICS.glob("*.yaml")):
        key = folder / f"{rubric.stem}.md"
        CliRunner().invoke(program, ["key", str(rubric), "--out", str(key)], catch_exceptions=False)
        yield key


def main() -> None:
    parser = argparse.ArgumentParser(description=__doc__, formatter_class=argparse.RawDescriptionHelpFormatter)
    parser.add_argument("keys", nargs="*", type=Path, metavar="KEY")
    parser.add_argument("--most", type=int, default=40, help="changes for each key (default: 40)")
    parser.add_argument("--seed", type=int, default=1)
    parser.add_argument("--verbose", action="store_true", help="list the changes that were missed")
    options = parser.parse_args()
    chance = random.Random(options.seed)
    planted: Counter[str] = Counter()
    found: Counter[str] = Counter()
    with tempfile.TemporaryDirectory() as folder:
        for key in options.keys or generated_keys(Path(folder)):
            own_planted, own_found = measure(key, options.most, chance, verbose=options.verbose)
            planted, found = planted + own_planted, found + own_found
    for sort, words in (("numbers", "after numbers"), ("formula", "after symbols or units"), ("restated", "restated")):
        print(f"Results {words}: {found[sort]} of {planted[sort]}")
    print(f"All: {found.total()} of {planted.total()} ({found.total() / max(planted.total(), 1):.1%})")


if __name__ == "__main__":
    main()
