"""The commands in the action, the hook, the starter workflow, the GitLab example and our own gate really gate."""

import os
import re
import shlex
import subprocess
import sys
from pathlib import Path

import pytest
import yaml

ROOT = Path(__file__).parent.parent.parent


def assert_gates(cli, place, command):
    program, *arguments = command
    assert program == "interlock-fv"
    assert cli(*arguments).code == 0
    added = place("loop", "stations/added.yaml")
    added.write_text(added.read_text().replace("blade: 12, ", ""))
    assert cli(*arguments).code == 4


def test_the_workflow_from_init(cli, place, one_proof):
    assert cli("init", ".").code == 0
    steps = yaml.safe_load(Path(".github/workflows/verify.yml").read_text())["jobs"]["verify"]["steps"]
    (command,) = [step["run"] for step in steps if step.get("run", "").startswith("interlock-fv")]
    assert_gates(cli, place, shlex.split(command))
    uploads = [
        name for step in steps for key in ("path", "sarif_file") for name in step.get("with", {}).get(key, "").split()
    ]
    assert [Path(name).is_file() for name in uploads] == [True] * 4


def test_the_hook(cli, place, one_proof):
    (hook,) = yaml.safe_load((ROOT / ".pre-commit-hooks.yaml").read_text())
    assert re.search(hook["files"], str(place("loop", "a.yaml")))
    assert_gates(cli, place, [*hook["entry"].split(), *hook["args"]])


def test_the_gitlab_example(cli, place, one_proof):
    example = re.search(r"## GitLab.*?```yaml\n(.*?)```", (ROOT / "docs" / "ci.md").read_text(), re.DOTALL)[1]
    (job,) = yaml.safe_load(example).values()
    place("loop", "stations/a.yaml")
    assert_gates(cli, place, shlex.split(job["script"][-1]))
    assert Path(job["artifacts"]["reports"]["junit"]).is_file()


def test_the_action_hands_on_its_inputs_as_text_and_fails_with_the_command(cli, place, one_proof, tmp_path):
    action = yaml.safe_load((ROOT / "action.yml").read_text())
    assert not any("${{" in step.get("run", "") for step in action["runs"]["steps"])
    step = action["runs"]["steps"][-1]
    recorder = tmp_path / ".runner" / "interlock-fv" / "bin" / "interlock-fv"
    recorder.parent.mkdir(parents=True)
    recorder.write_text('#!/bin/sh\nprintf "%s\\n" "$@"\nexit 3\n')
    recorder.chmod(0o755)
    odd = place("loop", "-a $HOME *.yaml")
    place("loop", "stations/b.yaml")
    inputs = {name: entry["default"] for name, entry in action["inputs"].items()}
    inputs |= {"paths": f"{odd}\n\nstations\n", "options": "--timeout=99"}
    variables = {name: inputs[re.search(r"inputs\.(\w+)", value)[1]] for name, value in step["env"].items()}
    environment = {**os.environ, **variables, "RUNNER_TEMP": str(tmp_path / ".runner")}
    ran = subprocess.run(
        ["bash", "-eo", "pipefail", "-c", step["run"]], env=environment, capture_output=True, text=True
    )
    arguments = ran.stdout.splitlines()
    assert (ran.returncode, arguments[-4:]) == (3, ["--timeout=99", "--", str(odd), "stations"])
    assert_gates(cli, place, ["interlock-fv", *arguments])
    assert len(list(Path(inputs["reports"]).iterdir())) == 4


@pytest.mark.exhaustive
@pytest.mark.parametrize(
    ("case", "name", "complaint"),
    [
        ("diamond", "stations/more/c.yaml", ""),
        ("n-short", "stations/c.yaml", "c.yaml: violated, not proved"),
        ("loop", "stations/faulty/c.yaml", "c.yaml: proved, not violated"),
        ("bad/no-track", "stations/faulty/c.yaml", "c.yaml: no verdict, not violated"),
    ],
)
def test_our_own_gate(place, case, name, complaint):
    place("loop", "stations/a.yaml")
    place("c-short", "stations/faulty/b.yaml")
    place(case, name)
    environment = {**os.environ, "GATE_PYTHON": sys.executable}
    ran = subprocess.run([ROOT / ".ci" / "gate", "stations"], env=environment, capture_output=True, text=True)
    assert ran.returncode == bool(complaint)
    assert complaint in ran.stderr
