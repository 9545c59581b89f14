import pytest

import grader
from tests.notation.case_tables import Case, read_tables

KINDS = read_tables()


@pytest.mark.parametrize("cases", KINDS.values(), ids=KINDS)
def test_each_kind_of_notation_gets_the_verdict_a_fair_instructor_gives(cases: list[Case]) -> None:
    verdicts = [(case, grader.compare(case.reference, case.response, **case.options)) for case in cases]
    misses = [
        f"{case.reference} | {case.response} | expected {case.statuses[0]}, got {verdict.status}: {verdict.reason}"
        for case, verdict in verdicts
        if verdict.status not in case.statuses or "grader failed" in verdict.reason
    ]
    assert cases
    assert misses == []
