"""The date and name readers against the real statements that they are developed on."""

import json
import re

from harness import DATA, PROJECT, is_set_aside, table


def imported(repository, tmp_path, rows):
    rows = [{"id": number, "title": "T", **row} for number, row in enumerate(rows)]
    (tmp_path / "rows.json").write_text(json.dumps(rows))
    library = repository("--formats", "oai_dc")
    library.run("import", tmp_path / "rows.json")
    return library.records()


def check_years(name, cases, records):
    """A case is a statement and the catalogue's year. A span around that year counts as open."""
    right, wrong, left_open = 0, [], []
    for (statement, year), record in zip(cases, records, strict=True):
        date = record["date"][0]
        years = [int(date[end][:4]) for end in ("start", "end") if end in date]
        if years == [year, year]:
            right += 1
        elif years and not years[0] <= year <= years[1]:
            wrong.append((statement, year, years))
        else:
            left_open.append((statement, year, years))
    print(f"\n{name}: {right} of {len(cases)} right, wrong: {wrong}, open: {left_open}")
    assert right >= 0.99 * len(cases)
    assert len(wrong) < 0.003 * len(cases)


def test_chinese_dates(repository, tmp_path):
    cases = [
        (row["without_western_year"], int(row["cataloguer_year"]))
        for row in table(DATA / "statements/dates-chinese.tsv")
        if row["cataloguer_year"].isdigit()
        and not row["disagrees_with_era_table"]
        and not is_set_aside(row["statement"])
    ]
    rows = [{"date": statement} for statement, _ in cases]
    check_years("Chinese", cases, imported(repository, tmp_path, rows))


def test_japanese_dates(repository, tmp_path):
    cases = [
        (row["statement"], int(row["catalogue_year"]))
        for row in table(DATA / "statements/dates-japanese.tsv")
        if row["catalogue_year"].isdigit()
        and not re.search("[-,至]|年間", row["statement"])
        and not is_set_aside(row["statement"])
    ]
    rows = [{"date": statement, "language": "jpn"} for statement, _ in cases]
    check_years("Japanese", cases, imported(repository, tmp_path, rows))


def test_flagged_dates_keep_the_cataloguers_year_and_are_reported(repository, tmp_path):
    cases = table(DATA / "statements/dates-chinese.tsv")
    cases = [row for row in cases if row["disagrees_with_era_table"]]
    records = imported(repository, tmp_path, [{"date": row["statement"]} for row in cases])
    for row, record in zip(cases, records, strict=True):
        assert int(record["date"][0]["start"]) == int(row["cataloguer_year"][:4]), row
    report = json.loads(repository().run("import", tmp_path / "rows.json", "--json").stdout)
    reported = {each["id"] for each in report["findings"] if each["kind"] == "contradictory-date"}
    silent = [row["statement"] for n, row in enumerate(cases) if str(n) not in reported]
    print(f"\nFlagged: {len(reported)} of {len(cases)} reported, silent: {silent}")
    assert len(reported) >= 0.95 * len(cases)


def test_creators(repository, tmp_path):
    statements = (DATA / "statements/creators.txt").read_text().splitlines()
    labels = table(PROJECT / "tests/interop/creator-labels.tsv")
    rows = [{"creator": statements[int(label["line"]) - 1]} for label in labels]
    wrong = []
    for label, row, record in zip(labels, rows, imported(repository, tmp_path, rows), strict=True):
        agents = record.get("creator", [])
        found = [
            (agent.get("dynasty", ""), agent["value"], "".join(agent.get("responsibility", [])))
            for agent in agents
        ]
        lengths = " ".join("-".join(str(len(part)) for part in parts) for parts in found)
        if lengths != label["agents"]:
            wrong.append((row["creator"], found))
        if agents:
            first = row["creator"].split("@@@")[0].strip()
            assert agents[0].get("statement", agents[0]["value"]) == first
    print(f"\nCreators: {len(labels) - len(wrong)} of {len(labels)} right, wrong: {wrong}")
    assert len(wrong) <= 0.03 * len(labels)


def test_the_era_table_agrees_with_its_sources():
    """An era's first year stands in two of the three source tables, under one of its names.

    Only one table has the kings of Korea, and only one the eras of Vietnam.
    """
    sources = [set(), set(), set()]
    for row in table(DATA / "eras/dila-eras.derived.tsv"):
        names = row["era_names"] + "|" + row["ruler"]
        sources[0] |= {(name, int(row["year_one"])) for name in names.split("|")}
    for row in table(DATA / "eras/manakai-eras.derived.tsv"):
        names = [row["name"], row["name_tw"], row["name_ja"], *row["names"].split("|")]
        sources[1] |= {(name, int(row["offset"]) + 1) for name in names if row["offset"]}
    for row in table(DATA / "eras/sanmiao-era_table.csv", ","):
        if row["era_start_year"]:
            sources[2].add((row["era_name"], int(float(row["era_start_year"]))))
    support, well_founded = [[], [], [], []], 0
    for line in (PROJECT / "data/eras.tsv").read_text().splitlines():
        if not line.startswith("#"):
            dynasty, year, _, names, *kind = line.split("\t")
            keys = {(name, int(year)) for name in names.split("|")}
            count = sum(bool(keys & source) for source in sources)
            support[count].append(names)
            well_founded += count >= (1 if kind or dynasty.startswith("vietnam") else 2)
    print(f"\nEras in 0 to 3 sources: {[len(names) for names in support]}", support[0])
    assert well_founded >= 0.97 * sum(map(len, support))
