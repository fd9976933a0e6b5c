"""Whole jobs, done with the mouse alone in Ardour's own window."""

import numpy as np
from checks import saved_when, stored
from driver import Daw
from scipy import signal
from scipy.io import wavfile
from sounds import CHORDS, midi_file
from test_resonators_by_hand import level
from vst3_host import RATE_HZ, noise


def write(daw, name, peaks):
    """Noise, with a peak level for each quarter of a second."""
    envelope = np.repeat(peaks, RATE_HZ // 4).astype(np.float32)
    audio = 10 * envelope * noise(2, len(envelope))
    wavfile.write(daw.home / f"{name}.wav", RATE_HZ, audio.T)
    return daw.home / f"{name}.wav"


def spectrum(audio, start_s, length_s):
    part = audio[0, round(start_s * RATE_HZ) :][: round(length_s * RATE_HZ)]
    return signal.welch(part, RATE_HZ, nperseg=1024)


def peak_hz(audio, start_s, length_s):
    bins_hz, power = spectrum(audio, start_s, length_s)
    return bins_hz[power.argmax()]


def test_the_sidechain_ducks_a_filter(daw):
    daw.put_on_track(write(daw, "pad", [0.1] * 12))
    daw.feed("sidechain", write(daw, "kick", [0] * 4 + [1] * 2 + [0] * 6))
    daw.drag("Env Amount", 0, 80)
    daw.click("Sidechain")
    saved_when(daw, "sidechain", lambda state: stored(state, "env_source") == 1)
    audio = daw.bounce("ducked", 3)
    before, during, after = (
        10 * np.log10(spectrum(audio, start_s, 0.4)[1][30:60].mean())
        for start_s in (0.5, 1.05, 2.5)
    )
    assert during < before - 12 and abs(after - before) < 2, (before, during, after)


def test_the_envelope_rocks_the_wahs_pedal(daw):
    daw.put_on_track(write(daw, "soft-loud", [0.02] * 4 + [0.5] * 4))
    daw.click("Presets", "Filter Circuits", "Inductor Wah", "Close")
    daw.drag("Knob 1", 0, 150)
    daw.choose("Knob 1", "Envelope")
    daw.drag("Mod 1 Amount", 0, -80)
    saved_when(daw, "amount", lambda state: stored(state, "mod_1_amount") == 1)
    audio = daw.bounce("auto-wah", 2)
    soft_hz, loud_hz = (peak_hz(audio, start_s, 0.8) for start_s in (0.1, 1.1))
    assert soft_hz < 600 and loud_hz > 1.5 * soft_hz, (soft_hz, loud_hz)


def test_drums_ring_a_chord_of_strings(tmp_path):
    with Daw(tmp_path, "midi") as daw:
        (daw.home / "chords.mid").write_bytes(midi_file(CHORDS))
        daw.put_on_track(daw.home / "chords.mid")
        daw.feed("input", write(daw, "hits", [0, 0, 0.3, 0] * 3))
        daw.click("Model", "String", "Key source", "Play in tune")
        daw.drag("Damper", 0, -200)
        daw.drop("Velocity source", "Pickup")
        saved_when(daw, "row", lambda state: stored(state, "mod_1_amount") > 0.5)
        audio = daw.bounce("chords", 3)
    for start_s, chord, other in [(0.65, *CHORDS), (1.65, *CHORDS[::-1])]:
        quietest = min(level(audio, start_s, note) for note in chord)
        assert quietest > 1e-3
        assert max(level(audio, start_s, note) for note in other) < 0.3 * quietest


def test_the_warping_lesson_does_what_its_text_says(daw):
    daw.put_on_track(write(daw, "hiss", [0.1] * 12))
    daw.click("Presets", "Lessons", "Bilinear Warping", "Close")
    assert daw.twin.find("Warping plot") and daw.twin.find("Close lesson")
    for place, factor in [(0, "1x"), (3, "8x")]:
        daw.click(factor)
        saved_when(daw, factor, lambda s, p=place: stored(s, "oversampling") == p)
        rate_hz = RATE_HZ * 2**place
        warped_hz = rate_hz / np.pi * np.arctan(np.pi * 10_000 / rate_hz)
        assert abs(peak_hz(daw.bounce(factor, 3), 0, 3) - warped_hz) < 350


def test_presets_are_searched_and_stepped_through_with_the_arrows(daw):
    daw.click("Presets", "Lessons", "Seismometer")
    daw.press("Down")
    saved_when(daw, "the next", lambda s: s["fields"]["preset"] == "Chandler Wobble")


def test_a_new_network_is_scaled_and_tuned_back(daw):
    daw.put_on_track(write(daw, "hiss", [0.1] * 8))
    daw.click("Model view", "New network", "Modes")
    before = saved_when(daw, "network", lambda s: stored(s, "resonance") == 0.5)
    daw.click("Select", "Everything", "Scale springs", "Scale dashpots", "Double")
    doubled = saved_when(
        daw, "mass", lambda s: s["fields"]["network"] != before["fields"]["network"]
    )
    assert abs(peak_hz(daw.bounce("heavy", 2), 0, 2) - 1000 / np.sqrt(2)) < 47
    daw.click("Tune the lowest mode to Cutoff")
    saved_when(
        daw, "tuning", lambda s: s["fields"]["network"] != doubled["fields"]["network"]
    )
    assert abs(peak_hz(daw.bounce("tuned", 2), 0, 2) - 1000) < 47
