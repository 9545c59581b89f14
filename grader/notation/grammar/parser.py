"""The grammar: numbers, arithmetic, LaTeX, units, relations and lists, by recursive descent on the text itself.

There is no separate lexer, because what a run of characters is depends on where it stands: ``\\frac12`` has two
numbers, ``1,5`` in a list may have two, and ``m`` is a metre or a symbol.
"""

import re
from collections.abc import Callable, Mapping

from grader.notation.grammar import calls, lists, symbols
from grader.notation.grammar.bars import opens_inner_bars
from grader.notation.grammar.calculus import read_calculus
from grader.notation.grammar.cursor import Context, Cursor, Fork
from grader.notation.grammar.measures import (
    FRACTION_SIGNS,
    as_phase,
    attach_unit,
    finish_number,
    fraction_of,
    like_angles,
    read_literal,
    repeating_decimal,
    zero_as_degree,
)
from grader.notation.limits import MAX_NESTING, MAX_OPERANDS, MAX_WORD
from grader.notation.names import LETTER
from grader.notation.numbers.rounding import FROM_SUPERSCRIPT
from grader.notation.tree import Array, Binary, Call, Constant, Measured, Negative, Node, Number, Text
from grader.notation.typography.source import Source, clean
from grader.vocabulary.lists import any_of

_RELATION = re.compile(r"<=|>=|==|!=|<>|[=≈≠<≤>≥]")
_RELATIONS = {"<=": "≤", ">=": "≥", "==": "=", "≈": "=", "!=": "≠", "<>": "≠"}
_LOGIC = {"or": re.compile(r"or\b"), "and": re.compile(r"and\b")}
_KEYWORD = re.compile(rf"(?:{any_of('notation.and')}|{any_of('notation.or')})\b")
_RAISED = re.compile(r"[⁻⁺]?[⁰¹²³⁴⁵⁶⁷⁸⁹]+")
_TIMES_X = re.compile(r"[xX](?=\s*(?:[\d(π√\\]|pi|tg|tan|sin|cos|sqrt))")
_TEN_TO_THE = re.compile(r"[*xX.]\s*10\s*(?:\^|\*\*|[⁻⁰¹²³⁴⁵⁶⁷⁸⁹])")
_OVER = re.compile(r"\\(over|choose)(?![A-Za-z])")
_POWER_OF_TEN = re.compile(r"(?<=\s)10\s*[\^⁻⁰¹²³⁴⁵⁶⁷⁸⁹]")
_SPACED_X = re.compile(r"(?<=\s)x(?=\s+[\w(\\])|(?<=\d)x(?=\d)")
_LONG_WORD = re.compile(rf"(?<!{LETTER}){LETTER}{{{MAX_WORD + 1}}}")
_PLAIN_NUMBER = re.compile(
    r"(\d{1,30}(?:(\.|,|\{,\})(?!\d{3}(?!\d))\d{1,30})?)\s*"
    r"(?=[+)}\]]|-(?!\d+/\d)|\*(?!\*|\s*[^\W\d]|\s*[°%])|/\s*[\d(]|$)"
)
_STRING = re.compile(r'"([^"]*)"')
_LETTER = re.compile(LETTER)
_CLOSERS = {"(": ")", "[": "]", "{": "}"}
_NO_PICKS: Mapping[Fork, int] = {}


