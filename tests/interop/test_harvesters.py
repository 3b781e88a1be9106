"""Three harvesters that we did not write collect a real catalogue."""

import json
import re

import pytest
from harness import CATALOGUES, run
from sickle import Sickle
from sickle.iterator import OAIResponseIterator


@pytest.fixture
def yunnan(repository):
    library = repository("--page-size", "50")
    report = library.run("import", CATALOGUES / "yunnan-tcm-university.csv", "--json", status=1)
    report = json.loads(report.stdout)
    assert (report["added"], report["refused"]) == (287, 1)
    assert "294300171" in report["refusals"][0]["reason"]
    return library.serve()


def identifiers(library):
    return sorted(f"oai:x.org:{record['id']}" for record in library.records())


@pytest.mark.parametrize("prefix", ["oai_dc", "tcm"])
@pytest.mark.parametrize("method", ["GET", "POST"])
def test_sickle(yunnan, prefix, method):
    records = list(Sickle(yunnan.url, http_method=method).ListRecords(metadataPrefix=prefix))
    assert sorted(record.header.identifier for record in records) == identifiers(yunnan)

    by_page = Sickle(yunnan.url, http_method=method, iterator=OAIResponseIterator)
    pages = [page.http_response.content for page in by_page.ListRecords(metadataPrefix=prefix)]
    assert len(pages) == 6
    assert yunnan.invalid(pages, "tcm.xsd") == {}


def test_oai_pmh(yunnan):
    output = run("oai_pmh", "--metadataPrefix", "oai_dc", yunnan.url, errors="replace").stdout
    assert sorted(re.findall(r"identifier: (oai:\S+)", output)) == identifiers(yunnan)


def test_catmandu(yunnan):
    output = run("catmandu", "convert", "OAI", "--url", yunnan.url, "to", "JSON").stdout
    records = json.loads(output)
    assert sorted(record["_id"] for record in records) == identifiers(yunnan)
    assert "便民图纂" in [record["title"][0] for record in records]
