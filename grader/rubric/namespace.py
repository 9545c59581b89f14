"""The names that a question's formulas can see, and the way from a formula's text to something checked and runnable."""

import re
from collections.abc import Callable
from dataclasses import dataclass, field, replace
from typing import Any

from grader.errors import GraderError
from grader.notation.arithmetic.dimensions import Signature, TypeChecker, ValueType
from grader.notation.arithmetic.evaluation import compile_tree
from grader.notation.arithmetic.functions import BUILTINS, function_named
from grader.notation.errors import NotationError
from grader.notation.grammar.cursor import Context
from grader.notation.grammar.parser import parse
from grader.notation.names import Scope, canonical
from grader.notation.numbers.literals import Convention
from grader.notation.tree import (
    Binary,
    Call,
    Name,
    Node,
    Text,
    children,
    map_children,
    names_in,
    walk,
)
from grader.notation.units.model import NO_UNIT, Unit
from grader.rubric.empirical import Units, on_plain_numbers
from grader.rubric.expansion import OVER_ROWS, ROW, ROW_FUNCTIONS, Rows, inline
from grader.rubric.faults import Faults
from grader.rubric.fields import FieldReader
from grader.rubric.model import Formula, Function
from grader.rubric.selection import Selection
from grader.rubric.suggestions import near_miss, replacing
from grader.rubric.suspect_conversions import refuse_certain_slips
from grader.rubric.suspect_writing import (
    comma_for_separator,
    commas_between_arguments,
    doubtful_points,
    doubtful_spellings,
    hidden_unit,
    with_imaginary_j,
)
from grader.wording import Message, say

_IDENTIFIER = re.compile(r"[^\W\d_]\w*")
_DOTTED = re.compile(r"\b([^\W\d_]\w*)\.(\w+)")
_CALLED = re.compile(r"([^\W\d_][\w.]*)\s*\(")


class AlreadyReportedError(GraderError):
    """A formula leans on something whose own fault has been reported. It carries no message."""


class UnknownNamesError(GraderError):
    """A formula has names that are not declared. It has a message for each."""


@dataclass
class SharedDeclarations:
    """What all questions of a rubric have in common while it is being built."""

    fields: FieldReader
    faults: Faults
    callables: dict[str, Callable[..., Any]] = field(default_factory=dict)
    """Lookups, and the parts of selections."""
    signatures: dict[str, Signature] = field(default_factory=dict)
    functions: dict[str, Function] = field(default_factory=dict)
    selections: dict[str, Selection] = field(default_factory=dict)
    broken: set[str] = field(default_factory=set)
    """Tables, functions and selections that could not be built."""
    kinds: dict[str, ValueType] = field(default_factory=dict)
    units: dict[str, Unit] = field(default_factory=dict)
    constants: dict[str, object] = field(default_factory=dict)
    """The inputs' values."""
    row_counts: dict[str, int] = field(default_factory=dict)
    wholes: set[str] = field(default_factory=set)
    """Addresses of groups and tables, which have no value of their own."""
    differences: set[str] = field(default_factory=set)
    """Addresses of values that are a difference of two temperatures."""
    counts: set[str] = field(default_factory=set)
    """Addresses of values that are counts."""
    answers: dict[str, list[str]] = field(default_factory=dict)
    """What each classification can be."""

    @property
    def checker(self) -> TypeChecker:
        return TypeChecker(self.kinds, self.signatures, self.constants, strict_angles=True)


@dataclass(frozen=True)
class Declared:
    """What a name in a formula stands for."""

    address: str
    symbol: str = ""
    line: int = 0


