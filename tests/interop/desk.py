"""A desk that a test has started, and what a librarian does at it in a browser."""

import re
import subprocess
import urllib.request

from harness import BINARY, free_port
from lxml import html
from playwright.sync_api import expect
from sickle import Sickle
from sickle.oaiexceptions import NoRecordsMatch


class Desk:
    def __init__(self, folder, command=None):
        self.folder = folder
        command = command or [BINARY, "-C", folder, "desk", "--no-open"]
        self.server = subprocess.Popen(
            [*command, "--listen", f"127.0.0.1:{free_port()}"],
            stdin=subprocess.DEVNULL,
            stdout=subprocess.PIPE,
            stderr=subprocess.DEVNULL,
        )
        lines = (line.decode() for line in self.server.stdout)
        self.link = next(line.split()[-1] for line in lines if "/desk/enter" in line)
        self.site = self.link.split("desk/")[0]
        self.url = self.site + "oai"

    def stop(self):
        self.server.terminate()
        self.server.wait()

    def harvest(self, prefix="oai_dc"):
        """What Sickle gets of each record that is not deleted, by its id."""
        try:
            records = Sickle(self.url).ListRecords(metadataPrefix=prefix, ignore_deleted=True)
            return {each.header.identifier.split(":", 2)[2]: each.metadata for each in records}
        except NoRecordsMatch:
            return {}

    def title(self):
        return html.fromstring(urllib.request.urlopen(self.site).read()).findtext(".//title")


def press(page, name):
    page.get_by_role("button", name=name).first.click()


def go(page, name):
    page.locator("header nav").get_by_role("link", name=name).click()


def set_up(page, name="Example Library", samples=False):
    page.locator("[name=name]").fill(name)
    page.locator("[name=admin_email]").fill("books@library.example.org")
    page.locator("[name=repository_id]").fill("library.example.org")
    page.locator("[name=samples]").set_checked(samples)
    page.locator("main button").click()
    page.wait_for_selector(".drop")


def bring(page, path):
    page.locator("header .name").click()
    page.wait_for_load_state()
    page.locator("[type=file]").set_input_files(path)
    page.wait_for_url(re.compile("/desk/columns/"), timeout=300_000)


def preview(page):
    page.locator(".onward button").click()
    page.wait_for_selector(".tally", timeout=300_000)
    names = ["all", "added", "changed", "unchanged", "withdrawn", "refused", "doubtful"]
    counts = [int(text.replace(",", "")) for text in page.locator(".tally b").all_inner_texts()]
    return dict(zip(names, counts, strict=True))


def publish(page):
    page.locator(".onward button").first.click()
    expect(page.locator(".news")).to_be_visible(timeout=300_000)


def open_record(page, words):
    page.locator("header nav a").nth(2).click()
    page.get_by_role("searchbox").fill(words)
    page.keyboard.press("Enter")
    page.wait_for_url(re.compile("q="))
    page.locator(".results a").first.click()
    page.wait_for_selector(".layers")
