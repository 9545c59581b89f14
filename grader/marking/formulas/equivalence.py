"""What comparing two formulas can find. Each value is a key of the `formulas` wording."""

from enum import Enum


class Equivalence(Enum):
    """How a response relates to its reference. What is neither right nor wrong goes to review."""

    SAME = "same"
    DIFFERENT = "different"
    OPPOSITE = "opposite"
    MULTIPLE = "multiple"
    OTHER_ROOTS = "other_roots"
    ALWAYS_TRUE = "always_true"
    NOT_AN_EQUATION = "not_an_equation"
    ROUNDED = "rounded"
    SOMETIMES = "sometimes"
    IF_POSITIVE = "if_positive"
    IF_IMAGINARY = "if_imaginary"
    IF_CONSTANT = "if_constant"
    ONLY_BY_VALUE = "only_by_value"
    IF_PRODUCT = "if_product"
    IF_FUNCTION = "if_function"
    PART_OF_CHAIN = "part_of_chain"
    UNCLEAR_SIDE = "unclear_side"
    UNDECIDED = "undecided"

    def is_right(self, ignore_sign: bool) -> bool:
        return self is Equivalence.SAME or (self is Equivalence.OPPOSITE and ignore_sign)

    @property
    def is_wrong(self) -> bool:
        return self.value in ("different", "opposite", "multiple", "other_roots", "always_true", "not_an_equation")
