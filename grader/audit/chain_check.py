"""Goes through the chains of one question in order, checking each against itself and against those before it."""

import itertools
from dataclasses import replace

from grader.audit import carry
from grader.audit.alignment import DOUBTFUL, without_unit
from grader.audit.arithmetic import ArithmeticCheck, ArithmeticChecker
from grader.audit.chains import Chain, quote
from grader.audit.checked_chain import CheckedChain
from grader.audit.conversions import exact_conversions
from grader.audit.findings import Finding
from grader.audit.formulas import Evaluated, evaluations, missing_names
from grader.audit.loose_equalities import is_loose_equality
from grader.audit.memory import KnownValue, Memory, ValueOrigin, key_of
from grader.audit.notebook import Notebook
from grader.audit.pieces import Amount, Piece, label_text
from grader.audit.ranges import PrintedRange, figures, printed, rounded, spread
from grader.audit.unit_check import clash_in_line, unit_finding
from grader.notation.printing.plain import si_unit
from grader.notation.responses.quantity import literal_digits
from grader.notation.tree import Measured, Node, Number, names_in, walk
from grader.notation.units.model import Unit
from grader.wording import Message, say


class ChainChecker:
    """Checks one question's chains in turn, and remembers the values that they give."""

    def __init__(self, memory: Memory, notebook: Notebook, nearby: frozenset[str], *, per_metre: bool) -> None:
        self.memory, self.notebook, self.per_metre = memory, notebook, per_metre
        self.judge = ArithmeticChecker(memory.operand, nearby)
        self._used: set[KnownValue] = set()
        self._wrong_units: set[KnownValue] = set()
        self._applied: dict[tuple[str, ...], str] = {}

    def work(self, chain: Chain, pieces: tuple[Piece, ...]) -> CheckedChain:
        worked = self._sorted(chain, pieces)
        checked = self._check_arithmetic(worked)
        if worked.numbers:
            self._check_substitution(worked)
        elif worked.result and worked.formulas:
            checked |= self._check_formula(worked)
        elif worked.result:
            self._check_restated(worked)
        inherits = not self._wrong_units.isdisjoint(worked.links.values())
        if not inherits and (finding := unit_finding(worked, self.notebook, per_metre=self.per_metre)):
            self.find(worked, finding)
        unread = next((piece for piece in pieces[1:-1] if piece.is_unread), None)
        last = pieces[-1]
        if last.sign == "=" and not last.amounts and (not last.formulas or last.text[0].isdigit()) and worked.numbers:
            unread = last
        if unread and not checked and (worked.numbers or (worked.result and not worked.formulas)):
            self._skip(worked, say("audit.unreadable", text=unread.shown(self.notebook.decimal)))
        self.notebook.checked += checked
        self._remember(worked)
        self._wrong_units.update(worked.known if worked.unit_is_wrong else ())
        return worked

    def _sorted(self, chain: Chain, pieces: tuple[Piece, ...]) -> CheckedChain:
        worked = CheckedChain(chain, pieces)
        numeric = [piece for piece in pieces if piece.amounts]
        sums = [piece for piece in numeric if piece.is_sum]
        after = numeric[numeric.index(sums[-1]) + 1 :] if sums else numeric
        values = after or [piece for piece in numeric if piece.is_value]
        worked.labels = [piece.name for piece in pieces if piece.name]
        worked.formulas = [piece for piece in pieces[1:] if piece.formulas and not piece.name]
        if not pieces[0].name and (label := pieces[0].label):
            worked.labels.insert(0, label)
            worked.formulas = worked.formulas or [pieces[0]] * (len(numeric) > 1 or bool(sums))
        if not sums and not worked.formulas and any(piece.is_unread for piece in pieces[1:-1]):
            # Its numbers cannot be read, but its formula may have been given before.
            worked.formulas = self._earlier_formulas(worked)
        worked.numbers = sums[0].amounts[0] if sums else None
        if values:
            worked.result, worked.final = values[0].amounts[0], values[-1].amounts[0]
        return worked

    def _earlier_formulas(self, worked: CheckedChain) -> list[Piece]:
        return [piece for label in worked.labels if (piece := self.memory.formulas.get(key_of(label)))]

    def find(self, worked: CheckedChain, finding: Finding) -> None:
        worked.findings.append(finding := replace(finding, quote=quote(worked.pieces, self.notebook.decimal)))
        worked.unit_is_wrong |= finding.kind == "unit"
        self.notebook.find(finding)

    def _skip(self, worked: CheckedChain, reason: Message) -> None:
        self.notebook.skip(worked.line, quote(worked.pieces, self.notebook.decimal), reason)

    def _check_arithmetic(self, worked: CheckedChain) -> bool:
        numeric = [piece for piece in worked.pieces if piece.amounts]
        checked = False
        for before, after in itertools.pairwise(numeric):
            if before.is_value and after.is_sum:
                if before is not numeric[0] or after is not numeric[-1]:
                    continue
                before, after = after, before
            outcome = self.judge.follows(before, after, worked.result.unit if worked.result else None)
            if outcome is None:
                self._skip(worked, say("audit.no_value", text=before.shown(self.notebook.decimal)))
                continue
            if not outcome.holds and is_loose_equality(worked, before, after, outcome, self.judge):
                continue
            checked = True
            _adopt_readings(worked, before, after, outcome)
            if outcome.wrong_unit:
                self.find(worked, clash_in_line(outcome, after.line, self.notebook))
            elif not outcome.holds:
                self.find(worked, self._miscalculation(outcome, after.line))
        return checked

    def _miscalculation(self, outcome: ArithmeticCheck, line: int) -> Finding:
        after, number = outcome.after, self.notebook.number
        shown = self.notebook.written(after.digits, after.unit) if after.digits else number(outcome.printed, after.unit)
        key = "audit.conversion" if outcome.before.digits else "audit.arithmetic" if after.digits else "audit.rewriting"
        message = say(key, printed=shown, computed=number(outcome.computed.value, after.unit, after.digits))
        return Finding(line, "arithmetic", outcome.printed, outcome.computed.value, message)

    def _check_substitution(self, worked: CheckedChain) -> None:
        assert worked.numbers is not None
        memory, numbers = self.memory, worked.numbers.written or worked.numbers.tree
        piece = next(piece for piece in worked.pieces if worked.numbers in piece.amounts)
        amounts = (worked.numbers,) if worked.unrounded else piece.amounts
        own = bool(worked.formulas)
        if not own:
            worked.formulas = self._earlier_formulas(worked)
        found = carry.substitution(worked.formulas, amounts, memory)
        if found and not own and found.alignment.cost >= DOUBTFUL + 1:
            found = None
        worked.substitution = found
        slips = carry.slips(found, memory) if found else []
        if not found or found.alignment.cost >= DOUBTFUL:
            formula = worked.formulas[-1].formulas[0] if worked.formulas else None
            slip = carry.slip_by_elimination(formula, numbers, memory) if formula and own else None
            slip = slip or carry.slip_without_formula(numbers, memory, self._used)
            slips = slips or ([slip] if slip else [])
        for name, value in found.alignment.bindings if found else ():
            if known := next((each for each in memory.history(name) if each.factor_to(value)), None):
                worked.links[name] = known
        literals = [node for node in walk(numbers) if isinstance(node, Number) and figures(node.digits) > 2]
        self._used |= {known for known in memory.results[-10:] if any(map(known.factor_to, literals))}
        for slip in slips:
            worked.links[slip.label] = slip.known
            self.find(worked, self._carried(slip, piece.line, self._effect(worked, slips)))

    def _effect(self, worked: CheckedChain, slips: list[carry.Slip]) -> Message | str:
        """What the result would be with the earlier value."""
        if not (worked.numbers and worked.result and worked.result.digits and worked.unrounded):
            return ""
        used, mended = (
            spread(tree) for tree in (worked.numbers.tree, carry.with_slips_mended(worked.numbers.tree, slips))
        )
        if not (used and mended and used.value):
            return ""
        mended = mended.times(worked.unrounded.value / used.value)
        if mended.meets(printed(worked.result.digits)):
            return say("audit.result_stands")
        return say(
            "audit.result_becomes", result=self.notebook.number(mended.value, worked.result.unit, worked.result.digits)
        )

    def _carried(self, slip: carry.Slip, line: int, effect: Message | str = "") -> Finding:
        message = say(
            "audit.carry",
            name=label_text(slip.label),
            earlier=self.notebook.written(slip.known.digits, slip.known.unit),
            line=slip.known.line,
            used=self.notebook.written(slip.digits),
            effect=effect,
        )
        return Finding(line, "carry", float(slip.digits), slip.expected, message)

    def _check_restated(self, worked: CheckedChain) -> None:
        assert worked.result is not None
        for index, label in enumerate(worked.labels):
            source = index > 0 and not self.memory.stated(worked.labels[0])
            if slip := carry.restated(label, worked.result, worked.chain, self.memory, as_source=source):
                worked.links[label] = slip.known
                self.find(worked, self._carried(slip, worked.line))
            elif known := next((k for k in self.memory.stated(label) if k.factor_to(worked.result.tree)), None):
                worked.links[label] = known

    def _check_formula(self, worked: CheckedChain) -> bool:
        """A formula followed at once by its result."""
        result, memory = worked.result, self.memory
        assert result is not None and result.digits is not None
        readings = [formula for piece in reversed(worked.formulas) for formula in piece.formulas]
        tried = [evaluated for formula in readings for evaluated in evaluations(formula, memory)]
        misses: list[tuple[Evaluated, PrintedRange]] = []
        for evaluated in tried:
            shown = self.judge.shown(result, evaluated.formula)
            values = self._values(evaluated, result)
            if hit := next((value for value in values if shown and value.meets(shown)), None):
                worked.evaluated, worked.unrounded, worked.links = evaluated, hit, dict(evaluated.values)
                self._applied[self._signature(worked, evaluated)] = result.digits
                return True
            misses += [(evaluated, _nearest(values, float(result.digits)))] if values else []
        if not misses or not self._is_sure(worked, misses[0][0]):
            missing = min((missing_names(formula, memory) for formula in readings), key=len)
            names = ", ".join(map(label_text, missing or names_in(readings[0])))
            self._skip(worked, say("audit.no_values" if missing else "audit.unsure_values", names=names))
            return False
        evaluated, computed = misses[0]
        worked.evaluated, worked.unrounded, worked.links = evaluated, computed, dict(evaluated.values)
        values_used = "; ".join(
            f"{label_text(name)} = {self.notebook.written(known.digits, known.unit)}"
            for name, known in evaluated.values.items()
        )
        message = say(
            "audit.formula",
            printed=self.notebook.written(result.digits, result.unit),
            computed=self.notebook.number(computed.value, result.unit, result.digits),
            values=values_used,
        )
        self.find(worked, Finding(worked.line, "arithmetic", float(result.digits), computed.value, message))
        return True

    def _values(self, evaluated: Evaluated, result: Amount) -> list[PrintedRange]:
        """In the unit of `result`: by the symbols' units, then with the changes of unit that may be meant."""
        values = []
        exact = evaluated.in_si()
        if exact and result.unit and exact[1].dimension == result.unit.dimension:
            values += [exact[0].times(*conversion) for conversion in exact_conversions(exact[1], result.unit)]
        elif exact and not result.unit and not exact[1].factors:
            values.append(exact[0])
        scales = self.judge.factors(evaluated.formula, result.unit)
        if values and evaluated.has_units:
            scales = scales[:1]
        return values + [plain.times(scale) for plain in evaluated.plain() for scale in scales]

    def _signature(self, worked: CheckedChain, evaluated: Evaluated) -> tuple[str, ...]:
        return (
            repr(names_in(evaluated.formula)),
            *(known.digits for known in evaluated.values.values()),
            *worked.labels,
        )

    def _is_sure(self, worked: CheckedChain, evaluated: Evaluated) -> bool:
        """Whether the values in memory are surely the ones that the writer used."""
        if self._signature(worked, evaluated) in self._applied or len(set(worked.labels) & set(evaluated.values)):
            return False
        for name, known in evaluated.values.items():
            others = {each.value for each in self.memory.history(name)}
            if known.origin == "substituted" and len(others) > 1:
                return False
        return True

    def _remember(self, worked: CheckedChain) -> None:
        memory, result = self.memory, worked.result
        found = worked.substitution
        if found and found.alignment.cost < DOUBTFUL and not found.alignment.tied:
            for name, value in found.alignment.bindings:
                if name not in worked.links and (digits := literal_digits(without_unit(value))):
                    memory.add(KnownValue(name, digits, _unit_of(value), worked.line, "substituted", rounded(digits)))
        own = [piece for piece in worked.pieces[1:] if piece.formulas and not piece.name]
        for label in worked.labels if own else ():
            memory.formulas[key_of(label)] = own[-1]
        if result is None or result.digits is None:
            memory.equal.append(set(map(key_of, worked.labels)))
            return
        unread = any(piece.is_unread for piece in worked.pieces[1:])
        computed = bool(worked.numbers or own or unread)
        source = next(iter(worked.links.values()), None) if not computed else None
        origin: ValueOrigin = "computed" if computed or (source and source.origin == "computed") else "given"
        for label in worked.labels or [""]:
            earlier = worked.links.get(label) if not computed else None
            if earlier and earlier.origin == "computed" and not worked.findings:
                continue
            amounts = [_key(each) for each in (result, worked.final) if each]
            for amount in dict.fromkeys([*amounts, *_in_kelvins(*amounts[-1])]):
                first = amount == _key(result) and worked.unrounded
                unrounded = (
                    worked.unrounded.within(printed(amount[0])) if first and worked.unrounded else rounded(amount[0])
                )
                worked.known.append(KnownValue(label, amount[0], amount[1], worked.line, origin, unrounded))
                memory.add(worked.known[-1])


