"""Music for the tests that play as a user would."""

import struct
from collections.abc import Sequence

import numpy as np
from vst3_host import RATE_HZ, Audio

CHORDS = [(60, 64, 67), (62, 65, 69)]
BELL_HZ = (500, 1330, 2710)


def midi_file(chords: Sequence[Sequence[int]]) -> bytes:
    """A chord each second, held for half of it. A second is 96 ticks."""
    track = b""
    for chord in chords:
        for status in (0x90, 0x80):
            for index, note in enumerate(chord):
                track += bytes([0 if index else 48, status, note, 100])
    track += b"\x30\xff\x2f\x00"
    header = struct.pack(">4sIHHH4sI", b"MThd", 6, 0, 1, 48, b"MTrk", len(track))
    return header + track


def bell() -> Audio:
    """A second of one hit, in mono."""
    time_s = np.arange(RATE_HZ) / RATE_HZ
    rings = [np.exp((2j * np.pi * hz - hz / 50) * time_s) for hz in BELL_HZ]
    return (0.3 * np.sum(rings, axis=0).imag).astype(np.float32)
