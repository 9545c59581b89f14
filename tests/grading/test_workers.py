import multiprocessing
import os
import time
from dataclasses import dataclass
from pathlib import Path

import pytest

from grader.grading import workers
from grader.grading.workers import share_out


@dataclass
class Squaring:
    """The main process holds back until a worker has taken a batch, so that the worker's fate always matters."""

    started: Path
    fate: str

    def __call__(self, number):
        if multiprocessing.parent_process() is None:
            for _ in range(6000):
                if self.started.exists():
                    break
                time.sleep(0.01)
        else:
            self.started.touch()
            if self.fate == "dies":
                os._exit(9)
            if self.fate == "raises":
                raise MemoryError
            if self.fate == "hangs":
                time.sleep(600)
        return number * number


@pytest.mark.parametrize("fate", ["lives", "dies", "raises", "hangs"])
def test_every_batch_is_done_once_whatever_becomes_of_a_worker(tmp_path, capfd, fate):
    done = list(share_out(Squaring(tmp_path / "started", fate), [1, 2, 3, 4], workers=1))
    assert sorted(done) == [(0, 1), (1, 4), (2, 9), (3, 16)]
    assert (tmp_path / "started").exists()
    assert (multiprocessing.active_children(), capfd.readouterr().err) == ([], "")


def test_the_work_is_done_where_no_process_can_be_started(monkeypatch):
    def refuse(processes):
        raise BlockingIOError

    monkeypatch.setattr(workers, "_start", refuse)
    assert dict(share_out(abs, [-1, -2], workers=3)) == {0: 1, 1: 2}
