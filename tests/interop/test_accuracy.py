"""Accuracy on the third of each statement file that is set aside. `pytest -s` prints the figures.

Nothing of those rows is ever printed, so that no reader can be fitted to them.
"""

import json
import re
from collections import Counter

from harness import DATA, PROJECT, is_set_aside, table

NAME_FINDINGS = {"unsplit-name", "doubtful-name"}
DATE_FINDINGS = {"unread-date", "ambiguous-date", "contradictory-date", "year-past-era"}


def measure(library, tmp_path, name, cases, read, kinds):
    """A case is a row and its right value. Returns the shares that are right, that are silently
    wrong, and that have a finding among the right."""
    rows = [{"id": n, "profile": "tcm", "title": "T", **row} for n, (row, _) in enumerate(cases)]
    (tmp_path / "rows.json").write_text(json.dumps(rows))
    report = json.loads(library.run("import", tmp_path / "rows.json", "--json").stdout)
    in_doubt = {finding["id"] for finding in report["findings"] if finding["kind"] in kinds}
    counts = Counter(
        (read(record) == expected, record["id"] in in_doubt)
        for (_, expected), record in zip(cases, library.records(), strict=True)
    )
    right = counts[True, False] + counts[True, True]
    print(
        f"\n{name}: {len(cases)}; right {right}, {counts[True, True]} of them with a finding;"
        f" wrong with a finding {counts[False, True]}; silently wrong {counts[False, False]}"
    )
    return right / len(cases), counts[False, False] / len(cases), counts[True, True] / right


def agents(record):
    return [
        (agent.get("dynasty", ""), agent.get("value"), "".join(agent.get("responsibility", [])))
        for agent in record.get("creator", [])
    ]


def names(record):
    return {name for _, name, _ in agents(record)}


def years(record):
    date = record.get("date", [{}])[0]
    return {int(date[end][:4]) for end in ("start", "end") if end in date}


def test_names_as_the_editors_of_cbeta_recorded_them(repository, tmp_path):
    cases = [
        ({"creator": row["statement"]}, set(row["names"].split(";")))
        for row in table(DATA / "statements/creators-cbeta.tsv")
        if is_set_aside(row["statement"])
    ]
    right, silent, doubted = measure(repository(), tmp_path, "CBETA", cases, names, NAME_FINDINGS)
    assert right >= 0.935
    assert silent <= 0.02
    assert doubted <= 0.15


def test_names_dynasties_and_roles_of_wenzhou(repository, tmp_path):
    statements = (DATA / "statements/creators-wenzhou.txt").read_text().splitlines()
    cases = []
    for label in table(PROJECT / "tests/interop/wenzhou-labels.tsv"):
        statement = statements[int(label["line"]) - 1]
        assert is_set_aside(statement)
        places = [agent.split("/") for agent in label["agents"].split()]
        expected = [
            tuple(statement[slice(*map(int, part.split("-")))] if part else "" for part in parts)
            for parts in places
        ]
        cases.append(({"creator": statement}, expected))
    measure(repository(), tmp_path, "Wenzhou, whole", cases, agents, NAME_FINDINGS)
    cases = [(row, {name for _, name, _ in expected}) for row, expected in cases]
    right, silent, doubted = measure(repository(), tmp_path, "Wenzhou", cases, names, NAME_FINDINGS)
    assert right >= 0.96
    assert silent <= 0.01
    assert doubted <= 0.15


def test_dates(repository, tmp_path):
    chinese = [
        ({"date": row["without_western_year"]}, {int(row["cataloguer_year"])})
        for row in table(DATA / "statements/dates-chinese.tsv")
        if is_set_aside(row["statement"])
        and row["cataloguer_year"].isdigit()
        and not row["disagrees_with_era_table"]
    ]
    japanese = [
        ({"date": row["statement"], "language": "jpn"}, {int(row["catalogue_year"])})
        for row in table(DATA / "statements/dates-japanese.tsv")
        if is_set_aside(row["statement"])
        and row["catalogue_year"].isdigit()
        and not re.search("[-,至]|年間", row["statement"])
    ]
    for name, cases in [("Chinese dates", chinese), ("Japanese dates", japanese)]:
        right, silent, doubted = measure(repository(), tmp_path, name, cases, years, DATE_FINDINGS)
        assert right >= 0.99
        assert silent <= 0.004
        assert doubted <= 0.15
