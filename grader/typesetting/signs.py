"""A step's sign convention, in the words that keys and handouts state it in."""

from grader.notation.responses.senses import sense_word, senses_named
from grader.rubric.model import Item
from grader.wording import Language, word


def sign_convention(item: Item, language: Language) -> str:
    """``tension positive``; nothing where the rubric declares none, or accepts either sign."""
    if item.policy.ignore_sign or item.rule.answer_form != "number":
        return ""
    signs = item.policy.signs
    stated = (("key.positive", signs.positive), ("key.negative", signs.negative))
    return ", ".join(word(language, key, sense=_in_words(texts, language)) for key, texts in stated if texts)


def _in_words(texts: tuple[str, ...], language: Language) -> str:
    """As typed, but for a letter, an arrow or a word of the other language."""
    words = []
    for text in texts:
        sense = next(iter(senses_named(text)), None)
        is_foreign = sense and (sense.language != language or len(text) <= 1)
        words.append(sense_word(sense.name, language) if sense and is_foreign else text)
    return " / ".join(dict.fromkeys(words))
