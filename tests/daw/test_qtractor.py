"""The CLAP in a second DAW, whose habits differ from Ardour's."""

import numpy as np
from checks import stored
from desktop import wait_for
from qtractor import TONE_HZ, TONE_SAMPLES, Qtractor, scan


def test_the_scanner_finds_both_plugins_and_their_editors(tmp_path):
    effect, instrument = scan(tmp_path)
    assert [effect[1], instrument[1]] == ["Dashpot", "Dashpot Instrument"]
    assert [effect[2], instrument[2]] == ["2:2", "0:2"]
    assert "GUI" in effect[5].split(",") and "GUI" in instrument[5].split(",")


def assert_plays(daw, cutoff_hz, latency_samples):
    """As Mass-Spring with no Resonance does, which is two equal real poles."""
    delay = np.exp(-2j * np.pi * latency_samples / TONE_SAMPLES)
    expected = delay / (1 + 1j * TONE_HZ / cutoff_hz) ** 2

    def is_right():
        found = daw.response()
        print(f"{20 * np.log10(abs(found) + 1e-9):.2f} dB, {np.angle(found):.3f} rad")
        return abs(found / expected - 1) < 0.01

    wait_for(f"{cutoff_hz:.1f} Hz with {latency_samples} samples of latency", is_right)


def test_a_drag_and_4x_play_and_are_there_when_the_project_is_opened_again(tmp_path):
    with Qtractor(tmp_path) as daw:
        daw.drag("Resonance", 0, 80)
        assert_plays(daw, 1000, 0)
        daw.drag("Cutoff", 0, 80)
        cutoff_hz = float(daw.twin.settings()["cutoff"].removesuffix(" Hz"))
        assert cutoff_hz < 100
        assert_plays(daw, cutoff_hz, 0)

        daw.click("4x")
        latency_samples = daw.twin.product["latency_samples"]["4x"]
        assert_plays(daw, cutoff_hz, latency_samples)
        # A restart would have closed it.
        assert daw.frame in daw.desktop.windows()
        assert stored(daw.save(), "oversampling") == 2
        daw.screenshot("4x")

        daw.quit()
        daw.open()
        assert_plays(daw, cutoff_hz, latency_samples)


def test_its_window_follows_the_zoom(tmp_path):
    with Qtractor(tmp_path) as daw:
        daw.click("Zoom")
        x, y = daw.twin.find("125 %").centre()
        daw.desktop.xdotool("mousemove", "--window", daw.editor.id, x, y, "click", 1)

        def has_grown():
            (frame,) = (it for it in daw.desktop.windows() if it.id == daw.frame.id)
            return frame.width == round(1.25 * daw.editor.width)

        wait_for("Qtractor's window to grow", has_grown)
