"""Real MARC and Dublin Core in, and every format out."""

import io
import json
import warnings

import pymarc
import pytest
from harness import CATALOGUES, DATA, OAI, PROJECT, SAMPLES, run
from lxml import etree

MARC = DATA / "marc"
MAPS = PROJECT / "tests/interop/maps"
DC = "{http://purl.org/dc/elements/1.1/}"
ALL_FORMATS = ("--formats", "oai_dc,tcm,cadal,qdc,mods,marc21")


def records_of(repository, path):
    library = repository()
    library.run("import", path)
    return library.records()


@pytest.mark.parametrize(
    ("one", "other", "count"),
    [
        ("yaz-marc12.marc8.mrc", "yaz-marc12.utf8.mrc", 1),
        ("traject-test_data.utf8.mrc", "traject-test_data.utf8.xml", 30),
    ],
)
def test_a_pair_gives_the_same_records(repository, one, other, count):
    records = records_of(repository, MARC / one)
    assert len(records) == count
    assert records == records_of(repository, MARC / other)


def test_the_princeton_record(repository):
    [record] = records_of(repository, MARC / "princeton-tcm-youke.xml")
    assert record["title"]["value"] == "抱乙子幼科指掌遺藁"
    assert record["creator"][0]["value"] == "葉其蓁"
    assert record["date"][0]["publicationDate"]["start"] == "1743"


def test_the_damaged_cnmarc_record(repository):
    library = repository()
    done = library.run("import", MARC / "openilas-cnmarc-gbk.iso")
    assert "does not match the data from field 200 on" in done.stderr
    [record] = library.records()
    assert record["date"][0]["publicationDate"]["start"] == "2004"


@pytest.mark.parametrize("path", sorted((DATA / "oai").iterdir()), ids=lambda path: path.name)
def test_dublin_core_keeps_every_value(repository, path):
    library = repository()
    library.run("import", path)
    library.serve()
    for source in etree.parse(path).iter(f"{OAI}record"):
        identifier = "oai:x.org:" + source.findtext(f"{OAI}header/{OAI}identifier").strip()
        [page] = library.pages("GetRecord", metadataPrefix="oai_dc", identifier=identifier)
        served = etree.fromstring(page)
        status = source.find(f"{OAI}header").get("status")
        assert served.find(f".//{OAI}header").get("status") == status
        texts = {element.text for element in served.iter(f"{DC}*")}
        for element in source.iter(f"{DC}*"):
            # Control characters are removed, and a language becomes its code.
            text = "".join(c for c in element.text or "" if not "\x7f" <= c <= "\x9f").strip()
            is_code = (
                element.tag == f"{DC}language" and served.find(f".//{element.tag}") is not None
            )
            assert not text or is_code or text.replace("\r\n", "\n") in texts, element.tag


@pytest.fixture
def everything(repository):
    library = repository(*ALL_FORMATS)
    library.run("import", *SAMPLES)
    marcxml = [path for path in MARC.glob("*.xml") if b"datafield" in path.read_bytes()]
    for path in [*(DATA / "oai").iterdir(), *MARC.glob("*.mrc"), *marcxml]:
        library.run("import", path)
    library.run("import", CATALOGUES / "nlc-medical-classics.json")
    library.run("import", CATALOGUES / "yunnan-tcm-university.csv", status=1)
    library.run("import", CATALOGUES / "tcm-ancient-books.tsv", status=1)
    library.run("import", CATALOGUES / "nijl-medical.tsv", "--map", MAPS / "nijl.toml")
    ndl = CATALOGUES / "ndl-japanese-books.csv"
    done = library.run("import", ndl, "--profile", "cadal", "--map", MAPS / "ndl.toml", "--json")
    assert json.loads(done.stdout)["added"] == 2286
    return library.serve()


def test_every_record_is_valid_in_every_format(everything):
    for prefix in ["oai_dc", "tcm", "cadal", "mods", "marc21"]:
        pages = everything.pages("ListRecords", metadataPrefix=prefix)
        assert everything.invalid(pages, "tcm.xsd", "cadal.xsd") == {}, prefix
    pages = everything.pages("ListRecords", metadataPrefix="qdc")
    assert everything.invalid(pages, "qdc.xsd", official="all-qdc.xsd") == {}


def test_other_programs_read_our_marc(everything, tmp_path, caplog):
    count = len(everything.records())
    everything.run("export", "-o", tmp_path / "all.mrc")
    dump = run("yaz-marcdump", "-n", tmp_path / "all.mrc")
    assert dump.stdout + dump.stderr == ""

    with warnings.catch_warnings(action="error"), open(tmp_path / "all.mrc", "rb") as file:
        records = list(pymarc.MARCReader(file, to_unicode=True, utf8_handling="strict"))
        pages = everything.pages("ListRecords", metadataPrefix="marc21")
        served = [pymarc.parse_xml_to_array(io.BytesIO(page), strict=True) for page in pages]
    assert not caplog.records
    assert len(records) == sum(map(len, served)) == count
    for record in records:
        assert len(record["008"].data) == 40
        assert len(record.get_fields("245")) == 1
        for field in record.get_fields():
            if field.tag != "880" and not field.control_field and field.get("6"):
                assert len(record.get_linked_fields(field)) == 1
