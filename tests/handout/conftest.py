import pytest

from tests.handout.papers import as_text


@pytest.fixture(autouse=True)
def _inside_its_own_folder(tmp_path, monkeypatch):
    """Records are also looked for under the current folder."""
    monkeypatch.chdir(tmp_path)


@pytest.fixture
def plain_papers(monkeypatch):
    """The text of a question paper in place of its PDF: quick, and it can be searched."""
    monkeypatch.setattr("grader.handout.run.pdf_of", lambda paper: as_text(paper).encode())
