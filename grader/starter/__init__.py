"""The example course that `grader init` copies: a folder of files for each language."""

import codecs
import json
from pathlib import Path

from grader.errors import GraderError
from grader.files.writing import holds, write_whole
from grader.loading import json_schema
from grader.wording import Language, say

__all__ = ["ROSTER", "RUBRIC", "SUBMISSIONS", "start_course"]

RUBRIC, SCHEMA, ROSTER, SUBMISSIONS = "rubric.yaml", "rubric.schema.json", "roster.csv", "submissions"


def schema_text() -> str:
    return json.dumps(json_schema(), indent=2, ensure_ascii=False) + "\n"


def start_course(folder: Path, language: Language) -> None:
    """Writes nothing unless the whole example fits. An unchanged copy of it, whole or in part, is no obstacle."""
    files = {folder / name: content for name, content in _example(language).items()}
    papers = folder / SUBMISSIONS
    for needed in (*reversed(folder.parents), folder, papers):
        if _is_there(needed) and not needed.is_dir():
            raise GraderError(say("init.not_a_folder", file=needed))
    taken = [path for path, content in files.items() if _is_there(path) and not holds(path, content)]
    if taken:
        raise GraderError(say("init.taken", files=", ".join(map(str, taken))))
    # Synthetic students among real ones would end up in a real gradebook.
    if papers.is_dir() and any(path not in files and not path.name.startswith(".") for path in papers.iterdir()):
        raise GraderError(say("init.has_submissions", folder=papers))
    for path, content in files.items():
        if not path.exists():
            write_whole(path, content)


def _example(language: Language) -> dict[Path, bytes]:
    source = Path(__file__).parent / language
    papers = sorted((source / SUBMISSIONS).glob("*.txt"))
    return {
        Path(RUBRIC): (source / RUBRIC).read_bytes(),
        Path(SCHEMA): schema_text().encode("utf-8"),
        # Without the mark, Excel opens a CSV file in the system's code page.
        Path(ROSTER): codecs.BOM_UTF8 + (source / ROSTER).read_bytes(),
        **{paper.relative_to(source): paper.read_bytes() for paper in papers},
    }


def _is_there(path: Path) -> bool:
    return path.is_symlink() or path.exists()
