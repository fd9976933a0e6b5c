"""examples/editor_twin.rs, which knows the product's lists and where controls are."""

import json
import os
import subprocess
import tempfile
from typing import Any, NamedTuple

import numpy as np
from desktop import Pixels


class Control(NamedTuple):
    name: str
    left: int
    top: int
    right: int
    bottom: int

    def centre(self) -> tuple[int, int]:
        return (self.left + self.right) // 2, (self.top + self.bottom) // 2

    def area(self) -> tuple[slice, slice]:
        """Its rows and columns in a picture."""
        return slice(self.top, self.bottom), slice(self.left, self.right)


class Twin:
    def __init__(self, is_instrument: bool = False) -> None:
        self.process = subprocess.Popen(
            [os.environ["DASHPOT_TWIN"], "instrument" if is_instrument else "effect"],
            stdin=subprocess.PIPE,
            stdout=subprocess.PIPE,
            text=True,
        )
        self.product: dict[str, Any] = self.answer()
        self.controls: list[Control] = []
        self.do("look")

    def answer(self) -> Any:
        assert self.process.stdout
        line = self.process.stdout.readline()
        assert line, "the editor's twin has ended"
        return json.loads(line)

    def do(self, *action: object) -> None:
        print(json.dumps(action), file=self.process.stdin, flush=True)
        self.controls = [Control(name, *edges) for name, edges in self.answer()]

    def pixels(self) -> Pixels:
        width, height = self.product["size"]
        with tempfile.NamedTemporaryFile() as file:
            self.do("paint", file.name)
            return np.fromfile(file.name, np.uint8).reshape(height, width, 3)

    def settings(self) -> Any:
        """What each control shows, by its id."""
        with tempfile.NamedTemporaryFile() as file:
            self.do("settings", file.name)
            return json.load(file)

    def find(self, name: str) -> Control:
        """The topmost control of this name."""
        named = [control for control in self.controls if control.name == name]
        assert named, f"no {name!r} among {[c.name for c in self.controls]}"
        return named[-1]

    def close(self) -> None:
        self.process.communicate()
