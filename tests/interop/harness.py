import csv
import hashlib
import json
import os
import socket
import subprocess
import urllib.parse
import urllib.request
from pathlib import Path

from lxml import etree

PROJECT = Path(__file__).resolve().parents[2]
BINARY = Path(os.environ.get("PROGRAM_UNDER_TEST", PROJECT / "target/release/tcm-oai"))
SHARED = PROJECT.parent / "shared"
DATA = SHARED / "data"
CATALOGUES = DATA / "catalogues"
SAMPLES = sorted(path for path in (PROJECT / "sample-data").iterdir() if path.suffix != ".md")
OAI = "{http://www.openarchives.org/OAI/2.0/}"

os.environ["no_proxy"] = "127.0.0.1"


def table(path, delimiter="\t"):
    with open(path, newline="") as rows:
        lines = (line for line in rows if not line.startswith("#"))
        return list(csv.DictReader(lines, delimiter=delimiter, quoting=csv.QUOTE_NONE))


def is_set_aside(statement):
    return hashlib.sha256(statement.encode()).digest()[0] % 3 == 0


def free_port():
    with socket.socket() as probe:
        probe.bind(("127.0.0.1", 0))
        return probe.getsockname()[1]


def run(*command, status=0, **options):
    done = subprocess.run(
        [str(part) for part in command], capture_output=True, text=True, timeout=300, **options
    )
    assert done.returncode == status, done.stdout[-2000:] + done.stderr[-4000:]
    return done


class Repository:
    def __init__(self, folder, *options):
        self.folder = folder
        self.address = f"127.0.0.1:{free_port()}"
        self.site = f"http://{self.address}/"
        self.url = self.site + "oai"
        self.server = None
        self.run(
            "init",
            *("--name", "測試 & <Library>", "--base-url", self.url),
            *("--admin-email", "oai@library.example.org", "--repository-id", "x.org"),
            *options,
        )

    def run(self, *arguments, status=0):
        return run(BINARY, "-C", self.folder, *arguments, status=status)

    def configure(self, line):
        with open(self.folder / "tcm-oai.toml", "a") as settings:
            settings.write(line + "\n")

    def records(self):
        return [json.loads(line) for line in self.run("export").stdout.split("\n") if line]

    def serve(self):
        command = [BINARY, "-C", self.folder, "serve", "--listen", self.address]
        self.server = subprocess.Popen(command, stdout=subprocess.PIPE, stderr=subprocess.DEVNULL)
        assert self.server.stdout.readline().startswith(b"Listening")
        return self

    def stop(self):
        if self.server:
            self.server.kill()
            self.server.wait()

    def get(self, path):
        with urllib.request.urlopen(self.site + path, timeout=30) as response:
            return response.read()

    def pages(self, verb, **arguments):
        while True:
            page = self.get("oai?" + urllib.parse.urlencode({"verb": verb, **arguments}))
            yield page
            token = etree.fromstring(page).findtext(f".//{OAI}resumptionToken")
            if not token:
                return
            arguments = {"resumptionToken": token}

    def invalid(self, documents, *own_schemas, official="all.xsd"):
        """xmllint's complaint about each document that fails, by the document's index.

        The schemas are the official ones and those named, fetched from the running server.
        """
        imports = ""
        for name in own_schemas:
            schema = self.get(f"schemas/{name}")
            (self.folder / name).write_bytes(schema)
            namespace = etree.fromstring(schema).get("targetNamespace")
            imports += f'<import namespace="{namespace}" schemaLocation="{name}"/>'
        driver = self.folder / "driver.xsd"
        driver.write_text(
            '<schema xmlns="http://www.w3.org/2001/XMLSchema">'
            f'<include schemaLocation="{SHARED / "xsd" / official}"/>{imports}</schema>'
        )
        paths = []
        for index, document in enumerate(documents):
            paths.append(self.folder / f"document-{index}.xml")
            paths[-1].write_bytes(document)
        assert paths
        done = subprocess.run(
            ["xmllint", "--nonet", "--noout", "--schema", driver, *paths],
            env={**os.environ, "XML_CATALOG_FILES": str(SHARED / "xsd/catalog.xml")},
            capture_output=True,
            text=True,
        )
        assert "failed to compile" not in done.stderr, done.stderr
        lines = done.stderr.splitlines()
        return {
            index: [line for line in lines if line.startswith(str(path))][:3]
            for index, path in enumerate(paths)
            if f"{path} validates" not in lines
        }
