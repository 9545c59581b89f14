import re
from pathlib import Path

import grader

LAYERS = """cli starter grading audit review export gradebook handout dealt loading intake step_kinds key lms working
marking rubric roster documents spreadsheets notation files vocabulary errors wording""".split()  # noqa: SIM905
PACKAGE = Path(grader.__file__).parent


def test_imports_point_down():
    imports = [
        (path.relative_to(PACKAGE).parts[0].removesuffix(".py"), imported)
        for path in PACKAGE.rglob("*.py")
        if not (path.parent == PACKAGE and path.name.startswith("__"))
        for imported in re.findall(r"^\s*from grader\.(\w+)", path.read_text(encoding="utf-8"), re.MULTILINE)
    ]
    assert imports
    assert [pair for pair in imports if LAYERS.index(pair[0]) > LAYERS.index(pair[1])] == []
