"""Dashpot Instrument and the preset files in pedalboard."""

import subprocess

import numpy as np
import pytest
from pedalboard.io import AudioFile
from sounds import CHORDS, midi_file
from vst3_host import RATE_HZ, Dashpot, built_bundle, load_plugin, noise, peak_hz


def play(plugin, messages, length_s=1.0):
    """Each message is its time in seconds, and then its bytes."""
    timed = [(bytes(data), time_s) for time_s, *data in messages]
    return plugin.process(timed, length_s, RATE_HZ, buffer_size=512)


@pytest.fixture
def instrument():
    return load_plugin(built_bundle(is_instrument=True))


@pytest.fixture(scope="module")
def preset_files(cli, tmp_path_factory):
    folder = tmp_path_factory.mktemp("presets")
    subprocess.run([cli, "presets", "--vst3", folder], check=True)
    return folder / "Dashpot"


def test_each_bundle_is_one_plugin_of_its_kind(instrument):
    effect = load_plugin(built_bundle())
    assert (effect.name, effect.is_effect) == ("Dashpot", True)
    assert (instrument.name, instrument.is_instrument) == ("Dashpot Instrument", True)


@pytest.mark.parametrize(
    ("set_up", "note"),
    [
        ([], 69),
        ([(0xE0, 0, 0)], 67),
        ([(0xB0, 101, 0), (0xB0, 100, 0), (0xB0, 6, 12), (0xE0, 0, 0)], 57),
        ([(0xE0, 0, 0), (0xB0, 121, 0)], 69),
    ],
)
def test_a_key_plays_in_tune_with_its_wheel(instrument, set_up, note):
    messages = [*set_up, (0x90, 69, 60)]
    # A block apart, since pedalboard puts all the controllers of a block on one sample.
    audio = play(instrument, [(0.02 * n, *data) for n, data in enumerate(messages)])
    expected_hz = 440 * 2 ** ((note - 69) / 12)
    # A partial may be the loudest, so look round the fundamental alone.
    spectrum = np.fft.rfft(audio[0] * np.hanning(RATE_HZ))
    spectrum[round(1.5 * expected_hz) :] = 0
    assert abs(1200 * np.log2(peak_hz(np.fft.irfft(spectrum)) / expected_hz)) < 1


@pytest.mark.parametrize("pedal", [64, 66])
def test_a_pedal_holds_a_note_that_would_be_damped(instrument, pedal):
    def tail(value):
        messages = [(0, 0x90, 60, 100), (0.1, 0xB0, pedal, value), (0.2, 0x80, 60, 0)]
        return np.abs(play(instrument, messages)[:, -4800:]).max()

    assert tail(127) > 0.003 > 1000 * tail(0)


def test_the_command_line_plays_as_it_does(instrument, cli, tmp_path):
    song, result = tmp_path / "chords.mid", tmp_path / "chords.wav"
    song.write_bytes(midi_file(CHORDS[:1]))
    subprocess.run([cli, "play", song, result], check=True)
    with AudioFile(str(result)) as file:
        expected = file.read(RATE_HZ)
    played = play(instrument, [(0.5, 0x90, key, 100) for key in CHORDS[0]])
    # The plugin keeps Cutoff in single precision, so the two drift apart a little.
    assert np.abs(played - expected).max() < 0.01 * np.abs(expected).max()


def test_a_value_is_in_the_state_before_any_block_has_brought_it():
    first, second = Dashpot(), Dashpot()
    first.render(noise(2, 512))
    first.set(model="Ladder", cutoff="158.9")
    second.plugin.raw_state = first.plugin.raw_state
    assert second.state()["params"] == first.state()["params"]
    assert second.parameters["cutoff"].string_value == "158.9 Hz"


@pytest.mark.parametrize("name", ["Dashpot", "Dashpot Instrument"])
def test_every_preset_file_loads_in_its_plugin(preset_files, name):
    dashpot = Dashpot(built_bundle(name != "Dashpot"))
    files = sorted((preset_files / name).iterdir())
    assert len(files) >= 19
    for file in files:
        dashpot.plugin.load_preset(str(file))
        assert file.stem.endswith(f" - {dashpot.state()['fields']['preset']}")
        if name != "Dashpot":
            assert np.abs(play(dashpot.plugin, [(0, 0x90, 60, 100)], 0.3)).max() > 0.01
