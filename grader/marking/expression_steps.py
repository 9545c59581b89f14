"""Judges a step that is answered by a formula."""

from grader.marking.judgement import Judgement
from grader.marking.working import Before
from grader.notation.cursor import Context
from grader.rubric.model import Expression


def judge_expression(before: Before, text: str, context: Context) -> Judgement:
    from grader.marking.formulas import judge_formula

    rule = before.item.rule
    assert isinstance(rule, Expression)
    return judge_formula(rule.tree, rule.domains, text, context.convention, before.item.policy, rule.authored)
