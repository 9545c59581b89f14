"""The systems that we know, and what follows from all of them together.

To add one, write a module beside this with its `Lms`, and name it in `SYSTEMS`. The words that it writes go in the
vocabulary, and its messages in the wording, each in files named after it.
"""

from grader.lms import blackboard, brightspace, canvas, forms, moodle
from grader.lms.model import Download
from grader.roster import KnownHeadings

# The first to recognise a name or a table has it, so the one with the loosest file names comes late.
SYSTEMS = (moodle.LMS, blackboard.LMS, brightspace.LMS, canvas.LMS, forms.LMS)

HEADINGS = KnownHeadings(SYSTEMS)
UPLOADS = {name: upload for system in SYSTEMS for name, upload in system.uploads.items()}
INDEX_PAGES = frozenset(system.index_page for system in SYSTEMS if system.index_page)
LMS_ID_PREFIXES = tuple(f"{system.name}-" for system in SYSTEMS)
"""How the ID starts of a student who is known only by an LMS's own number."""
NUMBERED_BY_ASSIGNMENT = frozenset(system.name for system in SYSTEMS if system.numbers_each_assignment)
"""The kinds of identifier that hold for one assignment only."""
SHARED_WITH_GROUPS = frozenset(system.name for system in SYSTEMS if system.numbers_groups)
"""The kinds of identifier whose number, in a download, may be a group's."""


def download_of(path: str) -> tuple[Download, tuple[str, ...]] | None:
    """What an LMS's name in the path says, and the rest of the path.

    The outermost such name counts, since a student chooses the names inside it.
    """
    parts = path.split("/")
    for index, part in enumerate(parts):
        for system in SYSTEMS:
            if download := system.download(part):
                return download, tuple(name for name in (download.own, *parts[index + 1 :]) if name)
    return None
