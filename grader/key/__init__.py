"""Answer keys: the worked solution and the marking scheme, in each file format."""

from grader.key.building import given_lines, points_cell
from grader.key.changes import changed_inputs, describe_changes
from grader.key.data import key_data
from grader.key.saving import save_key
from grader.key.steps import value_text
from grader.key.text import key_text

__all__ = [
    "changed_inputs",
    "describe_changes",
    "given_lines",
    "key_data",
    "key_text",
    "points_cell",
    "save_key",
    "value_text",
]
