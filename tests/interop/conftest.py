"""Fixtures for the checks against other people's tools and data, on the release binary."""

import pytest
from harness import Repository


@pytest.fixture
def repository(tmp_path):
    """Makes repositories, and stops their servers when the test ends."""
    made = []

    def make(*options):
        made.append(Repository(tmp_path / f"repository-{len(made)}", *options))
        return made[-1]

    yield make
    for each in made:
        each.stop()
