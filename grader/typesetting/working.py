"""The working of one value, as an instructor writes it: what is read or decided first, then the chain."""

from grader.notation.arithmetic.functions import BUILTINS
from grader.notation.numbers.rounding import Digits
from grader.notation.printing.plain import spoken_unit
from grader.notation.tree import Binary, Call, Name, Node, Number, children, map_children, names_in, walk
from grader.notation.units.model import Unit
from grader.rubric.empirical import has_plain_number
from grader.rubric.model import Formula, Item
from grader.typesetting.evidence import evidence
from grader.typesetting.lines import WorkingLines
from grader.typesetting.model import KeyLine, Math, Run, heading
from grader.typesetting.readings import is_reading, near, read
from grader.typesetting.substitution import worked_out
from grader.typesetting.symbols import definition, readable, written_out
from grader.typesetting.values import KeyValues, Quantity, is_literal


class StepWorking(WorkingLines):
    """Works formulas out line by line: branches, table readings and the rubric's functions first."""

    def __init__(self, values: KeyValues, defined: set[str]) -> None:
        """`defined` holds the rubric's functions whose definitions the reader has already been given."""
        super().__init__(values)
        self.defined = defined
        self._known: list[tuple[Node, Node]] = []

    def evidence(self, conditions: list[Node]) -> Run:
        """The comparisons that settle the conditions, with their numbers."""
        return evidence(self, conditions, self.resolve)

    def _read(self, call: Call, name: Name | None) -> Name:
        """Works out the arguments of a table reading, and then the reading."""
        if lookup := self.values.rubric.lookups.get(call.function):
            arguments = [self.value_of(key, axis.unit) for key, axis in zip(call.arguments, lookup.axes, strict=True)]
        else:
            key, *columns = call.arguments
            arguments = [self.value_of(key), *(map_children(column, self.value_of) for column in columns)]
        return read(self, Call(call.function, tuple(arguments)), name)

    def symbolic(self, tree: Node) -> Node:
        """`tree` as it is shown in symbols, after the definition of any function that it still calls."""
        tree = written_out(self.values, tree)
        for node in walk(tree):
            if isinstance(node, Call):
                self._define(node.function)
        return readable(self.values, tree)

    def _define(self, function: str) -> None:
        if function in self.values.rubric.functions and function not in self.defined:
            self.defined.add(function)
            self.lines.append(KeyLine((definition(self.values, function),), "formula"))

    def chain(self, item: Item, formula: Formula) -> None:
        """Adds the lines that work an item out by a formula."""
        self.taken_in = formula.taken_in
        self.calculation(Name(item.address), formula.written)
        self.note_units()

    def note_units(self) -> None:
        """Ends an empirical formula by saying what units its numbers are in."""
        run: list[str | Math] = []
        for name, unit in self.taken_in.items():
            if has_plain_number(unit):
                spoken = spoken_unit(unit, self.values.rubric.language)
                run += [", " if run else " ", *heading(self.values[name].symbol, spoken)]
        if run:
            self.lines.append(KeyLine((self.word("key.empirical"), *run), "note"))
        self.taken_in = {}

    def condition(self, tree: Node) -> Run:
        """In symbols, with words for "and" and "or"."""
        if not isinstance(tree, Binary) or tree.op not in ("and", "or"):
            return (self.values.math(self.symbolic(tree)),)
        sides = []
        for side in (tree.left, tree.right):
            run = self.condition(side)
            sides.append(("(", *run, ")") if isinstance(side, Binary) and (tree.op, side.op) == ("and", "or") else run)
        return *sides[0], f" {self.word('key.and' if tree.op == 'and' else 'key.or')} ", *sides[1]

    def calculation(self, name: Name, written: Node) -> None:
        """symbol = formula = formula with numbers = result."""
        tree = self.over_cells(written_out(self.values, written))
        if isinstance(tree, Call) and is_reading(self.values, tree):
            self._read(tree, name)
        elif isinstance(tree, Call) and tree.function in self.values.rubric.functions:
            call, body = self._applied(tree)
            self._chain([name, "=", readable(self.values, call)], body, self.values[name.id])
        else:
            resolved = self.resolve(tree)
            in_symbols: list[Node | str] = [] if is_literal(resolved) else ["=", readable(self.values, resolved)]
            self._chain([name, *in_symbols], resolved, self.values[name.id])

    def _chain(self, start: list[Node | str], tree: Node, result: Quantity) -> None:
        self.formula(*start, *worked_out(self.values, tree, result))
        self.note_radians(tree, result.unit)

    def note_radians(self, tree: Node, unit: Unit) -> None:
        """Says so if a calculator must be set to radians for this tree."""
        note = KeyLine((self.word("key.radians"),), "note")
        if unit.sort != "angle" and _gives_radians(tree) and note not in self.lines:
            self.lines.append(note)

    def resolve(self, tree: Node) -> Node:
        """A tree of plain arithmetic: each branch is taken and each table read, and lines say how."""
        if not isinstance(tree, Call):
            return map_children(tree, self.resolve)
        if tree.function == "if":
            test, yes, no = tree.arguments
            if names_in(test):  # Not for a test of the row's number alone.
                self.lines.append(KeyLine((self.word("key.since"), " ", *self.evidence([test]), ":")))
            return self.resolve(yes if self.compute(test) else no)
        if is_reading(self.values, tree) or tree.function in self.values.rubric.functions:
            if (known := next((name for call, name in self._known if call == tree), None)) is None:
                known = self._read(tree, None) if is_reading(self.values, tree) else self._called(tree)
                self._known.append((tree, known))
            return known
        return self._simpler(map_children(self.gathered(tree), self.resolve))

    def for_calculator(self, tree: Node) -> Node:
        """For a tree that holds an unknown: what it comes to near that unknown's value, with no lines of its own."""
        if isinstance(tree, Call) and tree.function == "if":
            return self.for_calculator(tree.arguments[1 if self.compute(tree.arguments[0]) else 2])
        tree = map_children(self.gathered(tree), self.for_calculator)
        if isinstance(tree, Call) and is_reading(self.values, tree):
            return near(self.values, tree)
        return self._simpler(tree)

    def _simpler(self, tree: Node) -> Node:
        match tree:
            case Call("atan2", (rise, run)) if self.is_number(run) and self.compute(run) > 0:
                # Calculators have no atan2.
                upended = rise == Number("1") and isinstance(run, Binary) and run.op == "/"
                return Call(
                    "atan", (Binary("/", children(run)[1], children(run)[0]) if upended else Binary("/", rise, run),)
                )
            case Call("ceil" | "floor", (value, step)):
                return Binary("*", Call(tree.function, (Binary("/", value, step),)), step)
            case Call("min" | "max", arguments):
                distinct = tuple(each for index, each in enumerate(arguments) if each not in arguments[:index])
                return distinct[0] if len(distinct) == 1 else Call(tree.function, distinct)
        return tree

    def _applied(self, call: Call) -> tuple[Call, Node]:
        """A call of a long function with each argument worked out, and the function's body over those."""
        self._define(call.function)
        call = Call(
            call.function, tuple(self.value_of(each) if self.is_number(each) else each for each in call.arguments)
        )
        return call, self.resolve(self.expanded(call))

    def _called(self, tree: Call) -> Node:
        call, body = self._applied(tree)
        if not self.is_number(body):
            return body
        symbol = self.values.math(readable(self.values, call))
        result = Quantity(symbol, self.compute(body), self.values.unit_for(body), Digits())
        self._chain([name := self.values.add(result)], body, result)
        return name

    def value_of(self, tree: Node, unit: Unit | None = None) -> Node:
        """As `named`, with a line that works an expression out."""
        resolved = self.resolve(tree)
        name = self.named(resolved, unit)
        if name is not resolved and isinstance(name, Name):
            self._chain([readable(self.values, resolved)], resolved, self.values[name.id])
        return name


def _gives_radians(tree: Node) -> bool:
    """Whether an inverse sine, say, is used as a number: a calculator must then be set to radians."""
    rule = BUILTINS[tree.function].rule if isinstance(tree, Call) and tree.function in BUILTINS else ""
    return rule in ("angle", "ratio") or (rule != "trig" and any(map(_gives_radians, children(tree))))
