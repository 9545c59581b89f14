"""Google Forms and Microsoft Forms, whose tables of responses are known mostly by their headings alone."""

from collections.abc import Mapping, Sequence

from grader.lms.model import Lms
from grader.roster import ColumnRole, Roles
from grader.spreadsheets.model import Row
from grader.vocabulary.folding import squashed


def _response_counter(headings: Mapping[int, str], _: Sequence[Row], roles: Roles) -> dict[int, ColumnRole]:
    """Microsoft's ``ID``, before the times of start and completion, only counts the responses."""
    timed = roles.get("started") == [1] and roles.get("time") == [2]
    return {0: "ignore"} if timed and 0 in roles.get("other_id", ()) and squashed(headings[0]) == "id" else {}


LMS = Lms("forms", _response_counter)
