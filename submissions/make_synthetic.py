"""Writes the synthetic class of each shipped rubric. The same seed always gives the same papers."""

import random
from dataclasses import dataclass
from pathlib import Path

from grader.loading import load_rubric
from grader.notation.errors import NotationError
from grader.notation.numbers.rounding import Digits, format_number
from grader.notation.printing.latex import unit_latex
from grader.notation.printing.plain import to_text, unit_text
from grader.notation.units.spelling import USUAL_UNITS
from grader.rubric.model import Item, Rubric, Value
from grader.rubric.selection import Picked
from grader.step_kinds import Conclusion, Expression
from grader.vocabulary.folding import fold_accents

FOLDER = Path(__file__).parent
CLASS_SIZES = {
    "foundation-exam": 30,
    "soil-mechanics-exam": 12,
    "concrete-exam": 12,
    "foundation-project": 4,
    "circuits-quiz": 8,
}
OTHER_UNITS = {"kPa": "kN/m2", "kN·m": "kNm", "kN": "KN", "cm²": "mm2", "m": "cm", "kN·cm": "kN.m", "kΩ": "ohm"}


@dataclass
class Student:
    rubric: Rubric
    chance: random.Random

    def __post_init__(self) -> None:
        chance = self.chance
        self.decimal = self.rubric.decimal if chance.random() < 0.8 else "point"
        self.style = chance.choice(["plain", "plain", "bare", "own units", "latex"])
        self.finer = chance.choice([0, 0, 0, 1, 2])
        self.carries_rounded = chance.random() < 0.7
        self.slips = chance.choice([0, 1, 1, 2, 3, 5]) / len(self.rubric.items)
        self.gaps = chance.choice([0, 0, 0, 0.05, 0.2])
        self.gives_up_at = len(self.rubric.steps) * (1 if chance.random() < 0.85 else chance.uniform(0.5, 0.9))

    def paper(self) -> list[str]:
        values = {address: given.value for address, given in self.rubric.all_inputs.items()}
        lines = []
        for position, step in enumerate(self.rubric.steps.values()):
            try:
                for item in step.items:
                    values[item.address] = self.work_out(item, values)
            except (NotationError, KeyError):
                continue
            if position > self.gives_up_at or self.chance.random() < (self.gaps if step.points else self.gaps * 3):
                continue
            if step.shape == "table":
                cells = ([self.rubric.items.get(cell) for cell in column.cells] for column in step.columns)
                for column, items in zip(step.columns, cells, strict=True):
                    if all(items):
                        listed = "; ".join(self.number(item, values[item.address]) for item in items)
                        lines.append(f"{column.address} = {listed}")
            else:
                written = (item for item in step.items if item.rule.answer_form != "manual")
                lines += [f"{item.address} = {self.write(item, values[item.address])}" for item in written]
        return lines

    def work_out(self, item: Item, values: dict[str, Value]) -> Value:
        value = item.rule.reference(item, values)
        if item.rule.answer_form != "number" or not isinstance(value, float):
            return value
        if item.marked and self.chance.random() < self.slips:
            value *= self.chance.choice([0.8, 0.9, 1.1, 1.15, 1.25, 2, 10])
        elif item.mistakes and self.chance.random() < 0.15:
            value = item.mistakes[0].formula.compute(values)
        rounded = item.unit.to_si(item.digits.round(item.unit.from_si(value), self.finer))
        return rounded if self.carries_rounded else value

    def number(self, item: Item, value: Value) -> str:
        number = item.unit.from_si(value)
        return format_number(number, Digits(item.digits.places(abs(number)) + self.finer), self.decimal)

    def write(self, item: Item, value: Value) -> str:
        if isinstance(item.rule, Expression):
            return to_text(item.rule.tree)
        if isinstance(item.rule, Conclusion):
            words = self.chance.choice(next(case.words for case in item.rule.cases if case.value == value)[:3])
            return fold_accents(words) if self.style == "bare" else words
        if isinstance(value, Picked):
            return value.text.replace("Ø", self.chance.choice(["Ø", "d", "Φ", " phi "]))
        number, unit = self.number(item, value), unit_text(item.unit)
        if isinstance(value, complex):
            return f"({number}) {unit}"
        if self.chance.random() < 0.004:
            other = self.number(item, value * 1.2)
            return f"{number} {'hoặc' if self.rubric.language == 'vi' else 'or'} {other}"
        if self.style == "latex":
            return rf"${number.replace(',', '{,}')}\,{unit_latex(item.unit)}$"
        if self.style == "own units" and unit in OTHER_UNITS:
            rounded = item.unit.to_si(item.digits.round(item.unit.from_si(value), self.finer))
            converted = USUAL_UNITS.parse(OTHER_UNITS[unit]).from_si(rounded)
            return f"{format_number(converted, decimal=self.decimal)} {OTHER_UNITS[unit]}"
        return number if self.style == "bare" else f"{number} {unit}".strip()


def main() -> None:
    for name, size in CLASS_SIZES.items():
        rubric = load_rubric(FOLDER.parent / "rubrics" / f"{name}.yaml")
        for number in range(1, size + 1):
            lines = ["# A synthetic student.", *Student(rubric, random.Random(f"{name} {number}")).paper()]
            (FOLDER / name / f"0231{number:03}.txt").write_text("\n".join(lines) + "\n", encoding="utf-8")


if __name__ == "__main__":
    main()
