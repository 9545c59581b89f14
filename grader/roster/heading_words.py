"""The word lists in ``words/``, which say what a heading, a label or a file's name is about."""

import tomllib
from functools import cache, lru_cache
from pathlib import Path
from typing import Literal

from grader.vocabulary.folding import squashed, words

Topic = Literal["remark", "correction", "unit", "sign", "exponent", "multiplier", "team", "attachments"]


@cache
def phrases_for(topic: Topic) -> tuple[str, ...]:
    """In every language, the longest first."""
    files = sorted((Path(__file__).parent / "words").glob("*.toml"))
    lists = (tomllib.loads(path.read_text(encoding="utf-8")).get(topic, "") for path in files)
    phrases = (phrase.strip() for listed in lists for phrase in listed.split(","))
    return tuple(sorted(filter(None, phrases), key=len, reverse=True))


@lru_cache(maxsize=4096)
def speaks_of(text: str, topic: Topic) -> bool:
    """Whether one of the topic's phrases stands anywhere in the text."""
    sentence = f" {' '.join(words(text))} "
    return any(f" {' '.join(words(phrase))} " in sentence for phrase in phrases_for(topic))


@lru_cache(maxsize=4096)
def is_word_for(text: str, topic: Topic) -> bool:
    """Whether the whole text is one of the topic's phrases."""
    return squashed(text) in map(squashed, phrases_for(topic))
