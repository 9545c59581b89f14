"""Everything that students and instructors read, in one catalogue per language.

A catalogue is a folder of TOML files. The key ``marking.blank`` is the entry ``blank`` of ``marking.toml``.
"""

from grader.wording.messages import Language, Message, catalogue, say, word

__all__ = ["Language", "Message", "catalogue", "say", "word"]
