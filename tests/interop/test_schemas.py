"""Responses against the official schemas and our own."""

import json

import pytest
from harness import OAI, SAMPLES
from lxml import etree

MISTAKES = [
    "",
    "verb=%03%EF%BF%BE",
    "verb=Identify&%22=%3C",
    "verb=ListRecords&metadataPrefix=oai_dc&from=0000-01-01",
    "verb=ListRecords&metadataPrefix=%22",
    "verb=ListRecords&resumptionToken=%22%26",
    "verb=ListRecords&metadataPrefix=none",
    "verb=ListRecords&metadataPrefix=oai_dc&set=none&until=0001-01-01",
    "verb=ListMetadataFormats&identifier=oai:x.org:nanjing",
    *(
        f"verb=GetRecord&metadataPrefix=oai_dc&identifier={identifier}"
        for identifier in ["invalid%22id", "%25", ":", "a://b:c", "a:%5B", "%E6%9C%AC", "a:b%23%23"]
    ),
]


def test_every_kind_of_response_is_valid(repository):
    empty = repository().serve()
    documents = [empty.get(f"oai?verb={verb}") for verb in ["Identify", "ListSets"]]

    library = repository("--page-size", "10")
    library.configure('friends = ["https://friend.example.org/oai"]')
    library.configure('metadata_rights = "https://creativecommons.org/publicdomain/zero/1.0/"')
    library.run("import", *SAMPLES)
    library.run("delete", "nanjing")
    library.serve()
    for verb in ["Identify", "ListMetadataFormats", "ListSets"]:
        documents += library.pages(verb)
    for prefix in ["oai_dc", "tcm"]:
        for verb in ["ListIdentifiers", "ListRecords"]:
            documents += library.pages(verb, metadataPrefix=prefix)
        for identifier in ["oai:x.org:nanjing", "oai:x.org:bencao-gangmu"]:
            documents += library.pages("GetRecord", metadataPrefix=prefix, identifier=identifier)
    documents += [library.get(f"oai?{query}") for query in MISTAKES]

    errors = [etree.fromstring(document).find(f"{OAI}error") for document in documents]
    assert len({error.get("code") for error in errors if error is not None}) == 8
    assert library.invalid(documents, "tcm.xsd") == {}


def variations(record):
    """The record with each element and refinement left out, and with each given twice."""

    def changed(parent, key):
        items = parent[key] if isinstance(parent[key], list) else [parent[key]]
        yield {name: value for name, value in parent.items() if name != key}
        yield {**parent, key: items + items}

    for element, fields in record.items():
        if element in ("id", "profile", "sets"):
            continue
        yield from (each for each in changed(record, element) if "title" in each)
        field = fields[0] if isinstance(fields, list) else fields
        for refinement in field.keys() - {
            "value",
            "lang",
            "scheme",
            "ref",
            "start",
            "end",
            "derived",
        }:
            yield from ({**record, element: each} for each in changed(field, refinement))


@pytest.mark.parametrize(
    ("profile", "fullest"), [("tcm", "bencao-gangmu"), ("cadal", "cadal-0001")]
)
def test_the_strict_schema_agrees_with_the_findings(repository, tmp_path, profile, fullest):
    samples = repository()
    samples.run("import", *SAMPLES)
    records = [record for record in samples.records() if record["profile"] == profile]
    base = next(record for record in records if record["id"] == fullest)
    records += [{**each, "id": f"v{number}"} for number, each in enumerate(variations(base))]
    (tmp_path / "records.json").write_text(json.dumps(records))

    def judge(classes):
        library = repository("--page-size", "1")
        library.configure(f"classes = {classes}")
        report = json.loads(library.run("import", tmp_path / "records.json", "--json").stdout)
        kinds = ("missing-mandatory", "too-many")
        pages = list(library.serve().pages("ListRecords", metadataPrefix=profile))
        assert library.invalid(pages, f"{profile}.xsd") == {}
        failed = {records[index]["id"] for index in library.invalid(pages, f"{profile}-strict.xsd")}
        findings = [each for each in report["findings"] if each["kind"] in kinds]
        # The parts of a scan travel in `relation`, where the frozen schema cannot count them.
        carried = [each for each in findings if each["path"].startswith("digitalCopy.")]
        assert len(carried) == len(base.get("digitalCopy", [{}])[0].keys() - {"value"})
        return failed, [each for each in findings if each not in carried]

    failed, findings = judge(classes="false")
    assert failed == {each["id"] for each in findings}
    # A derived class satisfies the schema, though the cataloguer is still asked for one.
    failed_with_classes, findings = judge(classes="true")
    others = {each["id"] for each in findings if each["path"] != "subject.categorizingWord"}
    assert others <= failed_with_classes <= failed
    assert 10 < len(failed) < len(records) - 10
