"""The manual hangs together, and names all that is public."""

import json
import re

import pytest

import interlock_fv
from interlock_fv.report.as_json import to_json
from tests.docs.manual import COMMANDS, PAGES, ROOT, inline_code, text_of


def anchors(page):
    headings = re.findall(r"(?m)^#+ (.*)", page.read_text(encoding="utf-8"))
    return {re.sub(r"[^\w -]", "", heading.lower()).replace(" ", "-") for heading in headings}


def named_in(*pages):
    return {word for page in pages for span in inline_code(text_of(page)) for word in re.findall(r"[\w-]+", span)}


@pytest.mark.parametrize("page", PAGES)
def test_every_link_within_the_project_leads_somewhere(page):
    for path, anchor in re.findall(r"\]\((?!http)([^)#]*)#?([^)]*)\)", text_of(page)):
        target = PAGES[page].parent / path if path else PAGES[page]
        assert target.exists(), path
        assert not anchor or anchor in anchors(target), f"{path}#{anchor}"


def test_the_readme_leads_to_every_page():
    assert [page for page in PAGES if f"docs/{page}" not in text_of("README.md")] == ["README.md"]


def test_one_page_lists_the_commands_and_the_python_names():
    assert {*COMMANDS, *interlock_fv.__all__} - named_in("results.md") == set()


@pytest.mark.exhaustive
def test_that_page_has_the_keys_of_a_result(verifier):
    result = json.loads(to_json([verifier.verify(interlock_fv.load_station(ROOT / "tests/cases/n-short.yaml"))]))
    (station,) = result["stations"]
    (finding,) = [finding for each in station["properties"] for finding in each["findings"]]
    assert {*result, *station, *station["scope"], *station["counts"], *finding} - named_in("results.md") == set()


def test_the_manual_mentions_every_option():
    words = set(re.findall(r"[\w-]+", " ".join(map(text_of, PAGES))))
    options = [each.opts for command in COMMANDS.values() for each in command.params if each.opts[0].startswith("-")]
    assert [spellings for spellings in options if words.isdisjoint(spellings)] == []
