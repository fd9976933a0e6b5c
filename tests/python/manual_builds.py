"""The manual's commands that build or test the project.

They take minutes, or start the suite that this is part of, so they are not run. Each is
held to what cargo and xtask say that they take.
"""

import json
import os
import re
import shlex
import subprocess
import tomllib
from functools import cache
from itertools import pairwise
from pathlib import Path
from typing import Any

from manual import ROOT

# Tools that need not be installed, and the file that runs each.
OPTIONAL = {
    "cargo semver-checks": "xtask/src/interface.rs",
    "clap-validator validate": "xtask/src/validator.rs",
}
TARGET_OPTIONS = ["--bench", "--bin", "--example", "--test"]


@cache
def cargo(*words: str) -> str:
    done = subprocess.run(
        ["cargo", *words], cwd=ROOT, capture_output=True, text=True, check=False
    )
    assert done.returncode == 0, done.stderr
    return done.stdout


def package() -> Any:
    metadata = json.loads(cargo("metadata", "--no-deps", "--format-version", "1"))
    return next(it for it in metadata["packages"] if it["name"] == "dashpot")


def check(command: str) -> bool:
    """Gives False if the command is not one of these."""
    if command in OPTIONAL:
        source = (ROOT / OPTIONAL[command]).read_text("utf-8")
        assert f'"{command.split()[1]}' in source, f"xtask does not run {command}"
        return True
    match shlex.split(command.removeprefix("xvfb-run ")):
        case [".ci/run" as script]:
            assert os.access(ROOT / script, os.X_OK)
            subprocess.run(["bash", "-n", ROOT / script], check=True)
        case ["cargo", "xtask", *words]:
            check_task(words)
        case ["cargo", "checked", *words]:
            check_cargo(["test", *words])
            cargo("checked", "--help")
        case ["cargo", *words]:
            check_cargo(words)
        case _:
            return False
    return True


def is_placeholder(word: str) -> bool:
    return re.fullmatch(r"[A-Z]+(…|\.\.\.)?", word) is not None


def check_task(words: list[str]) -> None:
    """The task is in `cargo xtask --help`, and its line there allows each argument."""
    usages = dict(re.findall(r"(?m)^cargo xtask (\S+)(.*)", cargo("xtask", "--help")))
    assert usages
    if words in ([], ["--help"], ["NAME"]):
        return
    task, *arguments = (word.strip("[]") for word in words)
    assert task in usages, f"there is no task {task}"
    usage = re.findall(r"[^][|\s]+", usages[task])
    # The options that take a value, and "" if the task takes one with no option.
    takes_value = re.findall(r"(?:(--[\w-]+) )?\b[A-Z]{2,}", usages[task])
    for before, word in pairwise(["", *arguments]):
        option = before if before.startswith("-") else ""
        is_value = option in takes_value and not word.startswith("-")
        is_any = is_placeholder(word) and any(not it.startswith("-") for it in usage)
        assert word in usage or is_value or is_any, f"{task} does not take {word}"
    assert not arguments or arguments[-1] not in takes_value, "it needs a value"


def check_cargo(words: list[str]) -> None:
    """Cargo parses it, and what it names is in the package."""
    split = words.index("--") if "--" in words else len(words)
    ours, theirs = words[:split], words[split + 1 :]
    cargo(*ours, "--help")

    manifest = tomllib.loads((ROOT / "Cargo.toml").read_text("utf-8"))
    known = manifest["features"]
    features = set() if "--no-default-features" in ours else set(known["default"])
    target, filters, rest = None, [], iter(ours[1:])
    for word in rest:
        if word in TARGET_OPTIONS:
            target = find_target(word[2:], next(rest))
        elif word == "--lib":
            target = find_target("lib", "dashpot")
        elif word == "--features":
            features |= set(next(rest).split(","))
        elif word == "--path":
            assert (ROOT / next(rest)).samefile(ROOT), "that is not the package"
        elif not word.startswith("-"):
            filters.append(word)
    assert features <= set(known), f"not all of {features} are features"
    if not target:
        assert not filters and not theirs, "name a target, so that this can be checked"
        return

    assert features >= set(target.get("required-features", [])), "it needs a feature"
    source = Path(target["src_path"])
    # A filter that matches no test would pass.
    names = {path.stem for path in source.parent.rglob("*")}
    for path in source.parent.rglob("*.rs"):
        names.update(re.findall(r"(?m)^fn (\w+)\(\)", path.read_text("utf-8")))
    assert names >= set(filters), f"{target['name']} has no module or test {filters}"
    if ours[0] == "test":
        assert target["test"], "the suite's own `cargo test` leaves it out"
        assert set(theirs) <= {"--nocapture", "--show-output", "--ignored"}
    else:
        for option in (word for word in theirs if word.startswith("-")):
            assert f'"{option}"' in source.read_text("utf-8"), f"it has no {option}"


def find_target(kind: str, name: str) -> Any:
    for target in package()["targets"]:
        if target["name"] == name and kind in target["kind"]:
            return target
    raise AssertionError(f"there is no {kind} called {name}")
