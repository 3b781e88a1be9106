"""Walks through the pages in headless Chromium, with JavaScript off."""

import pytest
from harness import SAMPLES
from playwright.sync_api import expect


@pytest.fixture
def library(repository):
    library = repository("--page-size", "25")
    library.run("import", *SAMPLES)
    return library.serve()


@pytest.fixture
def visit(browser, library):
    """Opens the home page. At the end, nothing may have been refused or come from elsewhere."""
    complaints, requests = [], []

    def visit(**options):
        page = browser.new_page(**{"java_script_enabled": False, "locale": "en", **options})
        page.on("console", lambda message: complaints.append(message.text))
        page.on("request", lambda request: requests.append(request.url))
        page.goto(library.site)
        return page

    yield visit
    assert complaints == []
    assert all(url.startswith(library.site) for url in requests)


def test_from_home_through_search_to_a_record(visit):
    page = visit()
    page.get_by_role("searchbox").fill("本草纲目")
    page.keyboard.press("Enter")
    page.locator("aside").get_by_role("link", name="明 Ming").click()
    page.locator(".results a").first.click()
    expect(page.get_by_role("heading", level=1)).to_have_text("本草綱目")
    expect(page.locator(".years", has_text="1596").first).to_be_visible()

    page.get_by_role("link", name="中文").click()
    expect(page.get_by_text("主要责任者", exact=True)).to_be_visible()
    page.get_by_role("link", name="质量").click()
    expect(page.get_by_role("heading", level=1)).to_have_text("目录质量")


def test_two_pages_of_the_explorer(visit, library):
    page = visit()
    page.get_by_role("link", name="OAI-PMH").click()
    page.get_by_label("verb").select_option("ListRecords")
    page.get_by_role("button", name="Send").click()
    expect(page.locator("code.address")).to_have_text(
        f"{library.url}?verb=ListRecords&metadataPrefix=oai_dc"
    )
    identifiers = page.locator(".records > li > a")
    first = identifiers.all_inner_texts()
    page.get_by_role("link", name="Follow the token").click()
    expect(page.locator(".pages")).to_contain_text("26–50")
    assert len(set(first + identifiers.all_inner_texts())) == 50
    page.get_by_text("The XML as it is sent").click()
    expect(page.locator("pre")).to_contain_text('cursor="25"')


@pytest.mark.parametrize("locale", ["en", "zh-CN"])
def test_no_page_is_wider_than_a_phone(visit, library, locale):
    page = visit(locale=locale, viewport={"width": 360, "height": 700}, java_script_enabled=True)
    explore = "explore?verb=ListRecords&metadataPrefix=tcm"
    for path in ["", "search?q=ben", "records/bencao-gangmu", explore, "quality"]:
        assert page.goto(library.site + path).ok
        assert page.evaluate("document.documentElement.scrollWidth") <= 360, path
