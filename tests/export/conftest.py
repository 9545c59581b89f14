import pytest
from click.testing import CliRunner

from grader.cli import program


@pytest.fixture
def export(tmp_path, monkeypatch):
    """Runs `grader export` in an empty folder, checks its exit code and gives what it printed."""
    monkeypatch.chdir(tmp_path)

    def run(*arguments, code=0, language="en"):
        result = CliRunner().invoke(program, ["--lang", language, "export", *arguments], catch_exceptions=False)
        assert result.exit_code == code, result.output
        return result.output

    return run
