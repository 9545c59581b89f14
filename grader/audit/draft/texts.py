"""The words that go with a question, a part, a step or an input."""

import re

from grader.audit import cues
from grader.audit.checked_chain import CheckedChain
from grader.audit.stated_points import without_points
from grader.documents import OBJECT
from grader.working import Passage

_LONGEST = 200
_DANGLING = re.compile(rf"\s+{cues.as_written('dangling')}$")
_EDGES = " \t-+*•–—:;,.⇒→=>|"
_CONNECTIVES = re.compile(f"{cues.as_plain('connectives')}?")


def tidy(text: str) -> str:
    text = " ".join(without_points(text).replace(OBJECT, " ").split()).strip(_EDGES)
    text = "".join(letter for letter in text if letter.isprintable())
    if len(text) > _LONGEST:
        text = text[:_LONGEST].rpartition(" ")[0]
        text = (text.rpartition("$")[0].rstrip() if text.count("$") % 2 else text) + "…"
    return text


def is_in_grid(passage: Passage) -> bool:
    """Whether its row has so many cells that it is data."""
    return sum(map(bool, passage.line.cells)) > 4


def prose(passage: Passage) -> str:
    """All of a paragraph that is words alone."""
    wordy = re.search(r"[^\W\d_]{2}", re.sub(r"\$[^$]*\$|\\\w+", "", passage.text))
    words = tidy(passage.text) if wordy and "=" not in passage.text and not passage.is_figure else ""
    return "" if _CONNECTIVES.fullmatch(cues.plain(words)) else words


def lead_words(worked: CheckedChain) -> str:
    """The last clause before a calculation that says something."""
    clauses = [tidy(clause) for clause in re.split(r"[:;⇒]|\.\s|(?:^|\s)[-+](?=\s)", worked.chain.statement.lead)]
    own = [
        each
        for each in clauses
        if not _CONNECTIVES.fullmatch(cues.plain(each)) and re.search(r"[^\W\d_]{2} ?[^\W\d_]", each)
    ]
    return _DANGLING.sub("", own[-1]) if own and not re.search(r"[\\{}]", own[-1]) else ""
