"""`harvest` over https and on real responses, and what a union catalogue serves."""

import http.server
import os
import re
import ssl
import threading
import urllib.parse

import pytest
from harness import BINARY, DATA, OAI, SAMPLES, run
from lxml import etree

PAGES = sorted((DATA / "oai").iterdir())


def assert_ready(union):
    union.serve().run("check", union.url)
    for prefix in ["oai_dc", "tcm"]:
        pages = list(union.pages("ListRecords", metadataPrefix=prefix))
        assert b"<originDescription" in pages[0]
        assert union.invalid([*pages, *union.pages("ListSets")], "tcm.xsd") == {}


def test_two_libraries_with_an_edit_and_a_deletion_each(repository, tmp_path):
    libraries, union = [repository("--page-size", "30") for _ in range(2)], repository()
    for library in libraries:
        library.run("import", *SAMPLES)
        union.run("harvest", library.serve().url)
    count = len(union.records())
    assert count == 2 * len(libraries[0].records())
    for number, library in enumerate(libraries):
        (tmp_path / "edit.csv").write_text(f"id,title\nnanjing,Edit {number}")
        library.run("import", tmp_path / "edit.csv")
        library.run("delete", "maijing")
        union.run("harvest", library.url)
    titles = [record["title"] for record in union.records()]
    titles = [(title[0] if isinstance(title, list) else title)["value"] for title in titles]
    assert len(titles) == count - 2
    assert {"Edit 0", "Edit 1"} <= set(titles)
    assert not {"難經", "脈經"} & set(titles)
    assert_ready(union)


class Replay(http.server.BaseHTTPRequestHandler):
    """Gives the saved pages as one list."""

    def do_GET(self):
        arguments = dict(urllib.parse.parse_qsl(urllib.parse.urlsplit(self.path).query))
        verb = arguments["verb"]
        if verb == "ListRecords":
            number = int(arguments.get("resumptionToken", 0))
            token = number + 1 if number + 1 < len(PAGES) else ""
            body = re.sub(
                rb"(<resumptionToken.*)?</ListRecords>",
                f"<resumptionToken>{token}</resumptionToken></ListRecords>".encode(),
                PAGES[number].read_bytes(),
                flags=re.S,
            )
        else:
            body = (
                f'<OAI-PMH xmlns="{OAI[1:-1]}"><{verb}><metadataFormat>'
                "<metadataPrefix>oai_dc</metadataPrefix><metadataNamespace>urn:dc</metadataNamespace>"
                f"</metadataFormat></{verb}></OAI-PMH>"
            ).encode()
        self.send_response(200)
        self.send_header("Content-Length", str(len(body)))
        self.end_headers()
        self.wfile.write(body)


@pytest.fixture
def replay(tmp_path):
    """Its address, and the certificate that it shows."""
    key, certificate = tmp_path / "key.pem", tmp_path / "certificate.pem"
    run(
        *("openssl", "req", "-x509", "-newkey", "rsa:2048", "-nodes", "-subj", "/CN=test"),
        *("-addext", "subjectAltName=IP:127.0.0.1", "-addext", "basicConstraints=CA:FALSE"),
        *("-keyout", key, "-out", certificate),
    )
    context = ssl.SSLContext(ssl.PROTOCOL_TLS_SERVER)
    context.load_cert_chain(certificate, key)
    with http.server.HTTPServer(("127.0.0.1", 0), Replay) as server:
        server.socket = context.wrap_socket(server.socket, server_side=True)
        threading.Thread(target=server.serve_forever).start()
        yield f"https://127.0.0.1:{server.server_port}/oai", certificate
        server.shutdown()


def test_real_responses_over_https(repository, replay):
    (url, certificate), union = replay, repository()
    assert "certificate" in union.run("harvest", url, "--retries", "0", status=2).stderr
    trusting = {**os.environ, "SSL_CERT_FILE": str(certificate)}
    run(BINARY, "-C", union.folder, "harvest", url, "--source", "old", env=trusting)
    live = {
        "old/" + header.findtext(f"{OAI}identifier").strip()
        for path in PAGES
        for header in etree.parse(path).iter(f"{OAI}header")
        if header.get("status") != "deleted"
    }
    assert {record["id"] for record in union.records()} == live
    assert_ready(union)
