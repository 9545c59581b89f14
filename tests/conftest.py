import pytest

from grader.loading import load_rubric
from tests.handout.papers import as_text

RUBRIC = """\
format: 1
title: Footing
language: vi
inputs:
  N: 385 kN
  M: 26 kN*m
  b: 1.5 m
  l: 2.0 m
questions:
  - id: 1
    parts:
      - id: a
        steps:
          - {name: e_l, text: Độ lệch tâm, formula: M / N, unit: m, decimals: 3, points: 1}
      - id: b
        steps:
          - {name: A, formula: b*l, unit: m^2}
          - {name: p_max, text: Áp lực lớn nhất, formula: N/A * (1 + 6*e_l/l), unit: kPa, decimals: 1, points: 1}
  - id: 2
    inputs:
      w_1: 19.4 g
      w_2: 100 g
    parts:
      - id: a
        steps:
          - {name: W, text: Độ ẩm, formula: w_1 / w_2, unit: "%", decimals: 1, points: 1}
          - {name: A, formula: b*b, unit: m^2, decimals: 2, points: 1}
"""


@pytest.fixture(scope="session")
def rubric(tmp_path_factory):
    path = tmp_path_factory.mktemp("rubric") / "footing.yaml"
    path.write_text(RUBRIC, encoding="utf-8")
    return load_rubric(path)


@pytest.fixture
def own_folder(tmp_path, monkeypatch):
    """Records of what was dealt are also looked for under the current folder."""
    monkeypatch.chdir(tmp_path)


@pytest.fixture
def plain_papers(monkeypatch, own_folder):
    """The text of a question paper in place of its PDF: quick, and it can be searched."""
    monkeypatch.setattr("grader.handout.run.pdf_of", lambda paper: as_text(paper).encode())
