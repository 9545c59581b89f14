import pytest

from grader.reports.key.model import plain


@pytest.fixture(autouse=True)
def _inside_its_own_folder(tmp_path, monkeypatch):
    """Records are also looked for under the current folder."""
    monkeypatch.chdir(tmp_path)


@pytest.fixture
def plain_papers(monkeypatch):
    """The text of a question paper in place of its PDF: quick, and it can be searched."""

    def as_text(paper):
        lines = [paper.title, *map(": ".join, paper.facts), paper.note]
        tasks = [task for section in paper.sections for task in section.tasks]
        for section in paper.sections:
            lines += [section.title, plain(section.text), *(plain(line.run) for line in section.data)]
        lines += [plain(line.run) for task in tasks for line in task.lines]
        for grid in (*(grid for task in tasks for grid in task.grids), *paper.lookups):
            lines += [grid.caption, " ".join(map(plain, grid.headings)), *map(" ".join, grid.rows)]
        return "\n".join(lines).encode()

    monkeypatch.setattr("grader.reports.handout.run.pdf_of", as_text)
