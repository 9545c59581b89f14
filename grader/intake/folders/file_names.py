"""Paths -> whose each file says it is, and which attempt."""

import re
from collections import Counter
from collections.abc import Collection, Mapping, Sequence
from dataclasses import replace
from itertools import takewhile

from grader.files.found_files import suffix_of
from grader.intake.papers import OwnerClaim, Sitting
from grader.lms import Download, download_of
from grader.vocabulary.folding import tidy, unaccented, words
from grader.vocabulary.heading_words import is_phrase, unaccented_pattern
from grader.vocabulary.lists import any_of, listed

_STUDENT_NUMBER = re.compile(r"[A-Za-z]{0,4}\d{6,}[A-Za-z]?|[A-Za-z]{0,2}\d{2,4}[A-Za-z]{1,5}\d{3,}")
_DATE = re.compile(r"20\d\d(?:0\d|1[0-2])[0-3]\d(?:\d{4}|\d{6})?|[0-3]\d(?:0\d|1[0-2])20\d\d|\d{13,}")
_PIECE = re.compile(r"[^\W_]+")
_SECOND_SUFFIX = re.compile(r"\.(?:txt|md|tex|html?|docx?|xlsx?|csv|pdf|zip)$", re.IGNORECASE)
_COPY = re.compile(
    rf"(?: ?\(\d{{1,2}}\)|(?: -)? {any_of('file_names.copy')}(?: \d)?)+$|^{any_of('file_names.copy_of')} ",
    re.IGNORECASE,
)
_VERSION = re.compile(rf"(?:^|[ _-]+){any_of('file_names.version')}[ _.-]?(\d{{1,2}})$", re.IGNORECASE)


def _plainly(name: str) -> str:
    return unaccented_pattern(listed(f"file_names.{name}"))


_CLASS = re.compile(rf"{_plainly('class')}.*|{_plainly('class_before_number')} ?\d.*")
_COMMON = re.compile(rf"(?:{_plainly('common')}|\d)+|{_plainly('common_before_number')}\d{{1,2}}")
_CAMERA, _BEFORE_ID = re.compile(_plainly("camera")), re.compile(_plainly("before_id"))


def name_files(paths: Sequence[str], top: str = "") -> dict[str, tuple[OwnerClaim, Sitting | None]]:
    """By path, whose each file says it is and which attempt. `top` names the zip or folder that holds them all.

    The paths are judged together, since one alone cannot show whether folders are students or classes.
    """
    named: dict[str, tuple[OwnerClaim, Sitting | None]] = {}
    plain: dict[str, list[str]] = {}
    for path in paths:
        if found := download_of(path):
            named[path] = _downloaded(*found)
        else:
            plain[path] = [_stem(part) for part in path.split("/")[:-1]] + [_stem(path.rpartition("/")[2], True)]
    # Several students' files may be named after the course's code.
    holders = Counter(number for number, _ in {(claim.own_number, claim.account) for claim, _ in named.values()})
    for path, (claim, sitting) in named.items():
        if holders[claim.own_number] > 1:
            named[path] = replace(claim, own_number=""), sitting
    claims = _claims(plain, _stem(top))
    for path, claim in _without_shared_numbers(claims).items():
        named[path] = claim, _version(plain[path])
    return named


def _claims(paths: Mapping[str, list[str]], top: str) -> dict[str, OwnerClaim]:
    # Folders that hold everything tell nobody apart, unless everything is one student's.
    levels = zip(*(parts[:-1] for parts in paths.values()), strict=False)
    shared = len(list(takewhile(lambda level: len(set(level)) == 1, levels)))
    by_folder = _folders_are_students([parts[shared:] for parts in paths.values()])
    personal: Counter[tuple[str, ...]] = Counter()
    for parts in paths.values():
        personal[tuple(parts[:-1])] += -1 if _is_common(_without_version(parts[-1])) else 1
    names = {part for parts in paths.values() for part in parts}
    claims = {
        path: _claim_of(parts[shared:], by_folder or personal[tuple(parts[:-1])] < 0, names)
        for path, parts in paths.items()
    }
    if not all(claim.vague for claim in claims.values()):
        return claims
    whole = {path: _claim_of([top, *parts], True, names) for path, parts in paths.items()}
    lone = shared and len(paths) == 1
    return {path: claim if claim.firm or (lone and claim.id != top) else claims[path] for path, claim in whole.items()}


def is_student_number(text: str) -> bool:
    """Whether the text has the shape of a student ID, such as ``0231045`` or ``B21DCCN001``."""
    return bool(_STUDENT_NUMBER.fullmatch(text))


def may_be_date(number: str) -> bool:
    """Whether the digits may be a date or a timestamp, and so no student ID."""
    return bool(_DATE.fullmatch(number))


def _stem(part: str, is_file: bool = False) -> str:
    if is_file:
        part = part[: len(part) - len(suffix_of(part))]
    return tidy(_SECOND_SUFFIX.sub("", part)) or part


def _without_version(part: str) -> str:
    return _VERSION.sub("", _COPY.sub("", part)).strip()