class Parser(Cursor):
    """A method for each level of the grammar, from `statement` down to `power`. Each reads on from the cursor."""

    __slots__ = ("depth", "factors", "in_angle", "in_exponent", "in_list", "open_bars", "operands")

    def __init__(
        self, source: Source, context: Context, start: int, end: int, picks: Mapping[Fork, int] = _NO_PICKS
    ) -> None:
        super().__init__(source, context, start, end, picks)
        self.depth = self.operands = self.open_bars = 0
        self.in_angle = self.in_exponent = self.in_list = False
        if end - start > MAX_WORD and _LONG_WORD.search(self.text, start):
            raise self.error("notation.word_too_long", limit=MAX_WORD)
        self.factors: dict[int, tuple[str, int]] = {}

    def statement(self) -> Node:
        return self._logic("or", lambda: self._logic("and", self.relation))

    def _logic(self, op: str, operand: Callable[[], Node]) -> Node:
        node = operand()
        while self.context.scope.unknown == "keep" and self.take(_LOGIC[op]):
            node = self._join(op, node, operand())
        return node

    def relation(self) -> Node:
        """``7 < I_p ≤ 17`` is two comparisons that share a term."""
        left = self.sum()
        node = None
        while found := self.take(_RELATION):
            right = self.sum()
            link = self._join(_RELATIONS.get(found[0], found[0]), left, right)
            node, left = (link if node is None else self._join("and", node, link)), right
        return node or left

    def sum(self) -> Node:
        node = self.term()
        while (op := self.peek()) and op in "+-±":
            if self.text.startswith("+-", self.position) and self.reads_numbers:
                raise self.error("notation.plus_minus")
            self.move(self.position + 1)
            right = self.term()
            if "°" in self.text or self.in_angle:
                node, right = like_angles(self, node, right, in_angle=self.in_angle)
            node = self._join(op, node, right)
        if op == "\\" and (infix := self.take(_OVER)):
            below = self.nested(self.sum)
            if infix[1] == "choose":
                return Call("binom", (node, below), (node.span[0], self.last))
            return self._join("/", node, below)
        return node

    def term(self) -> Node:
        node = self.signed()
        while op := self._operator():
            start = self.position
            right = self.signed()
            if op == "/" and self._binds_to_denominator(start):
                while self.peek() not in "/÷:" and self._operator():
                    right = self._join("*", right, self.signed())
            if op == "∠":
                right = as_phase(self, right, start)
            node = self._join(op, node, right)
        return node

    def _binds_to_denominator(self, start: int) -> bool:
        """``1/2x`` is half of x, though its writer may have meant otherwise; ``1/2.10^8`` is a small number."""
        if self.sees(_TEN_TO_THE):
            return bool(self.choose("denominator", 2, start)) != (self.peek() == ".")
        return (self._sees_dot() or self.starts_operand()) and bool(self.choose("denominator", 2, start))

    def _operator(self) -> str | None:
        sign = self.text[self.position : self.position + 1]
        if sign in "+-)]},;=":
            return None
        if (
            sign in "*/÷∠"
            or (sign == ":" and self.context.scope.unknown != "keep")
            or self._sees_dot()
            or self._sees_x()
        ):
            self.move(self.position + 1)
            return "/" if sign in "/÷:" else "∠" if sign == "∠" else "*"
        return "*" if self.starts_operand() else None

    def _sees_x(self) -> bool:
        scope = self.context.scope
        if scope.unknown == "refuse":
            return self.sees(_TIMES_X) is not None
        is_symbol = self.context.convention.strict or scope.unknown == "keep" or scope.exactly("x")
        return not is_symbol and self.sees(_SPACED_X) is not None and "\\int" not in self.text and "∫" not in self.text

    def _sees_dot(self) -> bool:
        if self.peek() != ".":
            return False
        if self.position + 1 in self.factors:
            return True
        last, position = self.last, self.position
        self.move(position + 1)
        digit = self.peek().isdecimal()
        multiplies = self.context.convention.dot_multiplies if digit else self.starts_operand()
        # "585. 600" is a full stop, but "2 . 3" is a product.
        multiplies = multiplies and not (digit and last == position < self.position - 1)
        self.last, self.position = last, position
        return multiplies

    def starts_operand(self) -> bool:
        """Whether what comes next multiplies what came before, with no sign between them."""
        sign = self.peek()
        if not sign:
            return False
        if sign.isdecimal():
            before = self.text[self.last - 1]
            if before.isdecimal():
                # A table whose column is headed 10⁻³ m gives 2.5 10⁻³ m.
                return self.sees(_POWER_OF_TEN) is not None
            return before in ")]}!ijπ" or (self.context.scope.unknown != "refuse" and before.isalpha())
        if sign in "([{":
            return self.context.scope.unknown != "refuse" or not lists.holds_words(self)
        if sign == "|":
            return not self.open_bars or opens_inner_bars(self)
        if sign == "\\":
            return not self.sees(lists.PUNCTUATION)
        if sign in "√∛⌈⌊∞∫∑∏∂":
            return True
        if not self.sees(_LETTER) or self.sees(_KEYWORD):
            return False
        return self.context.scope.unknown != "refuse" or bool(
            self.sees(symbols.NUMERIC_CONSTANT) or calls.function_at(self)
        )

    def signed(self) -> Node:
        start = self.position
        sign = self.text[start : start + 1]
        if not sign or sign not in "+-±":
            return self.power()
        self.move(start + 1)
        operand = self.nested(self.signed)
        if sign == "±":
            return Binary("±", Number("0"), operand, (start, self.last))
        return Negative(operand, (start, self.last)) if sign == "-" else operand

    def power(self) -> Node:
        self.operands += 1
        if self.operands > MAX_OPERANDS:
            raise self.error("notation.too_many_terms", limit=MAX_OPERANDS)
        if plain := self._plain_number():
            return plain
        node = self._primary()
        if self.peek() in "+-)}":
            return node
        while self.peek() == "!" and not self.text.startswith("!=", self.position):
            if self.text.startswith("!!", self.position):
                raise self.unexpected()
            self.move(self.position + 1)
            node = Call("factorial", (node,), (node.span[0], self.last))
        is_number = isinstance(node, Number)
        if is_number and (angle := zero_as_degree(self, node, in_angle=self.in_angle)):
            return angle
        if (exponent := self.exponent()) is not None:
            node = self._join("^", node, exponent)
        if self.in_exponent:
            return node
        measured = attach_unit(self, node, after_number=is_number)
        if isinstance(measured, Measured) and measured is not node and measured.unit.sort == "angle":
            # A phasor's unit comes after its angle: 5∠30° V.
            return attach_unit(self, measured, after_number=True) if "∠" in self.text else measured
        return measured

    def _plain_number(self) -> Node | None:
        """A short cut for most numbers: those with one reading, and nothing attached."""
        found = _PLAIN_NUMBER.match(self.text, self.position)
        if not found or self.factors:
            return None
        digits, mark, convention = found[1], found[2], self.context.convention
        if mark == ".":
            if convention.dot_multiplies and digits[0] != "0":
                return None
        elif mark:
            if self.in_list or (convention.strict and convention.decimal == "point"):
                return None
            digits = digits.replace(mark, ".")
        self.last, self.position = found.end(1), found.end()
        return Number(digits, found.span(1))

    def exponent(self) -> Node | None:
        if raised := self.take(_RAISED):
            digits = raised[0].translate(FROM_SUPERSCRIPT)
            number = Number(digits.lstrip("+-")[:300], raised.span())
            return Negative(number, raised.span()) if digits[0] == "-" else number
        if not (self.skip("^") or self.skip("**")):
            return None
        outer, self.in_exponent = self.in_exponent, True
        bare = self.peek() not in "({["
        node = self.nested(self.signed)
        glued = bare and self.last == self.position and self.context.scope.unknown == "split" and self.peek().isalpha()
        if glued and self.choose("exponent", 2):
            # e^2x
            node = self._join("*", node, self.nested(self.power))
        self.in_exponent = outer
        return node

    def nested(self, read: Callable[[], Node]) -> Node:
        """What `read` gives, one level nearer to the limit of nesting."""
        self.depth += 1
        if self.depth > MAX_NESTING:
            raise self.error("notation.too_deep", limit=MAX_NESTING)
        node = read()
        self.depth -= 1
        return node

    def _primary(self) -> Node:
        start, sign = self.position, self.peek()
        if sign.isdecimal() or (sign and sign in ".," and self.text[start + 1 : start + 2].isdecimal()):
            return self._number()
        if sign == "\\" and self.context.scope.unknown == "refuse":
            return calls.read_construct(self)
        if sign in _CLOSERS:
            return symbols.read_allowed_value(self) or self.group()
        if sign and sign in FRACTION_SIGNS:
            self.move(start + 1)
            above, below = (Number(part, (start, start + 1)) for part in fraction_of(sign))
            return Binary("/", above, below, (start, start + 1))
        if self.context.scope.unknown == "keep" and (string := self.take(_STRING)):
            return Text(self.source.original[slice(*string.span(1))], string.span())
        if self.skip("∞"):
            return Constant("inf", (start, self.last))
        if self.context.scope.unknown == "split" and sign in "\\dl∂∫∑∏" and (operation := read_calculus(self)):
            return operation
        return symbols.read_word(self) or calls.read_construct(self)

    def _number(self) -> Node:
        start = self.position
        if start not in self.factors:
            if repeating := repeating_decimal(self):
                return repeating
            position = start
            for digits, length in read_literal(self, in_list=self.in_list, in_exponent=self.in_exponent):
                self.factors[position] = (digits, position + length)
                position += length + 1
        digits, end = self.factors.pop(start)
        return finish_number(self, digits, start, end, in_exponent=self.in_exponent)

    def group(self) -> Node:
        start = self.position
        elements = self.enclosed(_CLOSERS[self.peek()], several=False)
        if len(elements) > 1:
            return Array(elements, (start, self.last))
        elements[0].span = (start, self.last)
        return elements[0]

    def enclosed(self, closer: str, *, several: bool) -> tuple[Node, ...]:
        """What stands between the opening sign at the cursor and `closer`."""
        self.move(self.position + 1)
        outer = self.open_bars, self.in_exponent, self.in_list
        self.open_bars, self.in_exponent = self.open_bars + 1 if closer == "|" else 0, False
        self.in_list = several and lists.commas_separate(self)
        read = self.statement if self.context.scope.unknown == "keep" else self.sum
        elements = [self.nested(read)]
        while self.peek() != closer and closer in ")]}" and self.take(lists.SEPARATOR):
            elements.append(self.nested(read))
        self.open_bars, self.in_exponent, self.in_list = outer
        self.expect(closer)
        return tuple(elements)

    def tex_argument(self, *, digits: bool = False) -> Node:
        """A group, or else one character. `digits` keeps ``\\sqrt 16`` whole, as its writer surely meant."""
        start, sign = self.position, self.peek()
        if sign in ("{", "("):
            elements = self.enclosed("}" if sign == "{" else ")", several=False)
            if len(elements) > 1:
                self.position = start
                raise self.unexpected()
            return elements[0]
        whole, outer = self.text, self.in_exponent
        if sign != "\\" and not (digits and sign.isdecimal()):
            self.text = whole[: start + 1]
        self.in_exponent = True
        node = self.nested(self.power)
        self.text, self.in_exponent = whole, outer
        self.move(self.last)
        return node

    def _join(self, op: str, left: Node, right: Node) -> Node:
        return Binary(op, left, right, (left.span[0], self.last))

    def finish(self, node: Node) -> Node:
        """The node, if nothing is left to read after it."""
        if self.peek():
            raise self.unexpected()
        return node


def parse(text: str, context: Context) -> Node:
    """A text that is one expression, relation or condition, and nothing else."""
    source = clean(text)
    parser = Parser(source, context, 0, len(source.text))
    return parser.finish(parser.statement())
