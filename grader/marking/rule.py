"""What marking asks of a kind of step."""

from abc import abstractmethod

from grader.marking.judgement import Judgement
from grader.marking.working import EarlierValues
from grader.notation.grammar.cursor import Context
from grader.rubric.model import Item, Rule


class JudgedRule(Rule):
    """A rule that can judge a student's response."""

    @abstractmethod
    def judge(self, earlier: EarlierValues, text: str, context: Context) -> Judgement:
        """Judge the response to `earlier.item`. `marking.judgement` has `right`, `blank` and `unreadable`.

        `earlier` offers the ways to the value from the inputs (`reference`) and from the student's own values
        (`as_written`). Later steps follow through from what the judgement has in `carried`.
        """

    def is_mentioned_in(self, text: str) -> bool:
        """Whether a sentence that answers several values has an answer in words for this one."""
        return False


def judged(item: Item) -> JudgedRule:
    """The item's rule, as marking sees it."""
    assert isinstance(item.rule, JudgedRule)
    return item.rule
