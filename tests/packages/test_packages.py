"""Each package, away from the checkout, takes a file through the desk and passes `check`."""

import os
import re
from pathlib import Path

import pytest
from desk import Desk, bring, go, press, preview, publish, set_up
from harness import PROJECT, run
from playwright.sync_api import expect

PACKAGES = Path(os.environ.get("CARGO_TARGET_DIR", PROJECT / "target")) / "dist"


def package(pattern):
    return max(PACKAGES.glob(pattern), key=os.path.getmtime)


@pytest.fixture
def linux(tmp_path):
    run("tar", "-xf", package("*.tar.gz"), "-C", tmp_path)
    (program,) = tmp_path.glob("*/tcm-oai")
    return [program], None, program.with_name("manual")


@pytest.fixture
def debian():
    run("dpkg", "--install", package("*.deb"))
    assert Path("/lib/systemd/system/tcm-oai.service").is_file()
    assert Path("/var/lib/tcm-oai").owner() == "tcm-oai"
    yield ["/usr/bin/tcm-oai"], None, Path("/usr/share/doc/tcm-oai")
    run("dpkg", "--purge", "tcm-oai")


@pytest.fixture
def windows(tmp_path, monkeypatch):
    monkeypatch.setenv("WINEPREFIX", str(tmp_path / "wine"))
    monkeypatch.setenv("WINEDLLOVERRIDES", "mscoree,mshtml=")
    monkeypatch.setenv("LC_ALL", "C.UTF-8")
    run("unzip", "-q", package("*.zip"), "-d", tmp_path / "我的 文档")
    (launcher,) = tmp_path.glob("*/*/open-the-desk.cmd")
    program, stand_in = launcher.with_name("program"), Path(__file__).with_name("process_prng.c")
    compiler = ["x86_64-w64-mingw32-gcc", "-Wall", "-Wextra", "-Werror", "-shared"]
    run(*compiler, stand_in, "-o", program / "bcryptprimitives.dll")
    monkeypatch.chdir(launcher.parent)
    double_click = ["wine", "cmd", "/c", launcher.name, "--no-open"]
    yield ["wine", program / "tcm-oai.exe"], double_click, launcher.with_name("manual")
    # It ends the programs of this prefix alone.
    run("wineserver", "--kill")
    assert (launcher.with_name("catalogue") / "tcm-oai.sqlite").is_file()


@pytest.mark.parametrize("system", ["linux", "debian", "windows"])
def test_a_file_goes_through_the_desk(system, request, browser, tmp_path):
    program, launcher, manual = request.getfixturevalue(system)
    desk = Desk(None, launcher or [*program, "-C", tmp_path / "library", "desk", "--no-open"])
    try:
        page = browser.new_page(locale="en")
        page.goto(desk.link)
        set_up(page)
        bring(page, PROJECT / "sample-data/catalogue.csv")
        count = preview(page)["added"]
        publish(page)
        assert len(desk.harvest()) == count > 0
        go(page, "Go public")
        page.locator("[name=name]").fill("Renamed")
        press(page, "Save the settings")
        expect(page.locator(".news")).to_contain_text("in effect")
        run(*program, "check", desk.url)
        go(page, "History")
        for button, ending in [("Make an export", "xlsx"), ("Make a backup", "zip")]:
            press(page, button)
            with page.expect_download():
                page.get_by_role("link", name=re.compile(f"Download .*{ending}")).click()
    finally:
        desk.stop()

    for page in manual.rglob("*.html"):
        for path in re.findall('(?:href|src)="([^":#]+)["#]', page.read_text()):
            assert (page.parent / path).is_file(), (page, path)
    assert "<img" in (manual / "docs/tutorial.zh.html").read_text()
