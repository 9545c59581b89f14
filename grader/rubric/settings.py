"""Works out a value's policy from the settings around it: the exam's, its question's, its part's, its own."""

import re
from collections.abc import Callable, Sequence
from dataclasses import replace
from typing import Any

from grader.errors import GraderError
from grader.notation.numbers.patterns import DIGITS_AND_MARKS
from grader.notation.responses.senses import Sense, SignConvention, senses_named
from grader.notation.units.model import Unit
from grader.rubric.faults import Faults, Where
from grader.rubric.fields import FieldReader, switch, whole_number
from grader.rubric.policy import Policy
from grader.rubric.schema import Settings, ValueSpec
from grader.wording import say

_BARE = re.compile(DIGITS_AND_MARKS)

Layers = Sequence[tuple[Where, Settings]]
"""Outermost first."""


def policy_for(layers: Layers, unit: Unit, fields: FieldReader, faults: Faults) -> Policy:
    readers: dict[str, tuple[str, Callable[[str], Any]]] = {
        "follow_through": ("follow_through", fields.share),
        "carry_rounding": ("carry_rounding", switch),
        "require_unit": ("unit_penalty", fields.share),
        "require_figures": ("figures", lambda text: None if text in ("off", "false") else whole_number(text, 1, 15)),
        "figures_penalty": ("figures_penalty", fields.share),
        "ignore_sign": ("ignore_sign", switch),
    }
    policy = Policy()
    for depth, (where, settings) in enumerate(layers, 1):
        for field, (attribute, read) in readers.items():
            if (text := getattr(settings, field)) is not None:
                with faults.at(*where, field):
                    policy = replace(policy, **{attribute: read(text)})
        if settings.positive is not None or settings.negative is not None:
            with faults.at(*where, "positive" if settings.positive is not None else "negative"):
                policy = replace(policy, signs=_signs(settings, faults))
        if settings.tolerance is not None:
            with faults.at(*where, "tolerance"):
                bare = [text for text in settings.tolerance if _BARE.fullmatch(text) and text != "0"]
                if bare and not isinstance(settings, ValueSpec):
                    faults.warn([say("rubric.bare_tolerance", text=bare[0])])
                tolerance = fields.tolerance(settings.tolerance, unit, inherited=depth < len(layers))
                policy = replace(policy, tolerance=tolerance or policy.tolerance)
    return policy


def _signs(settings: Settings, faults: Faults) -> SignConvention:
    positive, negative = (
        tuple(text.strip() for text in texts or () if text.lower() not in ("off", "none"))
        for texts in (settings.positive, settings.negative)
    )
    signs = SignConvention(positive, negative)
    for sign, texts in ((1, positive), (-1, negative)):
        for text in texts:
            if not any(character.isalpha() for character in text) and not senses_named(text):
                raise GraderError(say("marking.not_a_sense", text=text))
            if signs.sign_of(senses_named(text)[:1] or (Sense(text),)) != sign:
                raise GraderError(say("marking.sense_twice", text=text))
    if signs.own_senses and not (positive and negative):
        missing = "negative" if positive else "positive"
        faults.warn([say("marking.no_opposite", text=signs.own_senses[0], field=missing)])
    return signs
