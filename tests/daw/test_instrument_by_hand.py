"""Dashpot Instrument on a new MIDI track in Ardour, as the guide has it."""

import os
import subprocess

import numpy as np
import pytest
from checks import saved_when
from desktop import wait_for
from driver import Daw
from sounds import CHORDS, midi_file
from test_resonators_by_hand import level


@pytest.fixture
def instrument(tmp_path):
    with Daw(tmp_path, "instrument") as daw:
        (daw.home / "chords.mid").write_bytes(midi_file(CHORDS))
        daw.put_on_track(daw.home / "chords.mid")
        yield daw


def assert_plays_the_chords(audio):
    for start_s, chord, other in [(0.6, *CHORDS), (1.6, *CHORDS[::-1])]:
        quietest = min(level(audio, start_s, note) for note in chord)
        assert quietest > 1e-3
        assert max(level(audio, start_s, note) for note in other) < 0.2 * quietest


def wait_for_preset(daw, name):
    saved_when(daw, name, lambda state: state["fields"]["preset"] == name)


def test_it_plays_a_region_at_once_and_then_a_preset_from_either_browser(instrument):
    first = instrument.bounce("first", 3)
    assert_plays_the_chords(first)

    instrument.click("Presets", "Vibraphone", "Close")
    wait_for_preset(instrument, "Vibraphone")
    second = instrument.bounce("second", 3)
    assert_plays_the_chords(second)
    assert np.abs(second - first).max() > 0.05

    folder = instrument.home / ".vst3/presets"
    subprocess.run([os.environ["DASHPOT_CLI"], "presets", "--vst3", folder], check=True)
    instrument.quit()
    instrument.open()
    instrument.lua("project.load_preset('Waveguides - Clavinet')")
    wait_for_preset(instrument, "Clavinet")


def test_a_key_under_the_mouse_sounds_on_the_track(instrument):
    def peak_db():
        return float(instrument.lua("return project.peak_db()"))

    assert peak_db() < -100
    x, y = instrument.twin.find("Keyboard").centre()
    editor = instrument.editor.id
    instrument.desktop.xdotool("mousemove", "--window", editor, x, y, "mousedown", 1)
    wait_for("the note", lambda: peak_db() > -40)
    instrument.desktop.xdotool("mouseup", 1)
