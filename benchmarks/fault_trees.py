"""Runs `fault-tree` on Open-PSA files, side by side with SCRAM where it is installed.

python -m benchmarks.fault_trees [--timeout SECONDS] [--no-scram] FILE...
"""

from __future__ import annotations

import argparse
import json
import resource
import shutil
import subprocess
import sys
from pathlib import Path
from xml.etree import ElementTree


def _timed(command: list[str], seconds: float) -> tuple[str, float]:
    """The output, which is empty if time ran out, and the CPU time."""
    before = resource.getrusage(resource.RUSAGE_CHILDREN)
    try:
        output = subprocess.run(command, capture_output=True, text=True, timeout=seconds, check=False).stdout
    except subprocess.TimeoutExpired:
        output = ""
    after = resource.getrusage(resource.RUSAGE_CHILDREN)
    return output, after.ru_utime + after.ru_stime - before.ru_utime - before.ru_stime


def _ours(path: str, seconds: float) -> list[str]:
    command = [sys.executable, "-m", "interlock_fv", "fault-tree", path, "--json", "-", "--timeout", str(seconds)]
    output, cpu = _timed(command, seconds + 30)
    result = json.loads(output or "{}")
    probability, count = result.get("probability"), result.get("cut_set_count")
    return ["-" if probability is None else f"{probability:.6g}", "-" if count is None else str(count), f"{cpu:.2f}"]


def _scram(path: str, seconds: float) -> list[str]:
    """SCRAM lists every cut set that it counts, so it is asked for those of order 1 only."""
    output, cpu = _timed(["scram", "--bdd", "--probability", "true", "-l", "1", path], seconds)
    found = ElementTree.fromstring(output).find(".//sum-of-products") if output else None
    return ["-" if found is None else found.attrib["probability"], f"{cpu:.2f}"]


def main() -> None:
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("files", nargs="+")
    parser.add_argument("--timeout", type=float, default=20)
    parser.add_argument("--no-scram", action="store_true")
    options = parser.parse_args()
    compare = not options.no_scram and shutil.which("scram") is not None
    print("tree", "probability", "cut sets", "CPU s", *["SCRAM", "SCRAM CPU s"] * compare, sep="\t")
    for path in options.files:
        theirs = _scram(path, options.timeout) if compare else []
        print(Path(path).stem, *_ours(path, options.timeout), *theirs, sep="\t", flush=True)


if __name__ == "__main__":
    main()
