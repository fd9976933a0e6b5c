"""Dashpot's editor in any DAW's window, used with a mouse and a keyboard."""

import tempfile
from collections.abc import Callable, Iterator
from contextlib import ExitStack, contextmanager
from itertools import chain
from pathlib import Path
from typing import Self

import numpy as np
from desktop import Desktop, Pixels, Window, wait_for
from numpy.typing import NDArray
from twin import Control, Twin

# Of 255. The twin and OpenGL shade edges differently, but by less than this.
PLAIN_CHANGE = 40


class Hand:
    """Controls go by the names that a screen reader would say.

    All files go to a new folder in `parent`, which is the DAW's home folder.
    """

    desktop: Desktop
    # The DAW's window round the editor, and the editor's own.
    frame: Window
    editor: Window

    def __init__(self, parent: Path, is_instrument: bool = False) -> None:
        self.is_instrument = is_instrument
        parent.mkdir(parents=True, exist_ok=True)
        self.home = Path(tempfile.mkdtemp(prefix="home-", dir=parent)).resolve()

    def __enter__(self) -> Self:
        self.cleanup = ExitStack()
        try:
            self.twin = Twin(self.is_instrument)
            self.cleanup.callback(self.twin.close)
            self.desktop = Desktop(self.home, self.cleanup)
            self.start()
        except BaseException:
            self.__exit__()
            raise
        return self

    def __exit__(self, *_: object) -> None:
        with self.cleanup:
            if hasattr(self, "desktop"):
                self.screenshot("last")

    def start(self) -> None:
        """Starts the DAW on a new project, with the editor open."""
        raise NotImplementedError

    def find_editor(self, title: str) -> None:
        """Waits for it to be drawn in the DAW's window that has this in its title."""
        self.twin.do("reopen")
        self.frame = wait_for("its window", lambda: self._titled(title))
        self.editor = wait_for("the editor", self._drawn_editor)
        self.desktop.xdotool("windowactivate", "--sync", self.frame.id)

    def screenshot(self, name: str) -> Path:
        self.desktop.screenshot(self.home / f"{name}.png")
        return self.home / f"{name}.png"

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
        self.stroke(*self.twin.find(name).centre(), right, down)

    def stroke(self, x: int, y: int, right: int, down: int) -> None:
        """A drag from any place in the editor."""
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


def distance(a: Pixels, b: Pixels) -> NDArray[np.int_]:
    return np.abs(a.astype(int) - b).max(axis=-1)