def _is_common(part: str) -> bool:
    """Whether the name says what a file is, and not whose."""
    found = words(part)
    if not found:
        return not part
    return not "".join(found).isdigit() and all(map(_COMMON.fullmatch, found))


def _downloaded(download: Download, rest: Sequence[str]) -> tuple[OwnerClaim, Sitting | None]:
    own = [_stem(part, part is rest[-1]) for part in rest]
    # Many universities put the student ID into the display name.
    numbers = [piece for piece in download.name.split() if is_student_number(piece.strip("()[]"))]
    name = " ".join(piece for piece in download.name.split() if piece not in numbers).strip(" -")
    number = numbers[0].strip("()[]") if len(numbers) == 1 and name else ""
    written = (_number_in(re.sub(r"-\d$", "", _without_version(part))) for part in own)
    claim = OwnerClaim(
        id=number or download.id,
        name=name,
        account=download.account,
        identifiers=(download.account,),
        firm=bool(number),
        hints=(*download.logins, download.name, *own),
        own_number=next((found[0] for found in written if found and not may_be_date(found[0])), ""),
        glued=download.glued,
    )
    return claim, _version(own) if download.time is None else Sitting("", (download.time,))


def _version(parts: Sequence[str]) -> Sitting | None:
    """``bai2_v2`` replaces ``bai2`` but not ``bai1``; a folder ``Version 2`` replaces all of ``Version 1``."""
    for index, part in enumerate(parts):
        if found := _VERSION.search(part):
            return Sitting("/".join([*parts[:index], part[: found.start()]]), (int(found[1]),))
    return Sitting("/".join(parts), (1,)) if parts else None


def _folders_are_students(paths: Collection[Sequence[str]]) -> bool:
    """Students in folders of their own give their files the same few names, or else any name but an ID."""
    nested = [parts for parts in paths if len(parts) > 1]
    folders = {tuple(parts[:-1]) for parts in nested}
    if len(folders) > len({parts[-1] for parts in nested}) and not any(_is_common(path[-1]) for path in folders):
        return True
    tops = {parts[0] for parts in nested}
    named = {(parts[0], _without_version(parts[-1])) for parts in nested if not _is_common(_without_version(parts[-1]))}
    personal = (" " in top or any(map(str.isdigit, top)) for top in tops)
    if len(tops) < 2 or not all(personal) or any(_is_common(top) or _CLASS.fullmatch(unaccented(top)) for top in tops):
        return False
    # A class's folder would hold more than one name.
    return len(named) == len({top for top, _ in named}) and not any(
        character.isdigit() for _, name in named for character in name
    )


def _claim_of(parts: Sequence[str], by_folder: bool, names: Collection[str]) -> OwnerClaim:
    bare = [_without_version(part) for part in parts]
    hints = tuple(dict.fromkeys([*parts, *bare]))
    for part in reversed(bare):
        if found := _number_in(part):
            return OwnerClaim(found[0], found[1], firm=True, hints=hints)
    for part in reversed(parts[:-1] if by_folder and parts[:-1] else parts[-1:]):
        if not _is_common(_without_version(part)):
            # s01_v2 is a version of s01 only if there is an s01.
            return OwnerClaim(_without_version(part) if _without_version(part) in names else part, hints=hints)
    # A vague name may yet be what the instructor calls this paper, so it is kept whole.
    return OwnerClaim("/".join(parts), vague=True, hints=hints)


def _number_in(part: str) -> tuple[str, str] | None:
    """The student number and any name, from ``0231045``, ``0231045_bai1`` or ``Tran Thi Mai - 0231045``."""
    if is_student_number(part):
        return None if _is_common(part) else (part, "")
    pieces = _PIECE.findall(part)
    numbers = [piece for piece in pieces if is_student_number(piece)]
    if len(numbers) != 1 or _CAMERA.match(part.lower()):
        return None
    before, _, after = (text.strip(" _-.,()") for text in part.partition(numbers[0]))
    rest = f"{before} {after}".strip()
    # 2021001_2 and exam_000001 may well be whole IDs.
    if _is_common(rest) and (not before or _BEFORE_ID.match(unaccented(before))):
        return numbers[0], ""
    spaced = re.sub(r"(?<=[a-z])(?=[A-Z])", " ", rest)
    name = [piece for piece in _PIECE.findall(spaced) if piece.isalpha()]
    while name and is_phrase(name[-1], listed("file_names.after_name")):
        name.pop()
    return (numbers[0], " ".join(name)) if len(name) > 1 and not _is_common(" ".join(name)) else None


def _without_shared_numbers(claims: Mapping[str, OwnerClaim]) -> dict[str, OwnerClaim]:
    """A number that stands beside different names is a date or a course code, or else someone's slip."""
    names: dict[str, set[frozenset[str]]] = {}
    for claim in claims.values():
        if claim.name:
            names.setdefault(claim.id, set()).add(frozenset(words(claim.name)))
    return {
        path: replace(claim, id=next(hint for hint in reversed(claim.hints) if claim.id in hint), firm=False)
        if claim.name and len(names[claim.id]) > 1
        else claim
        for path, claim in claims.items()
    }
