"""results.json: `Results` written out and read back whole.

A field that is empty is left out, unless the format promises it. Points that a decimal cannot hold, such as a sixth,
come with a twin field (``points_exact``: ``"1/6"``).
"""

import io
import math
import re
from collections.abc import Iterable, Iterator, Mapping
from fractions import Fraction
from functools import lru_cache
from pathlib import Path
from typing import Any, get_args

from grader.errors import GraderError
from grader.files.stored import json_line, read_stored, take
from grader.marking.results import FileRecord, Mark, Problem, Results, Status, StepHeading, StudentResult
from grader.rubric.scale import Scale, share_of
from grader.wording import Language, say

FORMAT = 1
RESULTS_NAME = "results.json"
_FATES = ("graded", "superseded", "ignored", "problem")
_MARK_TEXTS = ("reading", "reference", "place", "label", "comment")

Fields = Mapping[str, Any]


def results_json(results: Results) -> bytes:
    """One line a mark, so that two runs can be compared line by line."""
    scale = results.scale
    scale_fields = {**_exact("out_of", scale.out_of), **_exact("round_to", scale.round_to)}
    if scale.bands is not None:
        scale_fields["bands"] = [{"letter": letter, **_exact("from", lowest)} for letter, lowest in scale.bands]
    head = {
        "format": FORMAT,
        "title": results.title,
        **_exact("max_points", results.max_points),
        "language": results.language,
        "decimal": results.decimal,
        "scale": scale_fields,
    }
    full = results.max_points
    lists = {
        "steps": (json_line(_step_fields(step)) for step in results.steps),
        "students": (_student_json(student, full, scale) for student in results.students),
        "problems": (json_line({"file": p.file, "message": p.message}) for p in results.problems),
        "files": (
            json_line({"file": f.file, "fate": f.fate, **_stated(student=f.student, detail=f.detail)})
            for f in results.files
        ),
    }
    # Into one buffer: joining would hold a large class in memory three times over.
    stream = io.BytesIO()
    stream.write(json_line(head)[:-1])
    for name, lines in lists.items():
        stream.write(b',\n "%s": ' % name.encode())
        stream.writelines(_listed(lines, b"\n  "))
    stream.write(b"}\n")
    return stream.getvalue()


def read_results(path: str | Path) -> Results:
    """From a results.json, or from the folder that holds one."""
    path = Path(path)
    path = path / RESULTS_NAME if path.is_dir() else path
    return read_stored(path, FORMAT, lambda fields: _results(fields, path), say("results.remedy"))


def _listed(lines: Iterable[bytes], indent: bytes) -> Iterator[bytes]:
    yield b"["
    for index, line in enumerate(lines):
        yield (b"," if index else b"") + indent + line
    yield b"]"


def _stated(**fields: object) -> dict[str, object]:
    return {name: value for name, value in fields.items() if value}


def _exact(name: str, number: Fraction) -> Fields:
    return _exact_fields(name, number.numerator, number.denominator)


@lru_cache(maxsize=4096)
def _exact_fields(name: str, numerator: int, denominator: int) -> Fields:
    near = numerator / denominator
    if Fraction(repr(near)) == Fraction(numerator, denominator):
        return {name: near}
    return {name: near, f"{name}_exact": f"{numerator}/{denominator}"}


def _step_fields(step: StepHeading) -> Fields:
    return {
        "step": step.step,
        "question": step.question,
        **_stated(part=step.part, label=step.label, text=step.text, manual=step.manual),
        **_exact("max_points", step.max_points),
    }


def _student_json(student: StudentResult, full: Fraction, scale: Scale) -> bytes:
    fields: dict[str, object] = {"id": student.id, "name": student.name, "total": None}
    if not student.absent:
        total = student.total
        scaled = scale.scaled(share_of(total, full))
        fields |= _exact("total", total)
        fields |= {"provisional": student.provisional, "scaled": float(scaled), "letter": scale.letter(scaled)}
    fields |= _stated(
        absent=student.absent,
        group=student.group,
        variant=student.variant,
        identifiers=student.identifiers,
        notes=student.notes,
    )
    marks = b"".join(_listed((json_line(_mark_fields(mark)) for mark in student.marks), b"\n    "))
    return b'%s, "marks": %s}' % (json_line(fields)[:-1], marks)


def _mark_fields(mark: Mark) -> Fields:
    fields = {
        "step": mark.step,
        "status": mark.status.value,
        **_exact("points", mark.points),
        **_exact("max_points", mark.max_points),
        "response": mark.response,
        "value": _finite(mark.value),
        "expected": _finite(mark.expected),
        "reason": mark.reason,
    }
    for name in (*_MARK_TEXTS, "decided"):
        if value := getattr(mark, name):
            fields[name] = value
    if mark.items:
        fields["items"] = [_mark_fields(item) for item in mark.items]
    return fields


def _finite(value: float | str | None) -> float | str | None:
    return None if isinstance(value, float) and not math.isfinite(value) else value


