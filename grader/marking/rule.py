"""What marking asks of a kind of step."""

from abc import abstractmethod

from grader.marking.judgement import Judgement
from grader.marking.working import EarlierValues
from grader.notation.grammar.cursor import Context
from grader.rubric.model import Item, Rule, Value

UNCLEAR = object()
"""A sentence speaks of the answer, but hedges it or gives several."""


class JudgedRule(Rule):
    """A rule that can judge a student's response."""

    @abstractmethod
    def judge(self, earlier: EarlierValues, text: str, context: Context) -> Judgement:
        """Judge the response to `earlier.item`. `marking.judgement` has `right`, `blank` and `unreadable`.

        `earlier` offers the ways to the value from the inputs (`reference`) and from the student's own values
        (`as_written`). Later steps follow through from what the judgement has in `carried`.
        """

    def answer_in(self, text: str) -> Value:
        """For an answer in words: the one that a sentence gives, `UNCLEAR` if it is not plain which, or else None.

        This is how such answers are found in running text.
        """
        return None


def judged(item: Item) -> JudgedRule:
    """The item's rule, as marking sees it."""
    assert isinstance(item.rule, JudgedRule)
    return item.rule
