"""The files of ../shared/cases, each of which version 0.1 misread, and six real catalogues."""

import json

import pytest
from harness import CATALOGUES, DATA, SHARED

CASES = SHARED / "cases"


def at(record, path):
    """The text at a dotted path, in which a number counts within a list."""
    for step in path.split("."):
        if isinstance(record, list) and not step.isdigit():
            record = record[0]
        record = record[int(step)] if step.isdigit() else record.get(step)
        if record is None:
            return None
    while isinstance(record, list | dict):
        record = record[0] if isinstance(record, list) else record.get("value")
    return record


@pytest.mark.parametrize(
    ("name", "index", "expected"),
    [
        (
            "nested-title.jsonl",
            1,
            {"id": "a1", "title": "本草备要四卷", "creator": "汪昂", "source": None},
        ),
        ("tilde-separator.csv", 0, {"creator": "李時珍", "creator.phoneticName": "Li Shizhen"}),
        ("dspace.csv", 0, {"creator.1": "李建元", "creator.statement": None, "subject.1": "藥物"}),
        (
            "unknown-columns.csv",
            0,
            {
                "id": "A1",
                "storageLocation.collectionNumber": "01100",
                "format.quantity": "10冊",
                "date.creationDate.start": "1596",
            },
        ),
        ("iso-17948-names.csv", 0, {"local": None, "coverage.spatial": "Suzhou"}),
        (
            "korean.csv",
            2,
            {
                "format.edition": "木板本",
                "title.phoneticTitle": None,
                "date.publicationDate.start": "1799",
            },
        ),
        ("korean-euc-kr.csv", 0, {"title": "동의보감"}),
        ("korean-euc-kr.csv", 1, {"title": "鄕藥集成方", "title.phoneticTitle": None}),
        ("japanese-titles.csv", 0, {"title": "女四書", "title.phoneticTitle": "オンナ シショ"}),
        ("east-asian-dates.xlsx", 0, {"id": "b57", "date.publicationDate": "1985-03"}),
        ("east-asian-dates.xlsx", 2, {"id": "b58", "date.publicationDate": "3月1日"}),
        ("east-asian-dates.xlsx", 3, {"id": "b27", "date.publicationDate": "1985-03"}),
        *[
            (
                f"shown-numbers.{ending}",
                0,
                {"id": "007", "date.publicationDate": "1984", "subject.categorizingWord": "371.10"},
            )
            for ending in ["xls", "ods", "xlsx"]
        ],
        ("marc-statement.xml", 0, {"creator.dynasty": "元", "creator.responsibility": "編"}),
        ("marc21.xml", 0, {"creator": None, "format.capacity": "六卷", "title.otherTitle": None}),
        (
            "marc21.xml",
            1,
            {"contributor.responsibility": "translator", "contributor.1.responsibility": "editor"},
        ),
        ("marc21.xml", 12, {"type": "MovingImage"}),
        ("cnmarc.xml", 0, {"date.end": "1911", "publisher": None}),
        ("marc8-jing.mrc", 0, {}),
        ("marc-short-gbk.mrc", 5, {"title": "痈疽瘰疬论"}),
        ("marc-short-gbk.mrc", 9, {"title": "傷寒論"}),
        ("marc-short-gbk.mrc", 11, {"title": "Médecine chinoise"}),
        ("marc-lengths-in-characters.mrc", 1, {"creator": "Lü, Fu"}),
    ],
)
def test_a_case(repository, name, index, expected):
    library = repository()
    library.run("import", CASES / name)
    record = library.records()[index]
    assert {path: at(record, path) for path in expected} == expected
    assert not {"\ufa1c", "\ufa1d"} & set(json.dumps(record, ensure_ascii=False))


def test_stray_quotes_are_a_finding(repository):
    assert "stray-quote" in repository().run("import", CASES / "stray-quotes.csv", "--json").stdout


@pytest.mark.parametrize(
    ("path", "count", "least"),
    [
        # The least share of records with a creator, a year, an edition and a call number.
        (CATALOGUES / "nacsis-books.xlsx", 10000, (0.8, 0.9, 0.05, 0)),
        (CATALOGUES / "ucla-han-yu-shan.csv", 234, (0.9, 0.9, 0, 0)),
        (CATALOGUES / "xian-jiaotong.json", 3449, (0.85, 0.2, 0.8, 1)),
        (CATALOGUES / "wenzhou-sample.jsonl", 150, (0.95, 0.6, 0.1, 0)),
        (CATALOGUES / "cbeta.csv", 5614, (0.7, 0, 0.95, 0)),
        (DATA / "marc/sru-cnmarcxml.xml", 10, (1, 1, 0, 0.9)),
    ],
    ids=lambda value: getattr(value, "name", ""),
)
def test_a_catalogue_needs_no_map(repository, path, count, least):
    library = repository("--formats", "oai_dc")
    library.run("import", path)
    records = library.records()
    assert len(records) == count
    assert len({at(record, "title") for record in records}) > 0.8 * count
    has = [
        lambda record: at(record, "creator"),
        lambda record: '"start"' in json.dumps(record.get("date")),
        lambda record: at(record, "format.edition"),
        lambda record: at(record, "storageLocation.collectionNumber"),
    ]
    shares = [sum(bool(test(record)) for record in records) / count for test in has]
    assert all(share >= bound for share, bound in zip(shares, least, strict=True)), shares
    assert json.loads(library.run("import", path, "--json").stdout)["unchanged"] == count
