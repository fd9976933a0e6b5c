"""The manual's commands that can be run, in a folder that holds the files they read."""

import json
import os
import re
import shlex
import shutil
import subprocess
import tomllib
from itertools import pairwise
from pathlib import Path
from xml.etree import ElementTree

import numpy as np
from manual import ROOT
from pedalboard.io import AudioFile
from sounds import BELL_HZ, CHORDS, bell, midi_file
from vst3_host import RATE_HZ, Audio, noise

# What a reader would put for the capitals. A key is the word before, and the capitals.
FILLINGS = {
    "render IN": "drums.wav",
    "play SONG": "chords.mid",
    "learn IN": "bell.wav",
    "inspect FILE": "booster.asc",
    "OUT": "out.wav",
    "OUT.toml": "out.toml",
    "SETTINGS": "--set cutoff=A3",
    "PROTOTYPE": "rc --ohms 1k --farads 100n",
    "--csv FILE": "out.csv",
    "--den A,..": "0.001,1",
    "--knob NAME=VALUE": "level=0.25",
    "--method M": "matched",
    "--midi FILE": "chords.mid --set key_track=100",
    "--modes N": "8",
    "--num B,..": "1",
    "--probe NODE": "vout",
    "--rate HZ": "44.1k",
    "--root HZ": "500",
    "--root NOTE": "B4",
    "--sidechain FILE": "kick.wav --set env_source=sidechain --set env_amount=-2",
    "--source NAME": "V1",
    "--stand-in NAME=PART": "2n3904=2n5088",
    "--svg FILE": "out.svg",
    "--tail SECONDS": "500ms",
    "--tempo BPM": "90",
    "--vst3 FOLDER": "for-the-daw",
}


def filled(command: str) -> str:
    words = command.split(" ")
    return " ".join(
        FILLINGS.get(f"{before} {word}", FILLINGS.get(word, word))
        for before, word in pairwise(["", *words])
    )


def make_inputs(folder: Path) -> None:
    hiss = noise(2, RATE_HZ)
    hits = 5 * hiss * np.exp(-40 * (np.arange(RATE_HZ, dtype="f") / RATE_HZ % 0.25))
    sounds = {"drums.wav": hits, "drums.flac": hits, "kick.wav": hits}
    sounds |= {"pad.wav": hiss, "guitar.wav": hiss[:1], "bell.wav": bell()[None]}
    for name, audio in sounds.items():
        with AudioFile(str(folder / name), "w", RATE_HZ, len(audio), 24) as file:
            file.write(audio)
    (folder / "chords.mid").write_bytes(midi_file(CHORDS))
    (folder / "docs/images").mkdir(parents=True)
    shutil.copytree(ROOT / "assets/networks", folder / "assets/networks")
    shutil.copytree(ROOT / "tests/fixtures/schematics", folder, dirs_exist_ok=True)


def read(path: Path) -> Audio:
    with AudioFile(str(path)) as file:
        assert file.samplerate == RATE_HZ
        return file.read(file.frames)