def _adopt_readings(worked: CheckedChain, before: Piece, after: Piece, outcome: ArithmeticCheck) -> None:
    """A piece may be read in several ways. Keep, as the calculation and the result, those that the check chose."""
    if worked.numbers in before.amounts:
        worked.numbers = outcome.before
    if worked.result in after.amounts and not worked.unrounded:
        worked.final = outcome.after if worked.final is worked.result else worked.final
        worked.result, worked.unrounded = outcome.after, outcome.computed
    elif worked.result in before.amounts and outcome.holds:
        worked.result = outcome.before
        if outcome.before.digits is None:
            worked.numbers, worked.result, worked.unrounded = outcome.before, outcome.after, outcome.computed


def _key(amount: Amount) -> tuple[str, Unit | None]:
    return amount.digits or "0", amount.unit


def _in_kelvins(digits: str, unit: Unit | None) -> list[tuple[str, Unit | None]]:
    """A temperature is given in °C and substituted in K, without a word."""
    return [(f"{unit.to_si(float(digits)):.6g}", si_unit(unit.dimension))] if unit and unit.offset else []


def _unit_of(value: Node) -> Unit | None:
    return next((node.unit for node in walk(value) if isinstance(node, Measured)), None)


def _nearest(values: list[PrintedRange], target: float) -> PrintedRange:
    """The first, unless a change of unit brings another close to `target`."""
    return next((value for value in values if target and 0.5 < value.value / target < 2), values[0])
