"""The archive that `cargo xtask package` writes, unpacked somewhere else."""

import hashlib
import os
import re
import shutil
import subprocess
import sys
import tomllib
from pathlib import Path

import numpy as np
import pytest
from vst3_host import Dashpot, load_plugin, noise

ROOT = Path(__file__).parents[2]
MANIFEST = tomllib.loads((ROOT / "Cargo.toml").read_text())
VERSION = MANIFEST["package"]["version"]


@pytest.fixture(scope="module")
def archive():
    path = Path(os.environ.get("DASHPOT_ARCHIVE", ""))
    if not path.is_file():
        pytest.fail("set DASHPOT_ARCHIVE to the archive in target/dist", pytrace=False)
    return path


@pytest.fixture(scope="module")
def unpacked(archive, tmp_path_factory):
    folder = tmp_path_factory.mktemp("archive") / "Téléchargements et co"
    shutil.unpack_archive(archive, folder)
    (top,) = folder.iterdir()
    assert top.name.startswith(f"dashpot-{VERSION}-")
    return top


def test_the_checksum_is_the_archives(archive):
    digest = hashlib.sha256(archive.read_bytes()).hexdigest()
    assert Path(f"{archive}.sha256").read_text() == f"{digest}  {archive.name}\n"


def test_it_holds_the_programs_and_their_papers_and_nothing_else(unpacked):
    assert {path.name.removesuffix(".exe") for path in unpacked.iterdir()} == {
        *("Dashpot.clap", "Dashpot.vst3", "Dashpot Instrument.vst3"),
        *("VST3 Presets", "dashpot-cli"),
        *("LICENSE", "THIRD-PARTY-NOTICES.txt", "README.md", "docs", "assets"),
    }


def test_the_plugin_and_the_command_line_run(unpacked):
    dry = noise(2, 4800)
    wet = Dashpot(unpacked / "Dashpot.vst3", model="Plate").render(dry)
    np.testing.assert_array_equal(wet, Dashpot(model="Plate").render(dry))
    instrument = load_plugin(unpacked / "Dashpot Instrument.vst3")
    presets = unpacked / "VST3 Presets/Dashpot/Dashpot Instrument"
    instrument.load_preset(str(presets / "Keys - Vibraphone.vstpreset"))
    assert (instrument.is_instrument, instrument.model) == (True, "Bar")
    version = subprocess.check_output([unpacked / "dashpot-cli", "--version"])
    assert VERSION in version.decode()


@pytest.mark.skipif(sys.platform != "linux", reason="it asks Linux's loader")
def test_the_programs_need_only_the_systems_own_libraries(unpacked: Path) -> None:
    cli = unpacked / "dashpot-cli"
    # With no variables there is no PATH, no home folder and so no Rust.
    presets = subprocess.check_output([cli, "presets"], env={}, text=True)
    assert "Gong" in presets.splitlines()
    (vst3,) = unpacked.glob("Dashpot.vst3/Contents/*/Dashpot.so")
    for program in [cli, unpacked / "Dashpot.clap", vst3]:
        listing = subprocess.check_output(["/usr/bin/ldd", program], env={}, text=True)
        places = re.findall(r"=> (\S+)", listing)
        assert places
        assert all(place.startswith(("/lib", "/usr/lib")) for place in places), listing


def test_the_notices_cover_what_is_shipped(unpacked):
    notices = (unpacked / "THIRD-PARTY-NOTICES.txt").read_text(encoding="utf-8")
    listing, *texts = re.split(r"\n=+ \[\d+\] =+\n", notices)
    entries = {entry.split()[0]: entry for entry in listing.split("\n\n")[1:] if entry}

    def terms(entry):
        return "".join(texts[int(n) - 1] for n in re.findall(r" \[(\d+)\]", entry))

    assert set(MANIFEST["dependencies"]) <= set(entries)
    assert "proptest" not in entries
    assert all(terms(entry).strip() for entry in entries.values())
    assert "Mozilla Public License" in terms(entries["symphonia"])
    assert "Permission to use, copy, modify" in terms(entries["nice-plug"])
    for font_terms in ["UBUNTU FONT LICENCE", "SIL OPEN FONT LICENSE", "Bitstream"]:
        assert font_terms in terms(entries["epaint_default_fonts"])
    for font in (ROOT / "assets/fonts").glob("*.?tf"):
        assert font.name in listing
    assert (ROOT / "assets/fonts/OFL.txt").read_text("utf-8").strip() in notices
