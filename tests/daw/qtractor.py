"""The CLAP in Qtractor's own window, with a steady tone playing through its track."""

import base64
import json
import os
import shutil
import signal
import subprocess
import zlib
from pathlib import Path
from typing import Any
from xml.etree import ElementTree
from xml.sax.saxutils import escape

import numpy as np
from desktop import PATIENCE_S, end, wait_for
from hand import Hand
from scipy.io import wavfile
from vst3_host import RATE_HZ, built_bundle

HERE = Path(__file__).resolve().parent
# jack_simple_client plays a sine from a table of this length.
TONE_SAMPLES = 200
TONE_HZ = RATE_HZ / TONE_SAMPLES
TONE_PORT = "tone:output1"
# Where the first track's first plugin is listed in the mixer's window.
PLUGIN_IN_MIXER = (205, 47)

SESSION = """<!DOCTYPE qtractorSession>
<session name="Song">
  <properties><directory>{home}</directory><sample-rate>{rate_hz}</sample-rate></properties>
  <devices>
    <audio-engine>
      <audio-bus name="Master" mode="duplex"><channels>2</channels></audio-bus>
    </audio-engine>
    <midi-engine><midi-bus name="Master" mode="duplex"/></midi-engine>
  </devices>
  <tracks><track name="Track" type="audio">
    <properties><input-bus>Master</input-bus><output-bus>Master</output-bus></properties>
    <state><monitor>1</monitor></state>
    <plugins><plugin type="CLAP">
      <filename>{clap}</filename><index>0</index><activated>1</activated>
    </plugin></plugins>
  </track></tracks>
</session>
"""


def built_clap() -> Path:
    return built_bundle().with_suffix(".clap")


def scan(home: Path) -> list[list[str]]:
    """The fields that Qtractor's scanner gives for each plugin in the CLAP."""
    prefix = Path(shutil.which("qtractor") or "").resolve().parents[1]
    (scanner,) = prefix.glob("lib/**/qtractor/qtractor_plugin_scan")
    listing = subprocess.run(
        [scanner],
        input=f"CLAP:{built_clap()}\n",
        env={"HOME": str(home)},
        stdout=subprocess.PIPE,
        text=True,
        timeout=PATIENCE_S,
        check=True,
    ).stdout
    return [line.split("|") for line in listing.splitlines() if line.startswith("CLAP")]


class Qtractor(Hand):
    """A new project with the editor open, on a JACK server of its own."""

    def start(self) -> None:
        server = f"dashpot-{os.getpid()}"
        self.desktop.environment |= {
            "JACK_DEFAULT_SERVER": server,
            "JACK_NO_AUDIO_RESERVATION": "1",
            "JACK_NO_START_SERVER": "1",
        }
        # A synchronous server waits for a late client, and drops no sound.
        options = f"-r -S -t 10000 -d dummy -r {RATE_HZ} -p 2048".split()
        self.desktop.start("jackd", "-n", server, *options)
        self._wait_for_port("system:capture_1")
        self.desktop.start("jack_simple_client", "tone")
        self._wait_for_port(TONE_PORT)

        self.sequencer = self.home / "no_sequencer.so"
        source = HERE / "no_sequencer.c"
        self.desktop.run("cc", "-shared", "-fPIC", "-o", self.sequencer, source)
        self.file = self.home / "Song.qtr"
        home, clap = escape(str(self.home)), escape(str(built_clap()))
        self.file.write_text(SESSION.format(home=home, clap=clap, rate_hz=RATE_HZ))
        self.open()
        self.open_editor()

    def open(self) -> None:
        """Starts Qtractor on the saved project, and plays the tone into it."""
        preload = str(self.sequencer)
        self.process = self.desktop.start("qtractor", self.file, LD_PRELOAD=preload)
        self.main = wait_for("the project", lambda: self._titled("Song"))
        self._wait_for_port("Qtractor:Master/out_1")
        # A saved project brings the connection back, and a second one is refused.
        connect = ["jack_connect", TONE_PORT, "Qtractor:Master/in_1"]
        listing = ["jack_lsp", "-c", "Qtractor:Master/in_1"]

        def is_connected() -> bool:
            self.desktop.run(*connect, check=False)
            return TONE_PORT in self.desktop.run(*listing)

        wait_for("the tone's connection", is_connected)

    def open_editor(self) -> None:
        self.desktop.xdotool("windowactivate", "--sync", self.main.id, "key", "F9")
        mixer = wait_for("the mixer", lambda: self._titled("Mixer"))
        self.desktop.xdotool("windowactivate", "--sync", mixer.id)
        place = ["mousemove", "--window", mixer.id, *PLUGIN_IN_MIXER]
        self.desktop.xdotool(*place, "click", "--repeat", 2, "--delay", 60, 1)
        self.find_editor("Dashpot - Track")

    def quit(self) -> None:
        end(self.process)
        wait_for("its ports to go", lambda: "Qtractor" not in self._ports())

    def response(self) -> complex:
        """What the track does to the tone, over one second."""
        path = self.home / "take.wav"
        ports = [TONE_PORT, "Qtractor:Master/out_1"]
        self.desktop.run("jack_rec", "-f", path, "-d", 1, "-b", 32, *ports)
        take = wavfile.read(path)[1][RATE_HZ // 2 :]
        turns = np.arange(len(take)) / TONE_SAMPLES
        dry, wet = np.hanning(len(take)) * np.exp(-2j * np.pi * turns) @ take
        return complex(wet / dry)

    def save(self) -> dict[str, Any]:
        """Gives the plugin's state as the project's file holds it."""
        before = self.file.stat().st_mtime_ns
        self.process.send_signal(signal.SIGUSR1)

        def saved() -> str | None:
            is_new = self.file.exists() and self.file.stat().st_mtime_ns != before
            text = self.file.read_text() if is_new else ""
            return text if text.rstrip().endswith("</session>") else None

        session = ElementTree.fromstring(wait_for("the project's file", saved))
        packed = base64.b64decode(session.findtext(".//config[@key='state']", ""))
        # Qt puts a length before what it compresses, and so does our state.
        return json.loads(zlib.decompress(packed[4:])[8:])

    def _ports(self) -> str:
        return self.desktop.run("sh", "-c", "jack_lsp 2>/dev/null", check=False)

    def _wait_for_port(self, port: str) -> None:
        wait_for(f"the port {port}", lambda: port in self._ports())