@dataclass
class Namespace:
    """The names visible in one place: the exam, a question, or the body of a function."""

    shared: SharedDeclarations
    declared: dict[str, Declared] = field(default_factory=dict)
    functions: set[str] = field(default_factory=set)
    waiting: set[str] = field(default_factory=set)
    """Addresses of steps further down, which no formula may use yet."""
    selection_parts: dict[str, tuple[str, str]] = field(default_factory=dict)
    """For ``A_ch.n``: the function that gives that part, and the choice's address."""
    _scope: Scope | None = None

    def inner(self) -> "Namespace":
        """A copy, to which a question or a function adds its own names."""
        return Namespace(
            self.shared, dict(self.declared), set(self.functions), self.waiting, dict(self.selection_parts)
        )

    def declare(self, name: str, declared: Declared, *, may_hide: bool = False) -> None:
        """Adds a name. With `may_hide`, it may take the place of one of the exam's."""
        if not _IDENTIFIER.fullmatch(name.rstrip("'")) and (not canonical(name) or re.search(r"[\s.\[\\]", name)):
            raise GraderError(say("rubric.bad_name", name=name))
        for other, taken in list(self.declared.items()):
            if (canonical(other) or other) == (canonical(name) or name):
                if not may_hide or ("." in taken.address and "." in declared.address):
                    raise GraderError(say("rubric.repeated_name", name=name, first=taken.line))
                del self.declared[other]
        self.declared[name] = declared
        self._scope = None

    @property
    def scope(self) -> Scope:
        functions = frozenset(self.functions | self.shared.callables.keys() | self.shared.broken)
        functions |= {name for name in ROW_FUNCTIONS if name not in self.declared}
        indexed = frozenset(self.shared.row_counts)
        if self._scope is None or (self._scope.functions, self._scope.indexed) != (functions, indexed):
            self._scope = scope = Scope("keep", functions, indexed)
            scope.declare(ROW, ROW)
            for name in self.selection_parts:
                scope.declare(name, canonical(name.replace(".", "_")) or name)
            for name, declared in self.declared.items():
                symbol = canonical(declared.symbol) if declared.symbol else None
                scope.declare(declared.address, canonical(name) or name, *([symbol] if symbol else []))
        return self._scope

    def parse(self, text: str) -> Node:
        """The tree of a formula, with addresses for its names. Every unknown name is reported."""
        if not text.strip():
            raise GraderError(say("rubric.empty_formula"))
        text = _DOTTED.sub(
            lambda dotted: dotted[0].replace(".", "_") if dotted[0] in self.selection_parts else dotted[0], text
        )
        fields = self.shared.fields
        if hint := hidden_unit(text, fields.units, self.declared) or comma_for_separator(text, fields.decimal):
            self.shared.faults.suspect(hint)
        try:
            tree = parse(text, Context(Convention(fields.decimal, strict=True), self.scope, fields.units))
        except NotationError:
            self._refuse_unknown_calls(text)
            raise
        known = {ROW, *self.selection_parts, *(declared.address for declared in self.declared.values())}
        if unknown := dict.fromkeys(
            text[slice(*n.span)].strip("(){} ") for n in walk(tree) if isinstance(n, Name) and n.id not in known
        ):
            self._refuse_unknown_calls(text)
            told = (say("rubric.unknown_name", name=name, hint=self._hint(name, text)) for name in unknown)
            raise UnknownNamesError(*told)
        if any(isinstance(node, Call) and node.function in self.shared.broken for node in walk(tree)):
            raise AlreadyReportedError
        tree = with_imaginary_j(text, tree, self.shared.kinds, self.shared.faults)
        self.shared.faults.warn(
            [*doubtful_points(text, fields.decimal), *doubtful_spellings(text, tree, fields.units, self.shared.units)]
        )
        self.shared.faults.warn(commas_between_arguments(text, tree, self.shared.row_counts))
        return self._with_parts(tree, gathered=False)

    def _hint(self, name: str, text: str) -> Message | str:
        if f"= {name}" in text or f"={name}" in text:
            return near_miss(name, self.declared) or replacing("rubric.word_in_quotes", name, f'"{name}"', name=name)
        if elsewhere := next((address for address in self.shared.kinds if address.endswith(f".{name}")), None):
            question = elsewhere.partition(".")[0]
            if elsewhere in self.shared.constants:
                return say("rubric.other_question", question=question)
            return say("rubric.step_of_other_question", question=question)
        usable = (each for each, declared in self.declared.items() if declared.address not in self.waiting)
        return near_miss(name, usable)

    def _refuse_unknown_calls(self, text: str) -> None:
        callable_names = self.scope.functions | BUILTINS.keys()
        for called in _CALLED.findall(text):
            if called.partition(".")[0] in self.shared.broken:
                raise AlreadyReportedError
            if called in callable_names or called in self.declared or function_named(called) or "\\" in text:
                continue
            table = called.partition(".")[0]
            if columns := [name for name in self.shared.callables if name.startswith(f"{table}.")]:
                raise GraderError(say("rubric.table_columns", name=table, columns=", ".join(columns)))
            if called.lower() in ("and", "or"):
                raise GraderError(say("rubric.and_or"))
            if len(called) > 2 and (hint := near_miss(called, callable_names)):
                raise GraderError(say("rubric.unknown_function", name=called, hint=hint))

    def _with_parts(self, node: Node, *, gathered: bool) -> Node:
        if isinstance(node, Name) and node.id in self.selection_parts:
            function, choice = self.selection_parts[node.id]
            part = Call(function, (Name(choice, node.span),), node.span)
            if gathered:
                return part
            if self.shared.selections[function.partition(".")[0]].most_terms > 1:
                raise GraderError(say("rubric.part_of_terms", name=node.id))
            return Call("max", (part,), node.span)
        inside = isinstance(node, Call) and node.function in OVER_ROWS
        return map_children(node, lambda child: self._with_parts(child, gathered=inside))

    def expanded(self, tree: Node, row: int | None) -> Node:
        """With the rubric's functions written out, and columns turned into cells."""
        return Rows(self.shared.row_counts).expand(inline(tree, self.shared.functions), row)

    def formula(
        self, tree: Node, row: int | None = None, *, plain_in: Units | None = None
    ) -> tuple[Formula, ValueType]:
        """Checks and compiles a tree. With `plain_in` each name is a plain number, in the unit there or its own."""
        shared, rows = self.shared, Rows(self.shared.row_counts)
        computed = self.expanded(tree, row)
        for node in walk(computed):
            if isinstance(node, Name) and node.id in shared.wholes:
                raise GraderError(say("rubric.whole_step", name=node.id.partition(".")[2]))
            if isinstance(node, Name) and node.id.partition("[")[0] in self.waiting:
                raise GraderError(say("rubric.not_yet", name=node.id.partition(".")[2]))
            if isinstance(node, Name) and node.id not in shared.kinds:
                raise AlreadyReportedError
        taken_in = {}
        if plain_in is not None:
            taken_in = {n: plain_in.get(n.partition("[")[0], shared.units.get(n, NO_UNIT)) for n in names_in(computed)}
            computed = on_plain_numbers(computed, taken_in)
        kind = shared.checker.of(computed)
        refuse_certain_slips(computed, shared.checker)
        self._refuse_unknown_words(computed)
        try:
            written = rows.expand(tree, row)
        except NotationError:
            written = computed  # A function sums the column that it is given.
        return replace(self.compiled(written, computed), taken_in=taken_in), kind

    def _refuse_unknown_words(self, tree: Node) -> None:
        for node in walk(tree):
            match node:
                case Binary(_, Name(address), Text(text)) | Binary(_, Text(text), Name(address)):
                    if text not in (answers := self.shared.answers.get(address, [text])):
                        hint = near_miss(text, answers)
                        raise GraderError(say("rubric.not_one_of", found=text, allowed=", ".join(answers), hint=hint))

    def compiled(self, written: Node, computed: Node) -> Formula:
        """A formula from trees that are already checked."""
        shared = self.shared
        is_complex = any(
            TypeChecker(shared.kinds).of(node).complex
            if not children(node)
            else isinstance(node, Binary) and node.op == "∠"
            for node in walk(computed)
        )
        return Formula(written, computed, compile_tree(computed, shared.callables, real=not is_complex))

    def define(self, heading: str, body: str) -> None:
        """A function of the rubric's own, from ``K_a(phi)`` and its formula."""
        found = re.fullmatch(r"([^\W\d_]\w*)\s*\(([^()]+)\)", heading)
        if not found:
            raise GraderError(say("rubric.function_heading", text=heading))
        name, shared = found[1], self.shared
        if name in {*shared.functions, *shared.callables, *ROW_FUNCTIONS, *BUILTINS, "at"}:
            raise GraderError(say("rubric.function_taken", name=name))
        inside = self.inner()
        parameters = [parameter.strip() for parameter in re.split("[,;]", found[2])]
        try:
            for parameter in parameters:
                inside.declare(parameter, Declared(f"#{parameter}"), may_hide=True)
            tree = inline(inside.parse(body), shared.functions)
        except GraderError:
            shared.broken.add(name)
            raise
        shared.functions[name] = Function(tuple(f"#{parameter}" for parameter in parameters), tree)
        self.functions.add(name)
