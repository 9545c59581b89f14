"""A message is an entry of the catalogue with its fields."""

import tomllib
from collections.abc import Mapping
from dataclasses import dataclass, field
from functools import cache
from pathlib import Path
from typing import Literal

Language = Literal["en", "vi"]


@cache
def catalogue(language: Language, area: str) -> Mapping[str, str]:
    """The entries of one file, by name, with their fields still to be filled."""
    return tomllib.loads((Path(__file__).parent / language / f"{area}.toml").read_text(encoding="utf-8"))


@dataclass(frozen=True, slots=True)
class Message:
    """A catalogue entry with its fields, worded only when someone reads it. A field may be another message."""

    key: str
    fields: Mapping[str, object] = field(default_factory=dict, hash=False)

    def text(self, language: Language = "en") -> str:
        area, _, entry = self.key.partition(".")
        fields = {
            name: value.text(language) if isinstance(value, Message) else value for name, value in self.fields.items()
        }
        return catalogue(language, area)[entry].format_map(fields)


def say(key: str, /, **fields: object) -> Message:
    """The message for a catalogue entry, in no language yet."""
    return Message(key, fields)


def word(language: Language, key: str, /, **fields: object) -> str:
    """The text of an entry, for a caller that already knows its reader's language."""
    return Message(key, fields).text(language)
