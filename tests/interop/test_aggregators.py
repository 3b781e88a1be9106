"""Scans, articles and citations, against the aggregators' schemas and other people's parsers."""

import csv
import json
import urllib.parse

import bibtexparser
import pytest
import rispy
from harness import CATALOGUES, DATA, OAI, PROJECT, SAMPLES, SHARED
from lxml import etree

UCLA = CATALOGUES / "ucla-han-yu-shan.csv"
CNKI = SHARED / "cases/cnki.csv"
AWKWARD = {
    "id": "a/b c#1",
    "title": "50% {of} a \\ title & more\nER  - ",
    "creator": [{"value": "Smith and Sons"}, {"value": "Doe, Jane"}],
    "language": "en",
    "rights": "CC BY 4.0",
    "date": {"publicationDate": "1995-", "creationDate": "戰國"},
    "otherIdentifier": ["1:[本] 50%", "10.1234/a{b"],
    "journal": {"value": "J", "pageRange": "xii-xiv", "journalVolume": ["1", "2"]},
    "digitalCopy": "https://example.org/本[1]草",
}


@pytest.fixture
def library(repository, tmp_path):
    """Yunnan's records are given a licence, so that Europeana's format offers them too."""
    library = repository()
    settings = library.folder / "tcm-oai.toml"
    settings.write_text(
        settings.read_text().replace('"oai_dc"', '"oai_dc", "mods", "edm", "jpcoar_2.0"')
    )
    (tmp_path / "map.toml").write_text('[constants]\nrights = "公有领域"\n')
    (tmp_path / "awkward.json").write_text(json.dumps(AWKWARD))
    library.run("import", *SAMPLES, UCLA, CNKI, tmp_path / "awkward.json")
    # One row repeats the id of another, and is refused.
    yunnan = CATALOGUES / "yunnan-tcm-university.csv"
    library.run("import", yunnan, "--map", tmp_path / "map.toml", status=1)
    return library.serve()


def payloads(library, prefix):
    pages = (etree.fromstring(page) for page in library.pages("ListRecords", metadataPrefix=prefix))
    return {
        record.findtext(f".//{OAI}identifier").removeprefix("oai:x.org:"): etree.tostring(
            record.find(f"{OAI}metadata")[0], encoding="unicode"
        )
        for page in pages
        for record in page.iter(f"{OAI}record")
    }


def complaints(schema, records):
    schema = etree.XMLSchema(etree.parse(schema, OFFLINE))
    return {
        id: schema.error_log.last_error.message
        for id, xml in records.items()
        if not schema.validate(etree.fromstring(xml))
    }


class LocalXmlSchema(etree.Resolver):
    def resolve(self, url, _, context):
        if url.startswith("http") and url.endswith("/xml.xsd"):
            return self.resolve_filename(str(SHARED / "xsd/xml.xsd"), context)


OFFLINE = etree.XMLParser(no_network=True)
OFFLINE.resolvers.add(LocalXmlSchema())


def test_every_record_is_valid_in_each_format_that_offers_it(library):
    status = json.loads(library.run("status", "--json").stdout)
    edm, jpcoar = payloads(library, "edm"), payloads(library, "jpcoar_2.0")
    assert len(jpcoar) == status["records"]
    assert 500 < len(edm) == status["records"] - status["held_back"][0]["records"]
    assert complaints(SHARED / "xsd/edm/EDM.xsd", edm) == {}
    assert complaints(SHARED / "xsd/jpcoar/jpcoar_scm.xsd", jpcoar) == {}
    assert library.invalid(library.pages("ListRecords", metadataPrefix="mods")) == {}
    for profile in ["tcm", "cadal"]:
        released = PROJECT / f"tests/releases/1/{profile}.xsd"
        assert complaints(released, payloads(library, profile)) == {}

    wrong = {"x": edm["study-1"].replace("<edm:type>TEXT</edm:type>", "")}
    assert complaints(SHARED / "xsd/edm/EDM.xsd", wrong).keys() == {"x"}


def test_uclas_thumbnails_and_manifests_go_out_with_no_map(library):
    with open(UCLA, newline="") as file:
        rows = [row for row in csv.DictReader(file) if row["Thumbnail"]]
    assert len(rows) == 233
    for prefix, thumbnail, manifest in [
        ("mods", 'access="preview">{}<', 'note="iiif-manifest">{}<'),
        ("edm", '<edm:object rdf:resource="{}"', '<dcterms:isReferencedBy rdf:resource="{}"'),
        ("jpcoar_2.0", 'objectType="thumbnail">{}<', 'objectType="iiif">{}<'),
    ]:
        records = payloads(library, prefix)
        for row in rows:
            assert thumbnail.format(row["Thumbnail"]) in records[row["Item ARK"]]
            assert manifest.format(row["IIIF Manifest URL"]) in records[row["Item ARK"]]


def test_other_parsers_read_every_citation_back(library):
    for record in library.records():
        page = "records/" + urllib.parse.quote(record["id"], safe="")
        title = record["title"][0] if record["profile"] == "cadal" else record["title"]
        title = title["value"].replace("\n", " ")
        [ris] = rispy.loads(library.get(page + "?cite=ris").decode().replace("\r\n", "\n"))
        parsed = bibtexparser.parse_string(library.get(page + "?cite=bibtex").decode())
        [bibtex] = parsed.entries
        assert ris["title"] == title and not parsed.failed_blocks
        assert bibtex["title"] == title or set(title) & set("{}\\%&$#_~^")
        assert bibtex.get("year") is None or int(bibtex["year"]) == int(ris["year"])
        if record["id"] == "study-1":
            assert ris["authors"] == ["张某", "李某"] and bibtex["author"] == "{张某} and {李某}"
            assert (ris["secondary_title"], ris["start_page"], ris["end_page"]) == (
                "示例医史杂志",
                "1",
                "5",
            )
            assert (bibtex.entry_type, bibtex["pages"]) == ("article", "1--5")


def test_cnki_and_mods_import_with_no_map(repository):
    library = repository()
    library.run("import", CNKI, DATA / "marc/sru-mods.xml")
    records = {record["title"]["value"]: record for record in library.records()}
    assert records["《伤寒论》版本考"]["journal"] == {
        "value": "某杂志",
        "journalVolume": "38",
        "journalIssue": "01",
        "pageRange": "1-5",
    }
    report = records["'94中国发展报告"]
    assert (report["id"], report["publisher"]["value"]) == ("990002180740203961", "中国统计出版社")
    assert [agent["value"] for agent in report["creator"]] == ["叶震", "李强", "国家统计局"]
    assert len(library.records()) == 13
