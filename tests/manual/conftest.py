import pytest
from click.testing import CliRunner

from grader.cli import program


@pytest.fixture
def run(tmp_path, monkeypatch):
    """The `grader` command in an empty folder, in English unless asked otherwise. Gives all that it printed."""
    monkeypatch.chdir(tmp_path)

    def run(*arguments, exit_code=0):
        result = CliRunner().invoke(program, arguments, env={"GRADER_LANG": "en"}, catch_exceptions=False)
        assert result.exit_code == exit_code, result.output
        return result.output

    return run
