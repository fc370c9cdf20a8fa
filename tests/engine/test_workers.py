import os
import time

import pytest

from interlock_fv.engine.workers import WorkerError, Workers


def endless():
    yield "first"
    time.sleep(600)
    yield "second"


def dying():
    os._exit(9)
    yield


def test_a_job_that_overruns_is_stopped_and_keeps_what_it_gave():
    with Workers(2) as workers:
        assert list(workers.start(endless)) == ["first"]
        assert workers.timed_out


def test_a_dead_job_is_an_error_and_not_an_empty_answer():
    with Workers(60) as workers, pytest.raises(WorkerError, match="status 9"):
        list(workers.start(dying))