def _results(fields: Fields, path: Path) -> Results:
    records = take(fields, "students", list)
    students = tuple(map(_student, records))
    language: Language = _one_of(fields, "language", get_args(Language), "en")
    results = Results(
        title=take(fields, "title", str, ""),
        language=language,
        decimal=_one_of(fields, "decimal", ("comma", "point"), "comma" if language == "vi" else "point"),
        steps=tuple(map(_step, take(fields, "steps", list))) if "steps" in fields else _steps_of(students),
        students=students,
        problems=tuple(
            Problem(take(p, "file", str), take(p, "message", str)) for p in take(fields, "problems", list, [])
        ),
        files=tuple(map(_file, take(fields, "files", list, []))),
        scale=_scale(take(fields, "scale", dict)) if "scale" in fields else Scale(),
    )
    addresses = [step.step for step in results.steps]
    if len({student.id for student in students}) < len(students):
        raise ValueError("id")
    for student, record in zip(students, records, strict=True):
        if student.absent:
            continue
        if [mark.step for mark in student.marks] != addresses:
            raise ValueError(f"{student.id}: marks")
        # Totals are worked out from the marks, so one typed in by hand would otherwise be passed over in silence.
        if abs(_fraction(record, "total") - student.total) > Fraction(1, 10**6):
            raise GraderError(say("results.edited_total", file=path, student=student.id))
    if students and abs(_fraction(fields, "max_points") - results.max_points) > Fraction(1, 10**6):
        raise ValueError("max_points")
    return results


def _one_of(fields: Fields, name: str, allowed: tuple[str, ...], default: str = "") -> Any:
    if (value := take(fields, name, str, default)) not in allowed:
        raise ValueError(name)
    return value


def _fraction(fields: Fields, name: str) -> Fraction:
    near, exact = take(fields, name, object), take(fields, f"{name}_exact", str, "")
    if not isinstance(near, int | float) or not 0 <= near < 1e15:
        raise ValueError(name)
    return _parsed(near, exact)


@lru_cache(maxsize=4096)
def _parsed(near: float, exact: str) -> Fraction:
    # A twin that no longer agrees was left behind by an edit of the number.
    if re.fullmatch(r"\d+/\d+", exact) and float(Fraction(exact)) == near:
        return Fraction(exact)
    return Fraction(repr(near))


def _scale(fields: Fields) -> Scale:
    bands = tuple((take(band, "letter", str), _fraction(band, "from")) for band in take(fields, "bands", list, []))
    scale = Scale(_fraction(fields, "out_of"), _fraction(fields, "round_to"), bands if "bands" in fields else None)
    if not scale.out_of or not scale.round_to:
        raise ValueError("scale")
    return scale


def _step(fields: Fields) -> StepHeading:
    return StepHeading(
        step=take(fields, "step", str),
        question=take(fields, "question", str),
        part=take(fields, "part", str, ""),
        label=take(fields, "label", str, ""),
        text=take(fields, "text", str, ""),
        max_points=_fraction(fields, "max_points"),
        manual=take(fields, "manual", bool, False),
    )


def _steps_of(students: Iterable[StudentResult]) -> tuple[StepHeading, ...]:
    """For a file that holds only the fields that the format promises."""
    marks = next((student.marks for student in students if student.marks), ())
    return tuple(
        StepHeading(mark.step, mark.step.rpartition(".")[0], "", mark.step.rpartition(".")[2], "", mark.max_points)
        for mark in marks
    )


def _student(fields: Fields) -> StudentResult:
    return StudentResult(
        id=take(fields, "id", str),
        name=take(fields, "name", str, ""),
        marks=tuple(map(_mark, take(fields, "marks", list, []))),
        group=take(fields, "group", str, ""),
        variant=take(fields, "variant", str, ""),
        identifiers=tuple((str(kind), str(value)) for kind, value in take(fields, "identifiers", list, [])),
        absent=take(fields, "absent", bool, False),
        notes=tuple(map(str, take(fields, "notes", list, []))),
    )


def _mark(fields: Fields) -> Mark:
    texts: dict[str, Any] = {name: take(fields, name, str, "") for name in ("response", "reason", *_MARK_TEXTS)}
    mark = Mark(
        step=take(fields, "step", str),
        status=Status(take(fields, "status", str)),
        points=_fraction(fields, "points"),
        max_points=_fraction(fields, "max_points"),
        value=_value(fields, "value"),
        expected=_value(fields, "expected"),
        items=tuple(map(_mark, take(fields, "items", list, []))),
        decided=take(fields, "decided", bool, False),
        **texts,
    )
    if mark.points > mark.max_points:
        raise ValueError(f"{mark.step}: points")
    return mark


def _value(fields: Fields, name: str) -> float | str | None:
    if not isinstance(value := fields.get(name), int | float | str | None):
        raise ValueError(name)
    return value


def _file(fields: Fields) -> FileRecord:
    return FileRecord(
        take(fields, "file", str),
        _one_of(fields, "fate", _FATES),
        take(fields, "student", str, ""),
        take(fields, "detail", str, ""),
    )
