"""Judges an answer that is a formula or an equation in free symbols."""

from grader.marking.formulas.judging import compare_formula, judge_formula

__all__ = ["compare_formula", "judge_formula"]
