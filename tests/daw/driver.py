"""Dashpot in Ardour's own window, used with a mouse and a keyboard.

In a script, which `cargo xtask daw-script FILE` runs:

    with Daw(Path("target/tried")) as daw:
        daw.put_on_track(Path("drums.wav"))
        daw.click("Model", "Plate")
        daw.drag("Resonance", 0, -40)
        daw.enter("Cutoff value", "220")
        daw.automate("Cutoff", 0.3, 0.6, length_s=4)
        daw.screenshot("plate")
        audio = daw.bounce("plate", length_s=4)
"""

import base64
import json
from pathlib import Path
from typing import Any, Literal
from xml.etree import ElementTree

from ardour import Ardour
from desktop import wait_for
from hand import Hand
from vst3_host import Audio, built_bundle

PROJECT = "Song"
# The effect on an audio track or on a MIDI track, or the instrument on its own.
Track = Literal["audio", "midi", "instrument"]


class Daw(Hand):
    """A new project with the editor open."""

    def __init__(self, parent: Path, track: Track = "audio") -> None:
        super().__init__(parent, track == "instrument")
        self.track = track
        self.file = self.home / PROJECT / f"{PROJECT}.ardour"

    def start(self) -> None:
        self.ardour = Ardour(self.home, built_bundle(self.is_instrument))
        self.ardour.run("new.lua", PROJECT, self.track)
        self.open()

    def open(self) -> None:
        """Starts Ardour on the saved project, with the editor open."""
        self._ask_for_editor()
        options = ["--no-announcements", "--no-splash", self.file]
        self.process = self.desktop.start("ardour", *options, **self.ardour.environment)
        wait_for("the project", lambda: self.lua("return Session ~= nil") == "true")
        self.find_editor(": Dashpot")

    def quit(self) -> None:
        """The project must have been saved."""
        main = wait_for("Ardour's main window", lambda: self._titled(" - Ardour"))
        self.desktop.xdotool("windowactivate", "--sync", main.id, "key", "ctrl+q")
        wait_for("Ardour to quit", lambda: self.process.poll() is not None)
        assert self.process.returncode == 0, f"Ardour crashed: see {self.home}"

    def lua(self, source: str) -> str:
        """Runs it in Ardour, with project.lua as `project`, and gives its result."""
        answer = self.home / "answer"
        answer.unlink(missing_ok=True)
        (self.home / "request.part").write_text(source)
        (self.home / "request.part").rename(self.home / "request.lua")

        def has_answered() -> bool:
            assert self.process.poll() is None, f"Ardour ended: see {self.home}"
            return answer.exists()

        wait_for(f"Ardour to run {source!r}", has_answered)
        outcome, _, text = answer.read_text().partition(" ")
        assert outcome == "done", text
        return text

    def put_on_track(self, file: Path) -> None:
        self.lua(f"project.import([[{file.resolve()}]])")

    def feed(self, where: Literal["input", "sidechain", "notes"], file: Path) -> None:
        """Plays the file into the plugin from a second track."""
        self.lua(f"project.feed_{where}([[{file.resolve()}]])")

    def automate(self, name: str, start: float, end: float, length_s: int) -> None:
        """Draws a straight line between two knob positions."""
        line = f"'{name}', {start}, {end}, {length_s}"
        self.lua(f"project.automate(project.dashpot(), {line})")

    def bounce(self, name: str, length_s: int) -> Audio:
        self.lua(f"project.bounce('{name}', {length_s})")
        return self.ardour.bounce(name)

    def save(self) -> dict[str, Any]:
        """Gives the plugin's state as the project's file holds it."""
        self.lua("project.save()")
        chunk = base64.b64decode(ElementTree.parse(self.file).findtext(".//chunk", ""))
        text = chunk[chunk.index(b'{"') :].decode(errors="replace")
        return json.JSONDecoder().raw_decode(text)[0]

    def has_unsaved_changes(self) -> bool:
        return self._titled(f"*{PROJECT} - Ardour") is not None

    def _ask_for_editor(self) -> None:
        """Ardour opens the windows that its project lists."""
        tree = ElementTree.parse(self.file)
        root = tree.getroot()
        (route,) = root.findall(".//Processor[@type='vst3']/..")
        (plugin,) = route.findall("Processor[@type='vst3']")
        for extra in root.findall("Extra"):
            root.remove(extra)
        ui = ElementTree.SubElement(ElementTree.SubElement(root, "Extra"), "UI")
        name = f"P-{route.get('id')}-{plugin.get('id')}"
        shown = {"name": name, "visible": "1", "custom-ui": "1"}
        ElementTree.SubElement(ui, "Window", shown)
        tree.write(self.file, "utf-8")
