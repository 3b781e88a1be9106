"""A real catalogue with no ids, corrected in many places."""

import csv
import json
import random

import pytest
from harness import CATALOGUES

CHANGED = 50


@pytest.mark.parametrize("seed", range(4))
def test_fifty_changed_cells_change_no_id(repository, tmp_path, seed):
    with open(CATALOGUES / "yunnan-tcm-university.csv", newline="") as file:
        header, *rows = csv.reader(file)
    dropped = header.index("唯一编号")
    for row in [header, *rows]:
        del row[dropped]
    library, path, chance = repository(), tmp_path / "shelf.csv", random.Random(seed)

    def load(rows):
        with open(path, "w", newline="") as file:
            csv.writer(file).writerows([header, *rows])
        report = json.loads(library.run("import", path, "--json", "--sync").stdout)
        # Every row has a finding, which names its id.
        ids = {finding["row"] - 2: finding["id"] for finding in report["findings"]}
        return report, [ids[index] for index in range(len(rows))]

    rows = [list(row) for row in dict.fromkeys(map(tuple, rows))]
    _, ids = load(rows)
    changed = chance.sample(range(len(rows)), CHANGED)
    for index in changed[:10]:
        library.run("edit", ids[index], "rights=校正")
    library.run("hide", *(ids[index] for index in changed[5:15]))
    for index in changed:
        row = rows[index]
        column = chance.choice([0, 0, 1, *(place for place, cell in enumerate(row) if cell)])
        at = chance.randrange(len(row[column]) or 1)
        row[column] = row[column][:at] + chance.choice("之乎者也") + row[column][at + 1 :]
    order = chance.sample(range(len(rows)), len(rows))
    report, later = load([rows[index] for index in order])

    assert later == [ids[index] for index in order]
    assert (report["added"], report["deleted"]) == (0, 0)
    records = library.records()
    assert len(records) == len(rows)
    assert sum("校正" in json.dumps(r.get("rights"), ensure_ascii=False) for r in records) == 10
    assert sum(record.get("hidden", False) for record in records) == 10
