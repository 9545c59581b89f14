"""The words that the grader recognises, in data files by language, and how spellings are compared."""

__all__ = ["folding", "heading_words", "lists", "phrases"]
