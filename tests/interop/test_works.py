"""The grouping into works, on real copies. `pytest -s` prints the figures.

A third of NIJL's works is set aside, and nothing of those is ever printed.
"""

import csv
import json
from collections import Counter

from harness import DATA, is_set_aside, table


def works(library):
    return [json.loads(line) for line in library.run("works", "--json").stdout.splitlines()]


def pairs(groups):
    return sum(count * (count - 1) // 2 for count in Counter(groups).values())


def score(library, path, copies):
    """Precision and recall of the pairs, against NIJL's own work ids."""
    with open(path, "w", newline="") as file:
        rows = csv.writer(file)
        rows.writerow(["id", "title", "otherTitle", "coverTitle", "creator", "language"])
        for number, copy in enumerate(copies):
            titles = [copy["other_recorded_titles"], copy["label_title"]]
            title = copy["recorded_title"] or copy["label_title"] or "?"
            rows.writerow([number, title, *titles, copy["recorded_authors"], "jpn"])
    library.run("import", path)
    found = [
        (work["id"], copies[int(number)]["work_id"])
        for work in works(library)
        for number in work["records"]
    ]
    assert len(found) == len(copies)
    ours, theirs = zip(*found, strict=True)
    return pairs(found) / pairs(ours), pairs(found) / pairs(theirs)


def test_copies_of_the_works_that_are_set_aside(repository, tmp_path):
    copies = [row for row in table(DATA / "works/nijl-copies.tsv") if is_set_aside(row["work_id"])]
    precision, recall = score(repository(), tmp_path / "copies.csv", copies)
    print(f"\nNIJL: {len(copies)} copies; precision {precision:.3f}, recall {recall:.3f}")
    assert precision >= 0.95
    assert recall >= 0.80


def test_most_records_of_two_libraries_gain_a_class(repository):
    library = repository()
    library.run("import", DATA / "catalogues/yunnan-tcm-university.csv", status=1)
    library.run("import", DATA / "catalogues/nlc-medical-classics.json")
    found = works(library)
    records = sum(len(work["records"]) for work in found)
    classed = sum(len(work["records"]) for work in found if work["class"])
    print(f"\nYunnan and NLC: {classed} of {records} records have a class")
    assert classed >= 0.6 * records
    # Both libraries hold these, under titles and names that are written differently.
    sizes = {work["title"]: len(work["records"]) for work in found}
    assert min(sizes[title] for title in ["诸病源候论", "类证活人书", "类经图翼"]) >= 2
