"""Bounds on what is read, far above any real answer. They keep the time and memory of one response small."""

MAX_LENGTH = 4000
MAX_NESTING = 40
MAX_OPERANDS = 300
MAX_FACTORIAL = 170
MAX_UNIT_POWER = 12
MAX_UNIT_FACTORS = 10
MAX_OTHER_READINGS = 24
MAX_DEGREE = 24
MAX_ALGEBRA_PARSING_SECONDS = 3
MAX_ALGEBRA_SECONDS = 0.8
MAX_WORD = 80
