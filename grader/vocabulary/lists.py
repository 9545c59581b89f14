"""Reads the word lists: a folder for each language, with a TOML file for each topic."""

import re
import tomllib
from collections.abc import Iterable, Mapping
from functools import cache
from pathlib import Path
from typing import Any


@cache
def word_lists(topic: str) -> Mapping[str, Mapping[str, Any]]:
    """The contents of the topic's file, by language."""
    files = sorted(Path(__file__).parent.glob(f"*/{topic}.toml"))
    return {path.parent.name: tomllib.loads(path.read_text(encoding="utf-8")) for path in files}


def entries(text: str) -> list[str]:
    """The phrases of one list, which stand between commas."""
    return [" ".join(entry.split()) for entry in text.split(",") if entry.strip()]


@cache
def listed(key: str) -> tuple[str, ...]:
    """The phrases of a list in every language. The key ``responses.hedges`` is ``hedges`` in ``responses.toml``."""
    topic, _, name = key.partition(".")
    return tuple(entry for lists in word_lists(topic).values() for entry in entries(lists.get(name, "")))


def any_of(key: str) -> str:
    """A regular expression, with no group of its own, for any phrase of a list."""
    return pattern_for(listed(key))


def pattern_for(phrases: Iterable[str]) -> str:
    """As `any_of`, for these phrases. The longest is tried first, and any run of spaces may part their words."""
    ways = (r"\s+".join(map(re.escape, phrase.split())) for phrase in sorted(phrases, key=len, reverse=True))
    return f"(?:{'|'.join(dict.fromkeys(ways)) or '(?!)'})"
