import re

import pytest

from grader.vocabulary.folding import fold_accents, unaccented
from grader.vocabulary.lists import any_of, pattern_for


def test_a_pattern_prefers_the_longest_phrase_and_takes_its_signs_literally():
    pattern = pattern_for(["up", "up to", "fig."])
    assert re.findall(pattern, "up  to, up, fig. figs") == ["up  to", "up", "fig."]


def test_a_list_covers_every_language_and_an_empty_one_matches_nothing():
    assert re.findall(any_of("responses.alternatives"), "5 hoặc 6 or 7") == ["hoặc", "or"]
    assert re.search(pattern_for([]), "anything") is None


@pytest.mark.parametrize(
    ("text", "folded", "lower"),
    [
        ("Độ lún (m²)", "Do lun (m²)", "do lun (m2)"),
        ("Ðặng", "Dang", "dang"),
        ("Nguye\u0302\u0303n", "Nguyen", "nguyen"),
    ],
)
def test_accents_are_folded_however_they_were_typed(text, folded, lower):
    assert (fold_accents(text), unaccented(text)) == (folded, lower)
