"""Makes hostile responses out of real ones, for the property tests and the fuzzer."""

from dataclasses import replace
from random import Random

from tests.notation.case_tables import Case, read_tables

CASES = [case for cases in read_tables().values() for case in cases]
BY_KIND = [[case for case in CASES if case.options.get("kind") == kind] for kind in (None, None, "formula", "array")]
CALCULUS = ("\\int", "\\lim", "\\sum", "frac{d", "d/d", "partial")
WORDS = r"""
\frac \sqrt \left( \right) \text{ \begin{pmatrix} \end{pmatrix} \\ \over \SI{ \ang{ \bar \log_ ^{ _{ ** 1e308 1e-320
1e999 10^308 10^-308 9^9^9 170! 0^0 (-1)^ 999999999999999999999 sin tan( ln( log( max( round( if( sum( root( mod(
binom( ceil( sign( arg( real( interp( °C kN m^12 km^9 T % inf or and là => ≈ 1,5 1.500 ^0 ^-1
"""
PIECES = [*"()[]{}|^_*/+-=<>.,;:!%°'\"&~$\\ \n\t\0±∠√∞π½²⁻₂٣𝟓é\u0304\u200b\ud800eijx0", *WORDS.split()]


def mangled_case(random: Random, *, calculus: bool = False) -> Case:
    """Calculus is left out unless asked for, since it starts a process and may take its whole time limit."""
    cases = random.choice(BY_KIND)
    while True:
        case = random.choice(cases)
        text = case.response
        for _ in range(random.choice((1, 1, 2, 3, 6))):
            text = _changed(text, random, random.choice(cases).response)
        if calculus or not any(sign in text + case.reference for sign in CALCULUS):
            return replace(case, response=text, options=case.options | {"decimal": random.choice(("comma", "point"))})


def _changed(text: str, random: Random, other: str) -> str:
    start = random.randint(0, len(text))
    end = min(start + random.choice((0, 0, 1, 1, 2, 5)), len(text))
    middle = random.choices(
        ("", random.choice(PIECES), other, other[random.randint(0, len(other)) :], text[start:end] * 2, None),
        (3, 10, 2, 2, 1, 0.2),
    )[0]
    if middle is None:
        middle = (text[start:end] or random.choice(PIECES)) * random.choice((12, 45, 300, 1200))
    return text[:start] + middle + text[end:]
