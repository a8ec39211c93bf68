"""Writes THIRD-PARTY-NOTICES.txt from Cargo.lock and the crates' own files. With --check, fails if it is stale."""

import json
import re
import subprocess
import sys
import textwrap
from collections.abc import Iterator
from pathlib import Path
from typing import Any

ROOT = Path(__file__).resolve().parent.parent
NOTICES = ROOT / "THIRD-PARTY-NOTICES.txt"

# Those that .github/workflows/release.yml builds for.
TARGETS = [
    "x86_64-unknown-linux-gnu",
    "aarch64-unknown-linux-gnu",
    "x86_64-apple-darwin",
    "aarch64-apple-darwin",
    "x86_64-pc-windows-msvc",
]

# These ask for no more than a notice.
ACCEPTED = {"MIT", "MIT-0", "Apache-2.0", "BSD-2-Clause", "BSD-3-Clause", "BSL-1.0", "ISC", "Unicode-3.0", "Zlib"}

LEGAL_FILE = re.compile(r"licen[cs]e|copying|copyright|notice", re.IGNORECASE)
MIT_FILE = re.compile(r"-mit\b", re.IGNORECASE)
ALTERNATIVE_FILE = re.compile(r"apache|zlib|unlicense|0bsd", re.IGNORECASE)

HEADER = """\
THIRD-PARTY NOTICES

packspec's program and its Python module contain the work below; some of it only on some systems.
Where a library offers the MIT licence among others, it is used under that.

The static Linux programs also contain the GNU C Library, under the GNU Lesser General Public License,
version 2.1 or later: https://www.gnu.org/software/libc/. Building packspec from its source links it
with any other version of that library.

scripts/notices.py writes this file.
"""


def cargo(*arguments: str) -> str:
    command = ["cargo", *arguments, "--quiet", "--locked"]
    return subprocess.run(command, cwd=ROOT, check=True, stdout=subprocess.PIPE, encoding="utf-8").stdout


def linked_packages() -> list[dict[str, Any]]:
    """Macros and build scripts leave none of their own code in the program."""
    targets = [f"--target={target}" for target in TARGETS]
    tree = cargo("tree", "--workspace", "--edges=normal,no-proc-macro", "--prefix=none", *targets)
    linked = {tuple(line.split()[:2]) for line in tree.splitlines()}
    platforms = [f"--filter-platform={target}" for target in TARGETS]
    packages = json.loads(cargo("metadata", "--format-version=1", *platforms))["packages"]
    return [it for it in packages if it["source"] and (it["name"], f"v{it['version']}") in linked]


def is_accepted(expression: str) -> bool:
    return all(ACCEPTED & set(re.split(r"[ /()]+", part)) for part in expression.split(" AND "))


def mit(holder: str) -> str:
    own = (ROOT / "LICENSE").read_text(encoding="utf-8")
    return f"Copyright (c) {holder}\n\n{own[own.index('Permission is') :]}"


def texts(package: dict[str, Any]) -> list[str]:
    name, expression = package["name"], package["license"] or "none"
    if not is_accepted(expression):
        sys.exit(f"{name} has the licence {expression}; do without it, or read that and add it to ACCEPTED")
    folder = Path(package["manifest_path"]).parent
    files = sorted(path for path in folder.iterdir() if path.is_file() and LEGAL_FILE.search(path.name))
    if any(MIT_FILE.search(path.name) for path in files):
        files = [path for path in files if not ALTERNATIVE_FILE.search(path.name)]
    if files:
        return [path.read_text(encoding="utf-8") for path in files]
    if "MIT" not in expression:
        sys.exit(f"{name} has no licence file; add its text to this script")
    return [mit(", ".join(package["authors"]) or f"the authors of {name}")]


def notices() -> Iterator[tuple[str, str]]:
    packages = sorted(linked_packages(), key=lambda it: (it["name"], it["version"]))
    font = next(Path(it["manifest_path"]).parent for it in packages if it["name"] == "dejavu")
    yield "The font DejaVu Sans Condensed", next(font.glob("assets/*/LICENSE")).read_text(encoding="utf-8")
    yield "The Rust standard library", mit("The Rust Project Contributors")
    for package in packages:
        for text in texts(package):
            yield f"{package['name']}-{package['version']}", text


def document() -> str:
    by_words: dict[str, tuple[list[str], str]] = {}
    for owner, text in notices():
        by_words.setdefault(" ".join(text.split()), ([], text))[0].append(owner)
    sections = [HEADER]
    for owners, text in by_words.values():
        heading = textwrap.fill(", ".join(dict.fromkeys(owners)), 100, break_on_hyphens=False)
        body = "\n".join(line.rstrip() for line in text.splitlines()).strip("\n")
        sections.append(f"{'=' * 100}\n{heading}\n\n{body}\n")
    return "\n".join(sections)


def main() -> None:
    if sys.argv[1:] == ["--check"]:
        if NOTICES.read_text(encoding="utf-8") != document():
            sys.exit(f"{NOTICES.name} is stale; run `python3 scripts/notices.py`")
    elif sys.argv[1:]:
        sys.exit(__doc__)
    else:
        NOTICES.write_text(document(), encoding="utf-8", newline="\n")


if __name__ == "__main__":
    main()
