"""Results to draw, and a browser that fails a test on any console message or network request."""

import json
import shutil
from functools import cache
from pathlib import Path

import pytest

from interlock_fv.formats import load_station
from interlock_fv.report.as_json import to_json
from interlock_fv.report.viewer.page import verification_page

ROOT = Path(__file__).parents[2]
QUIET = ["--disable-gpu", "--disable-quic", "--no-first-run", "--disable-background-networking", "--disable-sync"]


@pytest.fixture(scope="session")
def stored(verifier):
    """The JSON text of the result for a station file. Each is verified once."""
    return cache(lambda path: to_json([verifier.verify(load_station(ROOT / path))]))


@pytest.fixture(scope="module")
def browser():
    playwright = pytest.importorskip("playwright.sync_api", reason="Playwright is not installed")
    if not (program := shutil.which("chromium") or shutil.which("chromium-browser")):
        pytest.skip("there is no chromium on PATH")
    with playwright.sync_playwright() as driver:
        running = driver.chromium.launch(executable_path=program, args=[*QUIET, "--disable-component-update"])
        yield running
        running.close()


@pytest.fixture(scope="module")
def tab(browser):
    page = browser.new_page(viewport={"width": 1360, "height": 900})
    page.set_default_timeout(20_000)
    complaints = []
    page.on("console", lambda message: complaints.append(message.text))
    page.on("pageerror", lambda error: complaints.append(error.stack))
    page.on("request", lambda request: request.is_navigation_request() or complaints.append(request.url))
    return page, complaints


@pytest.fixture
def visit(tab, tmp_path):
    """Opens a page's text from a file, at an address within it."""
    page, complaints = tab
    complaints.clear()

    def open_file(text, address=""):
        path = tmp_path / f"report{len(list(tmp_path.iterdir()))}.html"
        path.write_text(text, "utf-8")
        page.goto(path.as_uri() + address)
        return page

    yield open_file
    page.emulate_media(media="screen", color_scheme="light")
    assert complaints == []


@pytest.fixture
def report(visit, stored):
    """Opens the report on a station file."""
    return lambda path, address="": visit(verification_page(json.loads(stored(path))), address)
