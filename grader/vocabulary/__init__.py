"""The words that the grader recognises, in data files by language, and how spellings are compared."""
