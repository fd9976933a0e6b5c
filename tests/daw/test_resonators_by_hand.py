"""Chords from a MIDI track, and Recorded, with the mouse in Ardour's own window."""

import os
import subprocess
import tomllib

import numpy as np
from checks import assert_bounces_as, assert_saves, saved_when, stored
from driver import Daw
from scipy.io import wavfile
from sounds import CHORDS, bell, midi_file
from vst3_host import RATE_HZ


def level(audio, start_s, note):
    part = audio[0, round(start_s * RATE_HZ) :][: RATE_HZ // 3]
    turns = 440 * 2 ** ((note - 69) / 12) * np.arange(len(part)) / RATE_HZ
    return abs(np.mean(part * np.hanning(len(part)) * np.exp(2j * np.pi * turns)))


def test_a_midi_track_plays_chords_with_the_hammer(tmp_path):
    with Daw(tmp_path, "midi") as daw:
        (daw.home / "chords.mid").write_bytes(midi_file(CHORDS))
        daw.put_on_track(daw.home / "chords.mid")
        daw.click("Model", "String", "Key source")
        typed = {"Cutoff": "C4", "Key Track": "100", "Voices": "6"}
        for name, text in (typed | {"Hammer": "60", "Damper": "100"}).items():
            daw.enter(f"{name} value", text)
        saved_when(daw, "damper", lambda state: stored(state, "damper") == 1)
        audio = daw.bounce("chords", 3)
    assert not audio[:, : RATE_HZ // 2 - 2].any()
    for start_s, chord, other in [(0.6, *CHORDS), (1.6, *CHORDS[::-1])]:
        quietest = min(level(audio, start_s, note) for note in chord)
        assert quietest > 1e-3
        assert max(level(audio, start_s, note) for note in other) < 0.01 * quietest
        assert level(audio, start_s + 0.5, chord[0]) < 1e-3 * quietest


def test_a_recording_is_learned_and_needs_no_file_afterwards(daw):
    file, preset = daw.home / "cup.wav", daw.home / "cup.toml"
    wavfile.write(file, RATE_HZ, bell())
    subprocess.run([os.environ["DASHPOT_CLI"], "learn", file, preset], check=True)
    daw.click("Model", "Recorded", "Model view")
    assert_saves(daw, "model", "Recorded")
    daw.click("Open recording")
    daw.enter("File name", str(file))
    state = saved_when(daw, "cup", lambda s: "cup" in s["fields"]["recording"])
    assert abs(tomllib.loads(state["fields"]["recording"])["root_hz"] - 500) < 0.01
    daw.quit()
    file.unlink()
    daw.open()
    values = [f"--set={id}={text}" for id, text in daw.twin.settings().items()]
    assert_bounces_as(daw, "--preset", preset, *values)
