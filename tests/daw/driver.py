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
import tempfile
from collections.abc import Callable, Iterator
from contextlib import ExitStack, contextmanager
from itertools import chain
from pathlib import Path
from typing import Any, Literal, Self
from xml.etree import ElementTree

import numpy as np
from ardour import Ardour
from desktop import Desktop, Pixels, Window, wait_for
from numpy.typing import NDArray
from twin import Control, Twin
from vst3_host import Audio, built_bundle

PROJECT = "Song"
# Of 255. The twin and OpenGL shade edges differently, but by less than this.
PLAIN_CHANGE = 40


class Daw:
    """A new project with the editor open. All files go to a new folder in `parent`."""

    def __init__(self, parent: Path, track: Literal["audio", "midi"] = "audio") -> None:
        self.track = track
        parent.mkdir(parents=True, exist_ok=True)
        self.home = Path(tempfile.mkdtemp(prefix="home-", dir=parent)).resolve()
        self.file = self.home / PROJECT / f"{PROJECT}.ardour"

    def __enter__(self) -> Self:
        self.cleanup = ExitStack()
        try:
            self.twin = Twin()
            self.cleanup.callback(self.twin.close)
            self.ardour = Ardour(self.home, built_bundle())
            self.ardour.run("new.lua", PROJECT, self.track)
            self.desktop = Desktop(self.home, self.cleanup)
            self.open()
        except BaseException:
            self.__exit__()
            raise
        return self

    def __exit__(self, *_: object) -> None:
        with self.cleanup:
            if hasattr(self, "desktop"):
                self.screenshot("last")

    # Ardour

    def open(self) -> None:
        """Starts Ardour on the saved project, with the editor open."""
        self._ask_for_editor()
        options = ["--no-announcements", "--no-splash", self.file]
        self.process = self.desktop.start("ardour", *options, **self.ardour.environment)
        self.twin.do("reopen")
        wait_for("the project", lambda: self.lua("return Session ~= nil") == "true")
        self.frame = wait_for("its window", lambda: self._titled(": Dashpot"))
        self.editor = wait_for("the editor", self._drawn_editor)
        self.desktop.xdotool("windowactivate", "--sync", self.frame.id)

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

    def screenshot(self, name: str) -> Path:
        self.desktop.screenshot(self.home / f"{name}.png")
        return self.home / f"{name}.png"

    # The editor. Controls go by the names that a screen reader would say.

    def click(self, *names: str) -> None:
        for name in names:
            x, y = self.twin.find(name).centre()
            with self._mirrored("click", x, y):
                self.desktop.xdotool(*self._move(x, y), "click", 1)

    def choose(self, knob: str, item: str) -> None:
        """From the menu that a right click opens."""
        x, y = self.twin.find(knob).centre()
        with self._mirrored("right-click", x, y):
            self.desktop.xdotool(*self._move(x, y), "click", 3)
        self.click(item)

    def drop(self, name: str, onto: str) -> None:
        (x, y), (to_x, to_y) = (self.twin.find(it).centre() for it in (name, onto))
        self.drag(name, to_x - x, to_y - y)

    def drag(self, name: str, right: int, down: int) -> None:
        x, y = self.twin.find(name).centre()
        way = [self._move(x + right * n // 5, y + down * n // 5) for n in range(6)]
        with self._mirrored("drag", x, y, right, down):
            self.desktop.xdotool(*way[0], "mousedown", 1, *chain(*way), "mouseup", 1)

    def type(self, text: str) -> None:
        def has_keyboard() -> bool:
            focus = int(self.desktop.xdotool("getwindowfocus", "-f"))
            return any(
                focus == int(w.id, 16) for w in self.desktop.windows(self.editor)
            )

        wait_for("the editor to have the keyboard", has_keyboard, 20)
        with self._mirrored("type", text):
            self.desktop.xdotool("type", "--", text)

    def press(self, key: str, control: bool = False) -> None:
        """`key` is Return, Escape, Down, Space or a letter."""
        symbol = key if key in ("Return", "Escape", "Down") else key.lower()
        with self._mirrored("press", key, control):
            self.desktop.xdotool("key", f"ctrl+{symbol}" if control else symbol)

    def enter(self, name: str, text: str) -> None:
        """Clicks a value or an empty field, types, and presses Return."""
        self.click(name)
        self.type(text)
        self.press("Return")

    @contextmanager
    def _mirrored(self, *action: object) -> Iterator[None]:
        """Does the same in the twin. If that opens or closes something, this waits
        until the screen shows it too, so that the next click cannot come too soon."""
        before, controls = self.desktop.pixels(self.editor), set(self.twin.controls)
        yield
        self.twin.do(*action)
        if changed := controls ^ set(self.twin.controls):
            is_shown = self._progress(before, changed)
            wait_for(f"the editor to show {action}", is_shown)

    def _progress(self, before: Pixels, controls: set[Control]) -> Callable[[], bool]:
        """A test of whether these controls look more like the twin's than as before."""
        after, inside = self.twin.pixels(), np.zeros(before.shape[:2], bool)
        for control in controls:
            inside[control.area()] = True
        telling = inside & (distance(before, after) > PLAIN_CHANGE)
        old, new = before[telling], after[telling]

        def is_shown() -> bool:
            now = self.desktop.pixels(self.editor)[telling]
            nearer = int(np.sum(distance(now, new) < distance(now, old)))
            return nearer >= 0.6 * len(now)

        return is_shown

    def _move(self, x: int, y: int) -> list[object]:
        return ["mousemove", self.editor.left + x, self.editor.top + y]

    def _titled(self, words: str) -> Window | None:
        return next((w for w in self.desktop.windows() if words in w.title), None)

    def _drawn_editor(self) -> Window | None:
        """The window inside Ardour's frame, once most of its controls have ink."""
        for window in self.desktop.windows(self.frame):
            if [window.width, window.height] == self.twin.product["size"]:
                green = self.desktop.pixels(window)[..., 1]
                parts = [green[control.area()] for control in self.twin.controls]
                drawn = sum(part.size and part.min() < part.max() for part in parts)
                return window if drawn > 0.9 * len(parts) else None
        return None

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


def distance(a: Pixels, b: Pixels) -> NDArray[np.int_]:
    return np.abs(a.astype(int) - b).max(axis=-1)
