"""Senses: words, letters and arrows that give a value its sign, such as tension, ``C`` and ``↓``."""

from collections.abc import Iterator, Sequence
from dataclasses import dataclass
from functools import cache, lru_cache

from grader.vocabulary.lists import entries, word_lists
from grader.vocabulary.phrases import Phrases, Words, stands_at, words_of


@dataclass(frozen=True, slots=True)
class Sense:
    """One way to say a sense."""

    name: str
    """As ``responses.toml`` has it, or as a rubric wrote a sense of its own."""
    language: str = ""
    is_mark: bool = False
    """It has other meanings too, so it states the sense only when it stands alone after the value."""

    @property
    def usual_positive(self) -> str:
        """Of its pair, the name of the sense that is usually the positive one."""
        return next((one for one, other in _opposites().items() if other == self.name), self.name)

    @property
    def opposite(self) -> str:
        """Empty for a sense of a rubric's own."""
        return _opposites().get(self.name) or (self.usual_positive if self.usual_positive != self.name else "")


@cache
def _opposites() -> dict[str, str]:
    return {
        one: other for lists in word_lists("responses").values() for one, other in lists.get("opposites", {}).items()
    }


def every_sense() -> Iterator[tuple[str, Sense]]:
    """Each listed way to say a sense."""
    for language, lists in word_lists("responses").items():
        for name, ways in lists.get("senses", {}).items():
            yield from ((way, Sense(name, language)) for way in entries(ways.get("words", "")))
            yield from ((way, Sense(name, language, is_mark=True)) for way in entries(ways.get("marks", "")))


def is_said_as(way: Words, words: Words) -> bool:
    """A lone letter is a sense only as a capital, since ``(c)`` is a part of a question."""
    is_letter = len(way) == 1 and len(way[0].written) == 1
    return words == way if is_letter else len(way) == len(words) and stands_at(way, words, 0)


@lru_cache(maxsize=1024)
def senses_named(text: str) -> tuple[Sense, ...]:
    """What a whole text can mean as a sense: ``N`` is north, and *nén* in Vietnamese."""
    words = words_of(text)
    size, found = _ways().at(words, 0) if words else (0, [])
    return tuple(sense for way, sense in found if size == len(words) and is_said_as(way, words))


@cache
def _ways() -> Phrases[tuple[Words, Sense]]:
    return Phrases((words_of(way), (words_of(way), sense)) for way, sense in every_sense())


def sense_word(name: str, language: str) -> str:
    """The sense as a language says it."""
    ways = [(sense.language != language, way) for way, sense in every_sense() if sense.name == name]
    plain_name = [name] if language == "en" and name.isalpha() else []
    return next(iter(plain_name + [way for _, way in sorted(ways, key=lambda way: way[0])]), name)


@dataclass(frozen=True, slots=True)
class SignConvention:
    """The senses that a step declares for its positive and its negative values, as the rubric wrote them."""

    positive: tuple[str, ...] = ()
    negative: tuple[str, ...] = ()

    @property
    def own_senses(self) -> tuple[str, ...]:
        """Those that are in no word list."""
        return tuple(text for text in (*self.positive, *self.negative) if not senses_named(text))

    def sign_of(self, meanings: Sequence[Sense]) -> int | None:
        """1 or -1 for the first of a word's meanings that the convention speaks of."""
        for sense in meanings:
            for sign, texts in ((1, self.positive), (-1, self.negative)):
                for declared in ((senses_named(text) or (Sense(text),))[0] for text in texts):
                    if sense.name in (declared.name, declared.opposite):
                        return sign if sense.name == declared.name else -sign
        return None
