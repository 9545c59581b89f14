"""Throws mangled responses at `grader.compare`, and prints each one that makes it fail or take long.

python benchmarks/fuzz_reader.py [SECONDS] [SEED]
"""

import sys
import time
from pathlib import Path
from random import Random

sys.path.insert(0, str(Path(__file__).parents[1]))

import grader
from tests.notation.mangling import mangled_case

SLOW = 0.5


def main(seconds: float = 600, seed: float = 0) -> int:
    random, deadline = Random(seed), time.monotonic() + seconds
    tried = found = 0
    while time.monotonic() < deadline:
        case = mangled_case(random, calculus=tried % 50 == 0)
        started = time.process_time()
        try:
            reason = grader.compare(case.reference, case.response, **case.options).reason
        except Exception as error:
            reason = f"the grader failed: raised {error!r}"
        spent = time.process_time() - started
        tried += 1
        if "the grader failed" in reason or spent > SLOW:
            found += 1
            print(f"{spent:.2f} s", reason[-90:], repr((case.reference, case.response, case.options)), flush=True)
    print(f"{tried} responses, {found} findings")
    return int(found > 0)


if __name__ == "__main__":
    sys.exit(main(*map(float, sys.argv[1:])))
