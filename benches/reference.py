"""The PyPI provider `oaipmh` at its best: ready-made XML in indexed SQLite, and keyset tokens.

`python reference.py PAGE...` loads saved ListRecords pages; gunicorn serves `application`.
Both work in the current folder.
"""

import sqlite3
import sys
from collections.abc import Callable
from datetime import datetime
from functools import cache
from typing import Any
from urllib.parse import parse_qsl, urlencode

from lxml import etree
from oaipmh import common, error, metadata, server

OAI = "{http://www.openarchives.org/OAI/2.0/}"
PAGE_SIZE = 500

Row = tuple[int, str, str, str, bytes]
Record = tuple[Any, bytes, None]


@cache
def database() -> sqlite3.Connection:
    return sqlite3.connect("reference.sqlite")


def load(pages: list[str]) -> None:
    with database() as connection:
        connection.execute(
            "CREATE TABLE records (key INTEGER PRIMARY KEY, id UNIQUE, datestamp, sets, xml)"
        )
        for page in pages:
            for record in etree.parse(page).iter(f"{OAI}record"):
                header, (payload,) = record
                sets = " ".join(spec.text for spec in header[2:])
                connection.execute(
                    "INSERT INTO records VALUES (NULL, ?, ?, ?, ?)",
                    (
                        header[0].text,
                        header[1].text,
                        sets,
                        etree.tostring(payload, encoding="utf8"),
                    ),
                )


def record(row: Row) -> Record:
    _, identifier, datestamp, sets, xml = row
    time = datetime.fromisoformat(datestamp[:-1])
    return common.Header(None, identifier, time, sets.split(), False), xml, None


class Provider:
    identity = common.Identify(
        "Reference", "http://127.0.0.1/oai", "2.0", [], datetime(2000, 1, 1), "no", "", [], False
    )

    def identify(self) -> Any:
        return self.identity

    def getRecord(self, identifier: str, metadataPrefix: str) -> Record:
        row = database().execute("SELECT * FROM records WHERE id = ?", (identifier,)).fetchone()
        if row is None:
            raise error.IdDoesNotExistError(identifier)
        return record(row)

    def listRecords(
        self, metadataPrefix: str = "oai_dc", resumptionToken: str | None = None
    ) -> tuple[list[Record], str | None]:
        after = server.decodeResumptionToken(resumptionToken)[1] if resumptionToken else 0
        query = "SELECT * FROM records WHERE key > ? ORDER BY key LIMIT ?"
        rows = database().execute(query, (after, PAGE_SIZE + 1)).fetchall()
        token = None
        if len(rows) > PAGE_SIZE:
            token = urlencode({"metadataPrefix": metadataPrefix, "cursor": rows[-2][0]})
        return [record(row) for row in rows[:PAGE_SIZE]], token


registry = metadata.MetadataRegistry()
registry.registerWriter("oai_dc", lambda element, xml: element.append(etree.fromstring(xml)))
provider = server.ServerBase(Provider(), registry)


def application(environment: dict[str, str], start: Callable[..., object]) -> list[bytes]:
    body = provider.handleRequest(dict(parse_qsl(environment["QUERY_STRING"])))
    start("200 OK", [("Content-Type", "text/xml"), ("Content-Length", str(len(body)))])
    return [body]


if __name__ == "__main__":
    load(sys.argv[1:])
