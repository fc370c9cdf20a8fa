import os
from contextlib import suppress
from pathlib import Path
from textwrap import dedent
from typing import NamedTuple

import pytest

from interlock_fv.cli import run


class Finished(NamedTuple):
    code: int
    out: str
    err: str


@pytest.fixture(autouse=True)
def no_diagrams_in_this_process():
    """A child forked beside oxidd's threads can hang, so they would fail some later test, now and then."""
    yield
    names = []
    for thread in Path("/proc/self/task").glob("*"):
        with suppress(OSError):
            names.append((thread / "comm").read_text())
    assert not any(name.startswith("oxidd") for name in names), "build decision diagrams in a child process only"


@pytest.fixture
def cli(capsys):
    """Runs the command line in this process."""

    def call(*arguments):
        code = run([str(argument) for argument in arguments])
        return Finished(code, *capsys.readouterr())

    return call


@pytest.fixture(scope="session")
def corpus():
    if not (folder := os.environ.get("INTERLOCK_FV_CORPUS")):
        pytest.skip("INTERLOCK_FV_CORPUS does not name a folder of real stations")
    return Path(folder)


@pytest.fixture(scope="session")
def verifier():
    """One for all tests of the shipped spec, so that its proof is made once."""
    from interlock_fv.verify.verifier import Verifier

    return Verifier()


@pytest.fixture
def write(tmp_path):
    """Writes a file into the test's own folder, and gives its path."""

    def call(name, text):
        (tmp_path / name).write_text(dedent(text).lstrip("\n"), encoding="utf-8")
        return tmp_path / name

    return call
