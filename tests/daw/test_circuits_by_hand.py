"""Circuit, used with the mouse in Ardour's own window."""

import shutil
from pathlib import Path

import numpy as np
from checks import assert_bounces_as, assert_saves, saved_when, stored
from scipy import signal
from scipy.io import wavfile
from vst3_host import RATE_HZ, noise

SCHEMATICS = Path(__file__).parents[1] / "fixtures/schematics"


def test_ardours_automation_rocks_the_wahs_pedal(daw):
    length_s = 4
    wavfile.write(daw.home / "long.wav", RATE_HZ, 0.1 * noise(2, length_s * RATE_HZ).T)
    daw.put_on_track(daw.home / "long.wav")
    daw.click("Presets", "Filter Circuits", "Inductor Wah", "Close")
    assert_saves(daw, "model", "Circuit")
    daw.automate("Knob 1", 0, 1, length_s)
    seconds = daw.bounce("wah", length_s)[0].reshape(length_s, -1)
    bins_hz, power = signal.welch(seconds, RATE_HZ, nperseg=2048)
    peaks_hz = bins_hz[power.argmax(axis=1)]
    assert np.all(np.diff(peaks_hz) > 0), peaks_hz
    assert 300 < peaks_hz[0] < 600 and 1000 < peaks_hz[-1] < 2500, peaks_hz


def test_a_schematic_opens_takes_a_stand_in_and_needs_no_file_afterwards(daw):
    folder = shutil.copytree(SCHEMATICS, daw.home / "mine")
    daw.click("Model", "Circuit", "Model view", "Open circuit")
    daw.enter("File name", str(folder / "booster.asc"))
    daw.click("Stand-ins", "Choose 2N3904", "2n5088", "Close")
    daw.enter("Knob 1 value", "0.25")
    saved_when(
        daw,
        "stand-in and knob",
        lambda s: stored(s, "knob_1") == 0.25 and "2n5088" in s["fields"]["circuit"],
    )
    daw.quit()
    shutil.rmtree(folder)
    daw.open()
    options = ["--stand-in", "2n3904=2n5088", "--knob", "level=0.25"]
    options += ["--set", "resampler=Low Latency", "--set", "wet_polarity=Inverted"]
    assert_bounces_as(daw, "--circuit", SCHEMATICS / "booster.asc", *options)
