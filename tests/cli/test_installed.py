"""The package works away from the checkout. Its dependencies are those of the test environment."""

import os
import subprocess
import sys
from pathlib import Path

import pytest

ROOT = Path(__file__).parent.parent.parent


def run(*command, **options):
    return subprocess.run([*map(str, command)], check=True, capture_output=True, text=True, **options).stdout


@pytest.mark.parametrize("source", ["wheel", pytest.param("git", marks=pytest.mark.exhaustive)])
def test_init_and_verify_work_once_installed(tmp_path, source):
    pip = (sys.executable, "-m", "pip", "-q")
    offline = ("--no-deps", "--no-build-isolation", "--no-index")
    if source == "wheel":
        run(*pip, "wheel", *offline, "-w", tmp_path, ROOT)
    package = next(tmp_path.glob("*.whl")) if source == "wheel" else f"git+{ROOT.as_uri()}"
    run(*pip, "install", *offline, "--target", tmp_path / "site", package)
    away = {"cwd": tmp_path, "env": {**os.environ, "PYTHONPATH": str(tmp_path / "site")}}
    assert str(tmp_path) in run(sys.executable, "-c", "import interlock_fv; print(interlock_fv.__file__)", **away)
    command = tmp_path / "site" / "bin" / "interlock-fv"
    run(command, "init", "mine", **away)
    assert "PROVED" in run(command, "verify", "mine/station.yaml", "--strict", **away)
