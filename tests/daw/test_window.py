"""The editor, used with the mouse in Ardour's own window, with Ardour's defaults."""

import tomllib
from pathlib import Path

import pytest
from checks import assert_bounces_as, assert_saves, choices, saved_when, stored
from desktop import wait_for

TONE_STACK = Path(__file__).parents[2] / "assets/networks/tone-stack.cir"


def is_preset(state, preset):
    for id, typed in state["params"].items():
        expected = preset["positions" if "f32" in typed else "values"][id]
        if abs(stored(state, id) - expected) > 1e-6:
            return False
    fields = state["fields"]
    has_network = preset["network"] in (None, fields["network"])
    has_circuit = preset["circuit"] in (None, fields.get("circuit"))
    has_recording = (preset["recording"] or "") in fields.get("recording", "")
    has_files = has_network and has_circuit and has_recording
    return has_files and fields.get("preset") == preset["name"]


def is_rolling(daw):
    return daw.lua("return Session:transport_rolling()") == "true"


def test_every_model_is_saved_and_bounces_as_the_command_line_plays_it(daw):
    for model in choices(daw, "model"):
        daw.click("Model", model)
        assert_saves(daw, "model", model)
        # The menu gives a resonator a starting sound.
        values = [f"--set={id}={text}" for id, text in daw.twin.settings().items()]
        assert_bounces_as(daw, *values, "--set", f"model={model}")


def test_every_method_is_saved_and_heard(daw):
    for method in reversed(choices(daw, "method")):
        daw.click("Method", method)
        assert_saves(daw, "method", method)
        assert_bounces_as(daw, "--set", f"method={method}")


def test_every_oversampling_is_saved_and_its_latency_compensated(daw):
    for factor in reversed(choices(daw, "oversampling")):
        daw.click(factor)
        assert_saves(daw, "oversampling", factor)
        # Before the bounce, since that restarts the plugin and asks again.
        latency = daw.twin.product["latency_samples"][factor]
        question = f"return project.track():signal_latency() == {latency}"
        wait_for(f"a latency of {latency}", lambda q=question: daw.lua(q) == "true", 20)
        assert_bounces_as(daw, "--set", f"oversampling={factor}")


def test_low_latency_is_saved_and_compensated(daw):
    daw.click("4x", "Resampler")
    assert_saves(daw, "resampler", "Low Latency")
    question = "return project.track():signal_latency()"
    wait_for("a short latency", lambda: 0 < int(daw.lua(question)) <= 6, 20)
    assert_bounces_as(daw, "--set", "oversampling=4x", "--set", "resampler=Low Latency")


def test_every_factory_preset_is_saved_whole(daw):
    for preset in daw.twin.product["presets"]:
        daw.click("Next preset")
        saved_when(daw, preset["name"], lambda state, p=preset: is_preset(state, p))
        if preset["network"]:
            # A knob holds six digits, and a long ring shows the seventh.
            cutoff = f"cutoff={preset['values']['cutoff']:.6g}"
            assert_bounces_as(daw, "--preset", preset["name"], "--set", cutoff)


def test_every_example_network_is_saved_and_heard(daw):
    daw.click("Model view")
    for text in daw.twin.product["networks"]:
        name = tomllib.loads(text)["name"]
        daw.click("Examples", name)
        saved_when(daw, name, lambda state, t=text: state["fields"]["network"] == t)
        (daw.home / "example.toml").write_text(text)
        assert_bounces_as(daw, "--network", daw.home / "example.toml")


def test_a_netlist_opens_is_undone_and_comes_back_with_the_project(daw):
    netlist = daw.home / "mine.cir"
    netlist.write_bytes(TONE_STACK.read_bytes())
    daw.click("Model", "Ladder")
    before = assert_saves(daw, "model", "Ladder")
    daw.click("Model view", "Open network")
    daw.enter("File name", str(netlist))
    opened = assert_saves(daw, "model", "Custom")
    assert tomllib.loads(opened["fields"]["network"])["name"] == "Tone Stack"
    assert_bounces_as(daw, "--network", TONE_STACK)

    def sound(state):
        return state["params"], state["fields"]["network"]

    daw.click("Undo")
    saved_when(daw, "undo", lambda state: sound(state) == sound(before))
    assert_bounces_as(daw, "--set", "model=Ladder")
    daw.click("Redo")
    saved_when(daw, "redo", lambda state: sound(state) == sound(opened))

    daw.quit()
    netlist.unlink()
    daw.open()
    assert_bounces_as(daw, "--network", TONE_STACK)
    assert sound(daw.save()) == sound(opened)


def test_a_dragged_knob_moves_ardours_control(daw):
    daw.drag("Cutoff", 0, -40)
    question = "return project.control(project.dashpot(), 'Cutoff'):get_value()"
    saved_when(daw, "higher Cutoff", lambda state: stored(state, "cutoff") > 0.7)
    wait_for(
        "Ardour's control to be what is saved",
        lambda: abs(float(daw.lua(question)) - stored(daw.save(), "cutoff")) < 1e-6,
        20,
    )


def test_ardour_shows_the_default_preset_that_a_new_instance_plays(daw):
    daw.enter("Cutoff value", "380")
    daw.click("Presets", "Make default")
    wait_for("the default's file", lambda: list(daw.home.rglob("_default.toml")))
    daw.lua("project.track():remove_processor(project.dashpot(), nil, false)")
    daw.lua("project.insert(project.track())")
    shown = daw.lua("return project.control(project.dashpot(), 'Cutoff'):get_value()")
    assert 20 * 1000 ** float(shown) == pytest.approx(380, rel=1e-5)
    assert_bounces_as(daw, "--set", "cutoff=380")


def test_an_edit_of_only_the_network_marks_the_project_as_changed(daw):
    daw.click("Model view", "Examples", "Tone Stack")
    before = saved_when(
        daw,
        "circuit",
        lambda s: "Rslope" in s["fields"]["network"] and stored(s, "resonance") == 0.5,
    )
    wait_for("a clean project", lambda: daw.save() and not daw.has_unsaved_changes())
    daw.click("Rslope value")
    daw.type("47k")
    assert not daw.has_unsaved_changes()
    daw.press("Return")
    wait_for("a star in the title", daw.has_unsaved_changes, 20)
    after = daw.save()
    assert after["params"] == before["params"]
    assert "47000" in after["fields"]["network"]


def test_the_space_bar_plays_unless_a_field_is_being_typed_in(daw):
    daw.click("Poles view")
    daw.press("Space")
    wait_for("the transport to start", lambda: is_rolling(daw), 20)
    daw.press("Space")
    wait_for("the transport to stop", lambda: not is_rolling(daw), 20)

    daw.enter("Cutoff value", "2 kHz")
    saved_when(daw, "2 kHz", lambda state: abs(stored(state, "cutoff") - 2 / 3) < 1e-6)
    assert not is_rolling(daw)
    daw.press("Space")
    wait_for("the transport to start again", lambda: is_rolling(daw), 20)
