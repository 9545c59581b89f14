"""Workbooks and CSV files: read into sheets of cells, written, or changed in place."""

__all__ = [
    "answer_sheet_layout",
    "csv_writing",
    "editing",
    "model",
    "notices",
    "readers",
    "reading",
    "stencil",
    "text_fit",
    "writing",
]
