"""Reads what the manual and the `--help` texts tell a user to do.

| Written as | Means |
|---|---|
| A `sh` block, or one with no language that is no drawing | A command on each line |
| Such a block, or a `console` one, with `$ ` before commands | The lines after a command are in its output, in order |
| `# exits 1` after a command | Its exit code, which is otherwise 0 |
| A known program with arguments, in backticks or in any other block | A command |
| A `diff` block that opens with `--- FILE` | An edit to that file; `@@` parts its hunks |
| A `yaml` block that opens with `# FILE.yaml` | A file to save |
| A `python` block | A script to run |
"""

import re
from dataclasses import dataclass
from pathlib import Path

import click

from interlock_fv.cli import interlock_fv

ROOT = Path(__file__).parents[2]
PAGES = {page.name: page for page in [ROOT / "README.md", *sorted((ROOT / "docs").glob("*.md"))]}
COMMANDS = {name: interlock_fv.get_command(None, name) for name in interlock_fv.list_commands(None)}
HELP = {"--help": interlock_fv} | {f"{name} --help": command for name, command in COMMANDS.items()}

_CODE = re.compile(r"^ *```(\w*)\n(.*?)^ *```$|`([^`]+)`", re.MULTILINE | re.DOTALL)
_PROGRAM = r"(?:(?:interlock-fv|make|pip|python3?|pytest|git|sha256sum|apt|apt-get|sudo|curl)\s+\S|\.ci/\w).*"
_STEP = re.compile(r" *\d+\. ")


@dataclass(frozen=True)
class Command:
    line: str
    code: int = 0
    output: tuple[str, ...] = ()


@dataclass(frozen=True)
class Edit:
    file: str
    old: str
    new: str


@dataclass(frozen=True)
class Save:
    file: str
    text: str


@dataclass(frozen=True)
class Script:
    text: str


def text_of(source):
    """A page as it is, or the example in a `--help`, as a user sees it, made into a page."""
    if source in PAGES:
        return PAGES[source].read_text(encoding="utf-8")
    shown = HELP[source].get_help(click.Context(HELP[source]))
    example = re.search(r"Examples?:\n((?: +\S.*\n)+)", shown)
    return f"```sh\n{example[1]}```" if example else ""


def inline_code(text):
    return [" ".join(span.split()) for _, _, span in _CODE.findall(text) if span]


def instructions(text):
    found = []
    for language, block, span in _CODE.findall(text):
        if span:
            found += [_command(" ".join(span.split()))] if re.match(_PROGRAM, span) else []
        elif language in ("sh", "bash", "shell", "console") or not (language or "─" in block):
            found += _session(block)
        elif language == "diff":
            found += _edits(block)
        elif language == "python":
            found.append(Script(block))
        elif language == "yaml" and (name := re.match(r"# (\S+\.yaml)\n", block)):
            found.append(Save(name[1], block))
        else:
            found += map(_command, re.findall(rf"(?m)^[ $-]*(?:run: )?({_PROGRAM})", block))
    return found


def _command(line, output=()):
    code = re.search(r"# exits (\d+)", line)
    return Command(re.sub(r"\s+#.*", "", line).strip(), int(code[1]) if code else 0, tuple(output))


def _session(block):
    if not block.startswith("$ "):
        return [_command(line) for line in block.splitlines() if line.strip()]
    parts = [part.splitlines() for part in re.split(r"(?m)^\$ ", block)[1:]]
    return [_command(line, output) for line, *output in parts]


def _edits(block):
    heading, body = block.split("\n", 1)
    return [
        Edit(heading.removeprefix("--- "), _side(hunk, "-"), _side(hunk, "+"))
        for hunk in re.split(r"(?m)^@@.*\n", body)
    ]


def _side(hunk, sign):
    return "".join(line[1:] for line in hunk.splitlines(keepends=True) if line[0] in (sign, " "))


def shows(shown, output):
    """Whether the output is as shown. `...` stands for any lines. A trace's steps and trains may differ."""
    pattern = ""
    for line in _without_traces(shown):
        pattern += r"(?:.*\n)*" if line.strip() == "..." else re.escape(line) + "\n"
    return not shown or bool(re.fullmatch(pattern, "\n".join(_without_traces(output.splitlines())) + "\n"))


def _without_traces(lines):
    return [re.sub(r"( +=> [^:]+):.*", r"\1", line) for line in lines if not _STEP.match(line)]