class Folder:
    """It is the reader's home too, and `dashpot-cli` is on their PATH."""

    def __init__(self, path: Path, cli: Path) -> None:
        self.path = path
        self.environment = os.environ | {
            "HOME": str(path),
            "PATH": f"{cli.parent}{os.pathsep}{os.environ['PATH']}",
            "DASHPOT_PRESETS": str(path / "presets"),
        }

    def shell(self, command: str) -> str:
        """Gives what it printed. A warning fails it."""
        done = subprocess.run(
            ["bash", "-c", command],
            cwd=self.path,
            env=self.environment,
            capture_output=True,
            text=True,
            check=False,
        )
        assert (done.returncode, done.stderr) == (0, ""), f"{command}: {done.stderr}"
        return done.stdout

    def files(self) -> set[Path]:
        return set(self.path.rglob("*"))

    def run(self, command: str) -> bool:
        """Runs it and looks at what it made. Gives False if it would not know how."""
        match shlex.split(command):
            case ["dashpot-cli", name] if name != "presets" and name != "response":
                # Prose that names a command.
                assert f"dashpot-cli {name}" in self.shell(f"{command} --help")
            case ["dashpot-cli", *_]:
                self.run_cli(filled(command))
            case ["sha256sum", "-c", _]:
                assert self.shell(command).endswith(": OK\n")
            case ["tar", "-xzf", archive]:
                self.shell(command)
                assert (self.path / archive.removesuffix(".tar.gz")).is_dir()
            case ["mkdir", "-p", *folders]:
                self.shell(command)
                assert all(self.named(folder).is_dir() for folder in folders)
            case ["cp", *_, source, folder]:
                self.shell(command)
                assert (self.named(folder) / Path(source).name).exists()
            case _:
                return False
        return True

    def named(self, word: str) -> Path:
        return self.path / word.removeprefix("~/")

    def run_cli(self, command: str) -> None:
        words, before = shlex.split(command)[1:], self.files()
        printed = self.shell(command)
        options = dict(pairwise(words))
        made = []
        match words:
            case [*_, "--help"]:
                assert "Usage: dashpot-cli" in printed
            case ["render", source, result, *_]:
                made = [self.named(result)]
                assert_is_processed(read(self.named(source)), read(made[0]))
            case ["play", _, result, *_]:
                made = [self.named(result)]
                with AudioFile(str(made[0])) as file:
                    assert file.duration > 2
                    assert 0.1 < np.abs(file.read(file.frames)).max() <= 1
            case ["response", *_]:
                files = {it: options[it] for it in ("--csv", "--svg") if it in options}
                made = [self.named(name) for name in files.values()]
                for option, path in zip(files, made, strict=True):
                    check = assert_is_table if option == "--csv" else assert_is_plot
                    check(path.read_text("utf-8"))
                if not made:
                    assert_is_table(printed)
            case ["learn", _, result, *_]:
                made = [self.named(result)]
                preset = tomllib.loads(made[0].read_text("utf-8"))
                found_hz = np.array([mode[0] for mode in preset["recording"]["modes"]])
                assert all(np.abs(found_hz - hz).min() < 0.1 for hz in BELL_HZ)
            case ["inspect", *_, "--json"]:
                assert json.loads(printed)["operating_point"]
            case ["inspect", *_, "--netlist"]:
                assert "*dashpot version" in printed
            case ["inspect", *_]:
                assert re.search(r"Operating point\n.* V\n", printed)
            case ["design", *_, "--json"]:
                assert json.loads(printed)["b"]
            case ["design", *_]:
                assert "Worst error" in printed
            case ["presets"]:
                count = len(list(ROOT.glob("assets/presets/*/*.toml")))
                assert len(printed.splitlines()) == count
            case ["presets", "--vst3", folder]:
                presets = set(self.named(folder).rglob("*.vstpreset"))
                assert presets and f"Wrote {len(presets)} presets" in printed
                folders = {parent for it in presets for parent in it.parents}
                made = [*presets, *(folders & self.files())]
            case _:
                raise AssertionError(f"nothing here knows what {command} should make")
        assert self.files() - before == set(made)


def assert_is_processed(dry: Audio, wet: Audio) -> None:
    assert wet.shape[1] >= dry.shape[1]
    assert 0.003 < np.abs(wet).max() <= 1
    assert np.abs(wet[:, : dry.shape[1]] - dry).max() > 0.01


def assert_is_table(text: str) -> None:
    table = np.genfromtxt(text.splitlines(), delimiter=",", names=True)
    assert len(table["frequency_hz"]) > 600 and np.ptp(table["left_db"]) > 3


def assert_is_plot(text: str) -> None:
    plot = ElementTree.fromstring(text)
    assert plot.tag.endswith("svg") and "Level" in "".join(plot.itertext())
