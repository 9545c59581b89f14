"""The record of what was dealt: every number that a student was given, as they saw it."""

import os
from collections.abc import Iterable, Mapping
from dataclasses import asdict, dataclass
from functools import cached_property
from pathlib import Path
from typing import Any

from grader.files.stored import json_line, read_stored, take
from grader.rubric.model import Rubric, Values
from grader.rubric.variants.dealing import input_text
from grader.rubric.variants.names import student_key
from grader.wording import say

FORMAT = 1
INSTRUCTOR_FOLDER = "instructor"
RECORD_NAME = "dealt.json"

Texts = Mapping[str, str]
"""By input's address: ``385 kN``, always with a decimal point."""


@dataclass(frozen=True, slots=True)
class DealtData:
    """What one student was dealt."""

    id: str
    name: str
    group: str
    variant: str
    inputs: Texts


@dataclass(frozen=True)
class DealtRecord:
    """The contents of ``dealt.json``."""

    path: Path
    title: str
    rubric: str
    """The rubric's path from the record's folder, so that a course folder can be moved whole."""
    fixed: Texts
    """The inputs that everyone shares."""
    students: tuple[DealtData, ...]

    def dealt_to(self, student: str) -> DealtData | None:
        """A student's data, whatever the ID's case or leading zeros, unless that leaves more than one student."""
        found = self._by_key.get(student_key(student), [])
        return next((data for data in found if data.id == student), found[0] if len(found) == 1 else None)

    def is_of(self, rubric: Rubric) -> bool:
        """Whether it was made from this rubric's very file."""
        return os.path.realpath(self.path.parent / self.rubric) == os.path.realpath(rubric.path)

    def resembles(self, rubric: Rubric) -> bool:
        """Whether it was made from a rubric that this one may be a copy of, or may have been renamed from."""
        if self.title == rubric.title:
            return True
        return Path(self.rubric).name == rubric.path.name and not (self.path.parent / self.rubric).exists()

    @cached_property
    def _by_key(self) -> Mapping[str, list[DealtData]]:
        index: dict[str, list[DealtData]] = {}
        for data in self.students:
            index.setdefault(student_key(data.id), []).append(data)
        return index


def record_path(folder: Path) -> Path:
    return folder / INSTRUCTOR_FOLDER / RECORD_NAME


def texts_of(rubric: Rubric, inputs: Values) -> Texts:
    """The inputs as a record stores them."""
    return {address: input_text(rubric.all_inputs[address], value) for address, value in inputs.items()}


def fixed_texts(rubric: Rubric) -> Texts:
    """The inputs that no variant changes, as a record stores them."""
    varied = rubric.variants.varied if rubric.variants else ()
    return texts_of(rubric, {a: given.value for a, given in rubric.all_inputs.items() if a not in varied})


def record_json(path: Path, rubric: Rubric, students: Iterable[DealtData]) -> bytes:
    """The content of the record at `path`, with a line for each student."""
    try:
        source = Path(os.path.relpath(rubric.path.resolve(), path.parent.resolve()))
    except ValueError:  # On another Windows drive.
        source = rubric.path.resolve()
    head = json_line({"format": FORMAT, "title": rubric.title, "rubric": source.as_posix()})[:-1]
    lines = b",\n  ".join(json_line(asdict(data)) for data in students)
    return b'%s,\n "fixed": %s,\n "students": [\n  %s\n ]}\n' % (head, json_line(fixed_texts(rubric)), lines)


def read_record(path: Path) -> DealtRecord:
    def build(fields: Mapping[str, Any]) -> DealtRecord:
        students = tuple(map(_dealt_data, take(fields, "students", list)))
        if "\0" in (rubric := take(fields, "rubric", str)):
            raise ValueError("rubric")
        return DealtRecord(path, take(fields, "title", str), rubric, _texts(fields, "fixed"), students)

    return read_stored(path, FORMAT, build, say("variants.record_remedy"))


def _dealt_data(fields: object) -> DealtData:
    name, group = take(fields, "name", str, ""), take(fields, "group", str, "")
    return DealtData(take(fields, "id", str), name, group, take(fields, "variant", str), _texts(fields, "inputs"))


def _texts(fields: object, name: str) -> Texts:
    texts = take(fields, name, dict)
    return {address: take(texts, address, str) for address in texts}
