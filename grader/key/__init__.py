"""Answer keys. A format is a module here with ``render(solution, remarks) -> bytes | str``, and a line below."""

FORMATS = {
    ".md": "markdown",
    ".html": "html",
    ".htm": "html",
    ".pdf": "pdf",
    ".tex": "latex",
    ".docx": "word",
    ".xlsx": "excel",
    ".txt": "text",
    ".json": "data",
}
