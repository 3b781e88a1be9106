"""Fixtures for the checks against other people's tools and data, on the release binary."""

import shutil

import pytest
from desk import Desk
from harness import Repository
from playwright.sync_api import sync_playwright

QUIET = [
    "--disable-background-networking",
    "--disable-component-update",
    "--disable-quic",
    "--disable-sync",
    "--no-proxy-server",
]


@pytest.fixture
def repository(tmp_path):
    """Makes repositories, and stops their servers when the test ends."""
    made = []

    def make(*options):
        made.append(Repository(tmp_path / f"repository-{len(made)}", *options))
        return made[-1]

    yield make
    for each in made:
        each.stop()


@pytest.fixture(scope="module")
def browser():
    with sync_playwright() as playwright:
        yield playwright.chromium.launch(executable_path=shutil.which("chromium"), args=QUIET)


@pytest.fixture
def desk(tmp_path):
    """On an empty folder."""
    desk = Desk(tmp_path / "library")
    yield desk
    desk.stop()


@pytest.fixture
def librarian(browser, desk):
    """Follows the link. At the end, no script may have failed, and nothing come from elsewhere."""
    faults, requests = [], []

    def enter(**options):
        context = browser.new_context(**{"locale": "en", **options})
        context.on("weberror", lambda error: faults.append(error.error))
        context.on("dialog", lambda dialog: (faults.append(dialog.message), dialog.dismiss()))
        context.on("console", lambda line: "Policy" in line.text and faults.append(line.text))
        context.on("request", lambda request: requests.append(request.url))
        page = context.new_page()
        page.goto(desk.link)
        return page

    yield enter
    assert faults == []
    assert all(url.startswith(desk.site) for url in requests)
