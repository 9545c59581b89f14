from pathlib import Path

from grader.audit import audit, draft_rubric
from grader.documents import read_document
from grader.loading import read_rubric

KEYS = Path(__file__).parent / "keys"
RUBRICS = Path(__file__).parents[2] / "rubrics"


def report_of(text, name="key.txt"):
    return audit(read_document(name, text if isinstance(text, bytes) else text.encode())).report


def found_in(text, name="key.txt"):
    return [(finding.line, finding.kind) for finding in report_of(text, name).findings]


def draft_of(text, name="key.txt"):
    """The text of the draft, and the rubric that it loads as."""
    audited = audit(read_document(name, text if isinstance(text, bytes) else text.encode()))
    drafted = draft_rubric(audited, Path("draft.yaml"))
    return drafted.text, read_rubric(drafted.text, Path("draft.yaml"))
