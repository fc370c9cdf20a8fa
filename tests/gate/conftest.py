import shutil
from pathlib import Path

import pytest

from interlock_fv import load_station

CASES = Path(__file__).parent.parent / "cases"


@pytest.fixture(scope="session")
def proved(verifier):
    """The result for the loop."""
    return verifier.verify(load_station(CASES / "loop.yaml"))


@pytest.fixture
def one_proof(monkeypatch, verifier, proved):
    """The command shares the session's proof of the shipped spec."""
    monkeypatch.setattr(verifier, "prepare", lambda _: None)
    monkeypatch.setattr("interlock_fv.verify.verifier.Verifier", lambda _: verifier)


@pytest.fixture
def place(tmp_path, monkeypatch):
    """Copies a case into the test's own folder, which is also the current one."""
    monkeypatch.chdir(tmp_path)

    def call(case, name):
        Path(name).parent.mkdir(parents=True, exist_ok=True)
        return Path(shutil.copy(CASES / f"{case}.yaml", name))

    return call
