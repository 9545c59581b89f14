"""The colours of each status, and the styles of points and small print, in every workbook that shows marks."""

from dataclasses import replace

from grader.marking.results import Status
from grader.spreadsheets.writing import CELL, CENTRED, GREY, POINTS_FORMAT

POINTS = replace(CENTRED, number_format=POINTS_FORMAT)
SMALL = replace(CELL, size=10)
STATUS_STYLES = {
    status: replace(CENTRED, colour=colour, fill=fill)
    for status, colour, fill in (
        (Status.CORRECT, "#1E5C2B", "#DDF0DD"),
        (Status.FOLLOW_THROUGH, "#17497A", "#DAEAF9"),
        (Status.PARTIAL, "#6B5200", "#FFF1C2"),
        (Status.WRONG, "#9C1C1C", "#FADCDC"),
        (Status.BLANK, GREY, "#EDEDED"),
        (Status.REVIEW, "#5B2C83", "#E9DBF5"),
    )
}
