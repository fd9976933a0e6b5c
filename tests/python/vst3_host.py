"""The built VST3 in pedalboard, and the preset files that carry its state."""

import json
import os
import struct
from pathlib import Path
from typing import Any

import numpy as np
import pedalboard
from numpy.typing import NDArray

Audio = NDArray[np.float32]

RATE_HZ = 48_000
CLASS_ID = b"DashpotPhysFiltr".hex().upper().encode()
PRESET_HEADER = struct.Struct("<4si32sq")
PRESET_LIST = struct.Struct("<4si4sqq")

MODELS = [
    "RC",
    "Mass-Spring",
    "Ladder",
    "Gyro",
    "Butterworth",
    "Chebyshev",
    "Elliptic",
    "String",
    "Bar",
    "Membrane",
    "Plate",
    "Custom",
    "Circuit",
    "Waveguide",
    "Recorded",
    "Mouth",
]

# One mass that rings at 330 Hz with a Q of 40, which nothing built in does.
NETWORK_HZ = 330.0
NETWORK = """
version = 1
name = "Glöckchen <1>"
reference_hz = 1000.0

[mechanism]
input = "bob"
pickups = ["bob", "bob"]
nodes = [
    { id = "wall", anchor = true, at = [0.2, 0.4] },
    { id = "bob", mass = 0.01, at = [0.6, 0.4] },
    { id = "floor", anchor = true, at = [0.6, 0.8] },
]
links = [
    { between = ["wall", "bob"], spring = 42992.0 },
    { between = ["bob", "floor"], dashpot = 0.518 },
]
"""


def built_bundle(is_instrument: bool = False) -> Path:
    path = os.environ.get("DASHPOT_VST3", "")
    if not (path and Path(path).exists()):
        raise FileNotFoundError("set DASHPOT_VST3 to the built Dashpot.vst3")
    effect = Path(path).resolve()
    return effect.with_name("Dashpot Instrument.vst3") if is_instrument else effect


def vstpreset(state: bytes) -> bytes:
    """A .vstpreset file whose one chunk is `state`."""
    start = PRESET_HEADER.size
    header = PRESET_HEADER.pack(b"VST3", 1, CLASS_ID, start + len(state))
    return header + state + PRESET_LIST.pack(b"List", 1, b"Comp", start, len(state))


def custom_state() -> bytes:
    """A state in which NETWORK plays as written."""
    params = {"model": {"i32": MODELS.index("Custom")}, "resonance": {"f32": 0.5}}
    fields = {"version": "1", "network": NETWORK}
    return json.dumps({"version": "0.1.0", "params": params, "fields": fields}).encode()


def noise(channels: int, frames: int) -> Audio:
    samples = np.random.default_rng(1).uniform(-0.1, 0.1, (channels, frames))
    return samples.astype(np.float32)


def impulse(channels: int, frames: int, height: float = 0.25) -> Audio:
    audio = np.zeros((channels, frames), np.float32)
    audio[:, 0] = height
    return audio


def peak_hz(samples: NDArray[Any], rate_hz: float = RATE_HZ) -> float:
    size = 1 << 20
    return float(np.argmax(np.abs(np.fft.rfft(samples, size))) * rate_hz / size)


def load_plugin(bundle: Path) -> Any:
    """pedalboard's stubs leave out what it adds to a plugin at run time."""
    return pedalboard.load_plugin(str(bundle))


class Dashpot:
    """One instance. Its parameters go by pedalboard's names, and are set as typed."""

    def __init__(self, bundle: Path | None = None, /, **typed: object) -> None:
        self.plugin = load_plugin(bundle or built_bundle())
        self.parameters = dict(self.plugin.parameters)
        self.set(**typed)

    def set(self, **typed: object) -> None:
        # pedalboard's own setters round to a thousand steps.
        for name, text in typed.items():
            parameter = self.parameters[name]
            parameter.raw_value = parameter.get_raw_value_for_text(str(text))

    def positions(self) -> dict[str, float]:
        return {name: p.raw_value for name, p in self.parameters.items()}

    def render(
        self,
        audio: Audio,
        rate_hz: float = RATE_HZ,
        block: int = 512,
        reset: bool = True,
    ) -> Audio:
        """pedalboard takes the reported latency off what it returns."""
        return self.plugin.process(audio, rate_hz, buffer_size=block, reset=reset)

    def state(self) -> dict[str, Any]:
        preset = self.plugin.preset_data
        end = PRESET_HEADER.unpack_from(preset)[-1]
        return json.loads(preset[PRESET_HEADER.size : end])

    def load(self, state: bytes) -> None:
        """Unlike `raw_state`, this does not make pedalboard read the values again."""
        self.plugin.preset_data = vstpreset(state)
