"""The manual's nginx example."""

import json
import re
import socket
import subprocess
import time
import urllib.error
import urllib.request

import pytest
from desk import bring, open_record, press, preview, publish
from harness import BINARY, PROJECT, free_port, run
from lxml import html


@pytest.fixture
def site(repository, tmp_path):
    port, library = free_port(), repository()
    site = f"http://127.0.0.1:{port}/tcm/"
    settings = library.folder / "tcm-oai.toml"
    settings.write_text(settings.read_text().replace(library.url, site + "oai"))
    (tmp_path / "in.csv").write_text("id,title\n371/../5 本草?,A")
    library.run("import", tmp_path / "in.csv")
    library.serve()

    example = re.search("```nginx(.*?)```", (PROJECT / "docs/production.md").read_text(), re.S)[1]
    example = example.replace("127.0.0.1:8080", library.address)
    kinds = ["client_body", "proxy", "fastcgi", "uwsgi", "scgi"]
    (tmp_path / "nginx.conf").write_text(
        "daemon off; master_process off; pid nginx.pid; error_log error.log; events {}"
        f"http {{ access_log off; {''.join(f'{kind}_temp_path temp;' for kind in kinds)}"
        f"server {{ listen 127.0.0.1:{port}; {example} }} }}"
    )
    with subprocess.Popen(["/usr/sbin/nginx", "-p", tmp_path, "-c", "nginx.conf"]) as nginx:
        for _ in range(200):
            with socket.socket() as probe:
                if probe.connect_ex(("127.0.0.1", port)) == 0:
                    break
            time.sleep(0.05)
        yield library, site
        nginx.terminate()


def test_a_site_under_a_path_prefix(site):
    library, site = site
    library.run("check", site + "oai")
    links = set()
    for path in ["", "search", "quality", "explore?verb=ListRecords&metadataPrefix=tcm"]:
        page = html.fromstring(urllib.request.urlopen(site + path).read())
        page.make_links_absolute(site + path)
        links |= {link for *_, link, _ in page.iterlinks() if link.startswith("http")}
    assert any("/records/371" in link for link in links)
    for link in links:
        assert link.startswith(site)
        assert urllib.request.urlopen(link).status == 200
    with pytest.raises(urllib.error.HTTPError, match="404"):
        urllib.request.urlopen(site + "metrics")


def test_the_desk_under_a_path_prefix(site, browser, tmp_path):
    library, site = site
    run(BINARY, "-C", library.folder, "user", "add", "wu", input="a long password\n")
    page, answers = browser.new_page(locale="en"), []
    page.on("response", lambda answer: answers.append((answer.url, answer.status)))
    page.goto(site + "desk/history")
    page.get_by_label("User name").fill("wu")
    page.get_by_label("Password").fill("a long password")
    press(page, "Sign in")
    page.wait_for_url(site + "desk/history")
    assert [cookie["path"] for cookie in page.context.cookies()] == ["/tcm/desk"]

    # Larger than nginx takes by default.
    (tmp_path / "more.csv").write_text("title,shelf mark\n" + f"B,{'x' * 900}\n" * 2000)
    bring(page, tmp_path / "more.csv")
    preview(page)
    publish(page)
    open_record(page, "371/../5 本草?")
    press(page, "Hide")
    page.wait_for_selector(".news")
    assert [run["actor"] for run in json.loads(library.run("log", "--json").stdout)][:2] == [
        "wu"
    ] * 2
    assert all(url.startswith(site) and status < 400 for url, status in answers)
