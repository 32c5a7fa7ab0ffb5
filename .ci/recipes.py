"""Runs the recipes of a page with several builds of the tool, and compares each build's answers with those of the first.

Usage, from the root of the checkout: recipes.py PAGE FIRST OTHER..., where each build is the command that starts it.
"""

import csv
import json
import math
import re
import shlex
import shutil
import subprocess
import sys
import tempfile
from collections.abc import Iterator
from dataclasses import dataclass
from pathlib import Path

RECIPE = re.compile(r"```sh\nacuity ([^`]*)```")

# Narrower vectors sum in another order, so a solver takes other steps. A cost agrees to its tolerance, and a precision to about the root.
TOLERANCE = 2e-3
COST_TOLERANCE = 1e-5

# These tell how the work went, and not what it found.
UNCOMPARED = {"seconds", "iterations"}


@dataclass(frozen=True)
class Outcome:
    status: int
    answer: object
    files: list[str]
    estimates: list[list[object]]


def number_or_text(cell: str) -> object:
    try:
        return float(cell)
    except ValueError:
        return cell


def run(build: str, words: list[str], folder: Path) -> Outcome:
    done = subprocess.run([*shlex.split(build), *words, "--json"], cwd=folder, capture_output=True, check=False)
    if not done.stdout:
        sys.exit(f"{build} printed no answer: {done.stderr.decode(errors='replace')}")
    out = folder / words[words.index("--out") + 1] if "--out" in words else None
    files = sorted(file.name for file in out.iterdir()) if out and out.is_dir() else []
    lines = out.read_text(encoding="utf-8").splitlines() if out and out.is_file() else []
    estimates = [[number_or_text(cell) for cell in row] for row in csv.reader(lines)]
    return Outcome(done.returncode, json.loads(done.stdout), files, estimates)


def differences(place: str, expected: object, found: object) -> Iterator[str]:
    if isinstance(expected, dict) and isinstance(found, dict) and expected.keys() == found.keys():
        for name in expected.keys() - UNCOMPARED:
            yield from differences(f"{place}.{name}", expected[name], found[name])
    elif isinstance(expected, list) and isinstance(found, list) and len(expected) == len(found):
        for index, pair in enumerate(zip(expected, found, strict=True)):
            yield from differences(f"{place}[{index}]", *pair)
    elif not agree(place, expected, found):
        yield f"{place}: {found!r:.200} in place of {expected!r:.200}"


def agree(place: str, expected: object, found: object) -> bool:
    if isinstance(expected, str) and isinstance(found, str):
        # Windows writes paths with backslashes.
        return expected == found.replace("\\", "/")
    if isinstance(expected, int | float) and isinstance(found, int | float):
        return math.isclose(expected, found, rel_tol=COST_TOLERANCE if place.endswith((".cost", ".scale")) else TOLERANCE)
    return expected == found


def main(page: str, first: str, *others: str) -> int:
    recipes = [shlex.split(command.replace("\\\n", " ")) for command in RECIPE.findall(Path(page).read_text(encoding="utf-8"))]
    failures = 0
    with tempfile.TemporaryDirectory() as scratch:
        # A recipe may use what an earlier one wrote, so each build has one folder for all.
        folders = {build: Path(scratch, str(number)) for number, build in enumerate([first, *others])}
        for folder in folders.values():
            shutil.copytree("examples", folder / "examples", ignore=shutil.ignore_patterns("bin", "obj"))
        for words in recipes:
            print("== acuity", shlex.join(words), flush=True)
            expected = run(first, words, folders[first])
            failures += expected.status != 0
            for build in others:
                faults = list(differences("outcome", vars(expected), vars(run(build, words, folders[build]))))
                print(f"{shlex.split(build)[0]}: {'differs' if faults else 'the same'}", *faults, sep="\n  ", flush=True)
                failures += bool(faults)
    print(f"{len(recipes)} recipes on {len(others)} other builds: {failures} failed.")
    return 1 if failures or not recipes else 0


if __name__ == "__main__":
    sys.exit(main(*sys.argv[1:]))
