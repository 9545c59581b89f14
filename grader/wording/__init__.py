"""Everything that students and instructors read, in one catalogue per language.

A catalogue is a folder of TOML files. The key ``marking.blank`` is the entry ``blank`` of ``marking.toml``.
"""

from grader.wording.messages import Language, Message, catalogue, say, word
from grader.wording.shortening import first_few, first_messages, shortened

__all__ = ["Language", "Message", "catalogue", "first_few", "first_messages", "say", "shortened", "word"]
