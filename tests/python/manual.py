"""Finds the commands in README.md and docs/*.md."""

import re
from collections.abc import Iterator
from pathlib import Path
from typing import NamedTuple

ROOT = Path(__file__).resolve().parents[2]
PAGES = [ROOT / "README.md", *sorted(ROOT.glob("docs/*.md"))]

FENCE = re.compile(r"(?ms)^ *```(\w*)\n(.*?)^ *```$")
# Rustdoc runs the first, the second is a file, and the third is a picture.
LISTINGS = ["rust", "toml", "diagram"]
# A program and an argument that is no operator, or else a script by its path.
COMMAND = re.compile(r"([A-Z_]+=\S* )*[a-z.][\w./-]* (?![=+*/·-] )\S.*|\.\w*/[\w/-]+")
# How the inline code starts that has the form of a command and is none.
LOOKALIKES = (
    # Debian's packages
    *("pkg-config libasound2-dev", "ardour xvfb", "gcc-", "wine wine64", "rustc-web "),
    "qtractor jackd2",
    # a netlist's functions, and its `*dashpot` lines
    *("abs sqrt", "version 1", "note TEXT", "wire X Y", "flag X Y", "place PART"),
    # a typed value, and Rust
    *("high pass", "pub static"),
)
# Options in brackets, or a choice in parentheses.
GROUP = re.compile(r" \[([^]]*)\]| \(([^)]*)\)")


class Example(NamedTuple):
    """Commands that a reader would run one after another, in one folder."""

    page: str
    commands: tuple[str, ...]
    shows_output: bool = False


def examples(page: str, text: str) -> Iterator[Example]:
    for language, block in FENCE.findall(text):
        if language == "sh":
            yield Example(page, commands(block))
        elif language == "console":
            typed = "\n".join(re.findall(r"(?m)^\$ (.*)", block))
            yield Example(page, commands(typed), shows_output=True)
        elif language == "text":
            for synopsis in re.sub(r"\n +", " ", block).splitlines():
                yield from (Example(page, (form,)) for form in forms(synopsis))
        else:
            assert language in LISTINGS, f"{page}: what is a block of {language!r}?"
    prose = FENCE.sub("", text)
    assert not re.search(r"```|~~~|\n\n    \S", prose), f"{page}: a block is not fenced"
    for span in re.findall(r"`([^`]+)`", prose):
        span = " ".join(span.replace("\\|", "|").split())
        if COMMAND.fullmatch(span) and not span.startswith(LOOKALIKES):
            yield Example(page, commands(span))


def commands(script: str) -> tuple[str, ...]:
    bare = re.sub(r"(?m)(^| )#.*", "", script.replace("\\\n", ""))
    return tuple(filter(None, map(str.strip, re.split(r"\n|&&", bare))))


def forms(synopsis: str) -> list[str]:
    """Its shortest form, and one more for each option or choice in it."""

    def choices(group: re.Match[str]) -> list[str]:
        if group[2]:
            return group[2].split(" | ")
        if values := re.fullmatch(r"(\S+) (\w+(?:\|\w+)+)", group[1]):
            return ["", *(f"{values[1]} {value}" for value in values[2].split("|"))]
        return ["", *group[1].split(" | ")]

    def form(start: int, choice: str) -> str:
        def chosen(group: re.Match[str]) -> str:
            return (
                f" {choice if group.start() == start else choices(group)[0]}".rstrip()
            )

        return GROUP.sub(chosen, synopsis)

    groups = GROUP.finditer(synopsis)
    others = [form(it.start(), choice) for it in groups for choice in choices(it)[1:]]
    return [form(-1, ""), *others]


def all_examples() -> list[Example]:
    """Each one once, under the first page that has it."""
    found: dict[tuple[str, ...], Example] = {}
    for page in PAGES:
        for example in examples(page.name, page.read_text("utf-8")):
            found.setdefault(example.commands, example)
    return list(found.values())
