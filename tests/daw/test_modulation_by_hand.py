"""The guide's talking bass, steps and pluck, by mouse in Ardour's own window."""

import numpy as np
from checks import saved_when, stored
from scipy import signal
from scipy.io import wavfile
from test_jobs_by_hand import peak_hz, spectrum, write
from vst3_host import RATE_HZ


def test_a_bass_talks(daw):
    saw = 0.1 * signal.sawtooth(2 * np.pi * 55 * np.arange(4 * RATE_HZ) / RATE_HZ)
    wavfile.write(daw.home / "bass.wav", RATE_HZ, np.c_[saw, saw].astype(np.float32))
    daw.put_on_track(daw.home / "bass.wav")
    daw.click("Model", "Mouth")
    daw.drop("LFO source", "Vowel")
    daw.click("LFO Sync", "LFO Division", "2 bars")
    saved_when(daw, "division", lambda state: stored(state, "lfo_division") == 2)
    audio = daw.bounce("talking", 4)
    # Two bars last four seconds, and go through I, A and U.
    for time_s, low_hz, high_hz, formant_hz in [
        (1, 1500, 2600, 2292),
        (2, 500, 900, 731),
        (3, 600, 1500, 871),
    ]:
        bins_hz, power = spectrum(audio, time_s - 0.05, 0.1)
        band = (bins_hz > low_hz) & (bins_hz < high_hz)
        assert abs(bins_hz[band][power[band].argmax()] - formant_hz) < 60


def test_sixteen_steps_are_drawn_on_a_pad_and_kept(daw):
    daw.put_on_track(write(daw, "pad", [0.05] * 32))
    daw.enter("Resonance value", "85")
    daw.drop("Steps source", "Cutoff")
    area = daw.twin.find("Steps pattern")
    width, height = area.right - area.left - 8, area.bottom - area.top - 8
    x, y = area.left + 4 + width // 32, area.bottom - 4 - height // 4
    daw.stroke(x, y, 15 * width // 16, -height // 2)

    def steps(state):
        return np.array(state["fields"]["steps"].split(","), float) / 100

    ramp = np.linspace(-0.5, 0.5, 16)
    saved = saved_when(daw, "ramp", lambda s: np.abs(steps(s) - ramp).max() < 0.08)
    drawn = daw.bounce("drawn", 8)
    daw.save()
    daw.quit()
    daw.open()
    for audio in (drawn, daw.bounce("reopened", 8)):
        for step in range(16, 64):
            expected_hz = 1000 * 1000 ** (0.25 * steps(saved)[step % 16])
            assert abs(peak_hz(audio, step / 8 + 0.04, 0.08) - expected_hz) < 70, step


def test_a_kick_on_the_sidechain_plucks_a_filter(daw):
    daw.put_on_track(write(daw, "pad", [0.1] * 12))
    age_s = np.arange(3 * RATE_HZ) / RATE_HZ % 1
    kicks = 0.7 * np.exp(-age_s / 0.08) * np.sin(2 * np.pi * 55 * age_s)
    wavfile.write(
        daw.home / "kick.wav", RATE_HZ, np.c_[kicks, kicks].astype(np.float32)
    )
    daw.feed("sidechain", daw.home / "kick.wav")
    daw.enter("Cutoff value", "500")
    daw.drop("ADSR source", "Cutoff")
    daw.enter("Mod 1 Amount", "40")
    daw.click("Sidechain")
    saved_when(daw, "trigger", lambda state: stored(state, "adsr_trigger") == 2)
    audio = daw.bounce("plucked", 3)
    for kick_s in (1, 2):
        before, after, later = (
            10 * np.log10(spectrum(audio, kick_s + offset_s, 0.03)[1][50:100].mean())
            for offset_s in (-0.04, 0.005, 0.5)
        )
        assert after > before + 25 and abs(later - before) < 3, (before, after, later)
