"""Writes the manual as web pages, since a librarian's computer opens no Markdown.

Run it from the project's folder, with the folder to write to.
"""

import re
import shutil
import subprocess
import sys
from pathlib import Path

STYLE = """
body { max-width: 50rem; margin: 2rem auto; padding: 0 1rem; font: 1.05rem/1.7 Georgia, serif; }
img { max-width: 100%; border: 1px solid #dcd4c4; }
pre { background: #f8f5ee; padding: 1rem; overflow: auto; }
table { border-collapse: collapse; }
th, td { border-top: 1px solid #dcd4c4; padding: 0.3rem 0.6rem; text-align: left; }
a { color: #9c2f24; }
"""


def with_anchor(heading: re.Match[str]) -> str:
    level, words = heading.groups()
    anchor = re.sub(r"<.*?>|&\w+;|[^\w -]", "", words).lower().replace(" ", "-")
    return f'<h{level} id="{anchor}">{words}</h{level}>'


def link(found: re.Match[str], page: Path, folder: Path) -> str:
    """A link to the source, which a package lacks, becomes plain text."""
    path, anchor, words = found.groups()
    target = page.parent / path
    if not path or target.suffix == ".md" and target.resolve() in map(Path.resolve, pages()):
        return f'<a href="{re.sub(r"[.]md$", ".html", path)}{anchor}">{words}</a>'
    return found[0] if "://" in path or (folder / target).is_file() else words


def pages() -> list[Path]:
    return [*Path().glob("README*.md"), *Path("docs").glob("*.md")]


def write(page: Path, folder: Path) -> None:
    body = subprocess.check_output(["cmark-gfm", "--extension", "table", page], encoding="utf-8")
    body = re.sub(r"<h(\d)>(.*?)</h\1>", with_anchor, body)
    anchors = re.compile(r'<a href="([^"#]*)([^"]*)">(.*?)</a>', re.S)
    body = anchors.sub(lambda found: link(found, page, folder), body)
    language = "zh-Hans" if page.stem.endswith(".zh") else "en"
    (folder / page).with_suffix(".html").write_text(
        f'<!doctype html>\n<html lang="{language}">\n<meta charset="utf-8">\n'
        f"<title>tcm-oai: {page.stem}</title>\n<style>{STYLE}</style>\n{body}",
        encoding="utf-8",
    )


def main(folder: Path) -> None:
    shutil.copytree("docs", folder / "docs", ignore=shutil.ignore_patterns("*.md"))
    for licence in Path().glob("LICENSE-*"):
        shutil.copy(licence, folder)
    for page in pages():
        write(page, folder)


if __name__ == "__main__":
    main(Path(sys.argv[1]))
