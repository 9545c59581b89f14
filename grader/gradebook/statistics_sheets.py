"""The gradebook's sheets on the spread of marks and on each step."""

import statistics
from collections import Counter
from collections.abc import Sequence
from dataclasses import replace
from fractions import Fraction

from grader.gradebook.score_sheet import status_word, step_title
from grader.gradebook.status_styles import POINTS, SMALL, STATUS_STYLES
from grader.gradebook.step_statistics import StepStatistics, agreements
from grader.marking.results import Results, Status
from grader.notation.printing.points import points_text
from grader.rubric.scale import Scale, share_of
from grader.spreadsheets import writing as styles
from grader.spreadsheets.writing import Content, SheetWriter, WorkbookWriter
from grader.wording import catalogue, word

_BINS = 10
_DECIMAL = replace(styles.CENTRED, number_format="0.00")
_SHARE = replace(styles.CENTRED, number_format="0%")


def scaled_format(scale: Scale) -> str:
    """A number format with as many decimals as the scale rounds to."""
    places = next((places for places in range(4) if (scale.round_to * 10**places).denominator == 1), 3)
    return f"0.{'0' * places}".rstrip(".")


def add_distribution(book: WorkbookWriter, results: Results) -> None:
    language, scale, full = results.language, results.scale, results.max_points
    words = catalogue(language, "gradebook")
    present = [student for student in results.students if not student.absent]
    marks = [scale.scaled(share_of(student.total, full)) for student in present]
    sheet = book.sheet(words["distribution_sheet"], [26, 11, 9, 3, *[9] * 9], landscape=True)
    sheet.put(0, 0, words["distribution_title"], styles.TITLE, span=13)
    out_of = points_text(scale.out_of, results.decimal)
    sheet.put(1, 0, word(language, "gradebook.distribution_note", out_of=out_of), styles.NOTE, span=13)
    figures: dict[str, float] = {
        "graded": len(present),
        "absent_count": len(results.students) - len(present),
        "provisional_count": sum(student.provisional for student in present),
    }
    if numbers := [float(mark) for mark in marks]:
        figures |= {"mean": statistics.fmean(numbers), "median": statistics.median(numbers)}
        figures |= {"deviation": statistics.stdev(numbers)} if len(numbers) > 1 else {}
        figures |= {"lowest": min(numbers), "highest": max(numbers)}
    for row, (name, figure) in enumerate(figures.items(), 2):
        sheet.put(row, 0, words[name])
        sheet.put(row, 1, figure, styles.CENTRED if isinstance(figure, int) else _DECIMAL, span=2)
    top = len(figures) + 3
    _put_counts(sheet, top, (words["range"], words["students"], words["share"]), _histogram(marks, results))
    _add_chart(sheet, top, words["range"], words["students"])
    if scale.letters:
        letters = Counter(map(scale.letter, marks))
        counts = [(letter, letters[letter]) for letter in dict.fromkeys([*dict(scale.letters), *letters])]
        _put_counts(sheet, top + _BINS + 2, (words["letter"], words["students"], words["share"]), counts)
    sheet.raw.fit_to_pages(1, 1)


def _histogram(marks: Sequence[Fraction], results: Results) -> list[tuple[str, int]]:
    width = results.scale.out_of / _BINS
    counts = Counter(min(mark // width, _BINS - 1) for mark in marks)
    edges = [points_text(width * index, results.decimal) for index in range(_BINS + 1)]
    return [(f"{edges[n]}–{'<' if n < _BINS - 1 else ''}{edges[n + 1]}", counts[n]) for n in range(_BINS)]


def _put_counts(sheet: SheetWriter, top: int, headings: Sequence[str], counts: Sequence[tuple[str, int]]) -> None:
    sheet.put_row(top, headings, styles.HEADER)
    everyone = sum(count for _, count in counts) or 1
    for row, (label, count) in enumerate(counts, top + 1):
        sheet.put_row(row, (label, count, count / everyone), (styles.CENTRED, styles.CENTRED, _SHARE))


def _add_chart(sheet: SheetWriter, top: int, across: str, up: str) -> None:
    chart = sheet.book.raw.add_chart({"type": "column"})
    chart.add_series(
        {
            "name": up,
            "categories": [sheet.name, top + 1, 0, top + _BINS, 0],
            "values": [sheet.name, top + 1, 1, top + _BINS, 1],
            "gap": 12,
            "fill": {"color": "#4A72B0"},
            "data_labels": {"value": True, "num_format": "0;;"},
        }
    )
    chart.set_title({"none": True})
    chart.set_legend({"none": True})
    chart.set_x_axis({"name": across})
    chart.set_y_axis({"name": up, "visible": False, "major_gridlines": {"visible": False}})
    chart.set_size({"width": 600, "height": 400})
    sheet.raw.insert_chart(2, 4, chart)


def add_steps(book: WorkbookWriter, results: Results, steps: Sequence[StepStatistics]) -> None:
    language, words = results.language, catalogue(results.language, "gradebook")
    widths = [15, 34, 8, 9, 14, *[9] * len(Status), 40]
    sheet = book.sheet(words["steps_sheet"], widths, landscape=True)
    lines = [(words["steps_title"], styles.TITLE), (words["steps_note"], styles.NOTE)]
    lines += [(warning.text(language), styles.WARNING) for warning in agreements(steps)]
    for row, (text, style) in enumerate(lines):
        sheet.put(row, 0, text, style, span=len(widths))
    top = len(lines)
    headings = [words[name] for name in ("step", "description", "max_points", "success", "discrimination")]
    headings += [*(status_word(status, language) for status in Status), words["wrong_answers"]]
    sheet.put_row(top, headings, replace(styles.HEADER, size=10))
    sheet.raw.repeat_rows(top)
    for row, found in enumerate(steps, top + 1):
        step = found.step
        cells: list[Content] = [step.step, step_title(step), step.max_points, found.success, found.discrimination]
        sheet.put_row(row, cells, (styles.CELL, styles.CELL, POINTS, _SHARE, _DECIMAL))
        sheet.put_row(row, [found.counts.get(status) for status in Status], styles.CENTRED, start=len(cells))
        listed = "\n".join(
            (f"{answer.label}: " if answer.label else "")
            + word(language, "gradebook.given_by", answer=answer.answer, count=answer.count)
            for answer in found.wrong_answers
        )
        suspicious = any(answer.warning for answer in found.wrong_answers)
        flagged = replace(SMALL, bold=True, fill=STATUS_STYLES[Status.PARTIAL].fill)
        sheet.put(row, len(widths) - 1, listed, flagged if suspicious else SMALL)
    bar: dict[str, object] = {"type": "data_bar", "bar_color": "#B7CDEB"}
    bar |= {"min_type": "num", "min_value": 0, "max_type": "num", "max_value": 1}
    sheet.raw.conditional_format(top + 1, 3, top + max(len(steps), 1), 3, bar)
