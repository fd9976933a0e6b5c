"""The guide's first ten minutes, step by step in Ardour's own window.

test_circuits_by_hand.py opens a schematic, which is the fourth of the five.
"""

import numpy as np
from checks import saved_when, stored
from scipy.io import wavfile
from sounds import BELL_HZ, CHORDS, bell, midi_file
from test_jobs_by_hand import peak_hz, write
from test_resonators_by_hand import level
from vst3_host import RATE_HZ


def test_a_filter_sweep(daw):
    daw.put_on_track(write(daw, "hiss", [0.1] * 24))
    daw.click("Model", "Ladder")
    daw.enter("Resonance value", "70")
    daw.enter("Cutoff value", "800")
    daw.click("LFO source")
    daw.enter("LFO Amount value", "2")
    daw.click("LFO Sync", "LFO Division", "2 bars")
    division = daw.twin.product["choices"]["lfo_division"].index("2 bars")
    saved_when(daw, "division", lambda state: stored(state, "lfo_division") == division)
    audio = daw.bounce("sweep", 6)
    # Two bars last four seconds. The Ladder's peak is a little under Cutoff.
    for time_s, cutoff_hz in [(1, 3200), (3, 200), (5, 3200)]:
        assert 0.65 < peak_hz(audio, time_s - 0.2, 0.4) / cutoff_hz < 1.1


def test_drums_through_a_plate(daw):
    daw.put_on_track(write(daw, "hit", [0.3] + [0] * 7))
    daw.click("Model", "Plate")
    daw.enter("Cutoff value", "A2")
    daw.enter("Resonance value", "1.5 s")
    daw.enter("Mix value", "50")
    saved_when(daw, "mix", lambda state: stored(state, "mix") == 0.5)
    audio = daw.bounce("plate", 2)
    early, late = (level(audio, start_s, 45) for start_s in (0.5, 1))
    assert early > 10 * level(audio, 0.5, 48)
    # 60 dB in a second and a half.
    assert abs(20 * np.log10(early / late) - 20) < 1


def test_chords_from_another_track(daw):
    daw.put_on_track(write(daw, "hits", [0, 0, 0.3, 0] * 2 + [0] * 4))
    (daw.home / "chords.mid").write_bytes(midi_file([*CHORDS, CHORDS[0]]))
    daw.feed("notes", daw.home / "chords.mid")
    daw.click("Model", "String", "Key source", "Play in tune")
    daw.enter("Damper value", "50")
    saved_when(daw, "damper", lambda state: stored(state, "damper") == 0.5)
    audio = daw.bounce("rung", 3)
    for start_s, chord, other in [(0.75, *CHORDS), (1.75, *CHORDS[::-1])]:
        quietest = min(level(audio, start_s, note) for note in chord)
        assert max(level(audio, start_s, note) for note in other) < 0.3 * quietest

    # The third chord has no drum under it.
    daw.enter("Hammer value", "60")
    saved_when(daw, "hammer", lambda state: stored(state, "hammer") > 0)
    struck = daw.bounce("struck", 3)
    for note in CHORDS[0]:
        assert level(struck, 2.55, note) > 1e-3 > 100 * level(audio, 2.55, note)


def test_a_bell_of_your_own(daw):
    daw.put_on_track(write(daw, "hit", [0.3] + [0] * 3))
    wavfile.write(daw.home / "cup.wav", RATE_HZ, bell())
    daw.click("Model", "Recorded", "Model view", "Open recording")
    daw.enter("File name", str(daw.home / "cup.wav"))
    saved_when(daw, "cup", lambda state: "cup" in state["fields"].get("recording", ""))
    daw.enter("Cutoff value", "C5")
    saved = saved_when(
        daw, "C5", lambda state: abs(stored(state, "cutoff") - 0.4726) < 1e-3
    )
    assert stored(saved, "auto_level")
    audio = daw.bounce("bell", 1)
    tuned = level(audio, 0.25, 72)
    assert tuned > 1e-4
    assert tuned > 3 * level(audio, 0.25, 69 + 12 * np.log2(BELL_HZ[0] / 440))
