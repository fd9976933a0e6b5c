"""Every command in the manual works as written, and every link leads somewhere."""

import os
import re
import shutil
from pathlib import Path

import manual_builds
import numpy as np
import pytest
from manual import FENCE, PAGES, ROOT, all_examples, examples
from manual_runs import Folder, make_inputs
from vst3_host import Dashpot, load_plugin, noise

EXAMPLES = all_examples()


@pytest.fixture(scope="module")
def inputs(tmp_path_factory):
    path = tmp_path_factory.mktemp("inputs")
    make_inputs(path)
    return path


@pytest.fixture
def folder(inputs, cli, tmp_path):
    return Folder(shutil.copytree(inputs, tmp_path / "home"), cli)


def download(folder):
    archive = Path(os.environ.get("DASHPOT_ARCHIVE", ""))
    if not archive.is_file():
        pytest.fail("set DASHPOT_ARCHIVE to the archive in target/dist", pytrace=False)
    if "linux-x86_64" not in archive.name:
        pytest.skip("the manual's commands are for the archive of x86-64 Linux")
    for file in (archive, f"{archive}.sha256"):
        shutil.copy(file, folder.path)


def follow(example, folder):
    if any(it.startswith(("tar ", "sha256sum ")) for it in example.commands):
        download(folder)
    for command in example.commands:
        is_known = manual_builds.check(command) or folder.run(command)
        assert is_known, (
            f"{example.page}: nothing tests `{command}`. Add it to manual_runs.py, "
            "or to LOOKALIKES in manual.py if it is no command"
        )
    if example.shows_output:
        # That test compares what is shown with what is printed.
        test = (ROOT / "tests/commands/design.rs").read_text("utf-8")
        assert f"docs/{example.page}" in test
        assert all(it.startswith("dashpot-cli design ") for it in example.commands)


@pytest.mark.parametrize("example", EXAMPLES, ids=lambda it: it.commands[0])
def test_a_command_works(example, folder):
    follow(example, folder)


def test_the_readme_installs_a_plugin_that_plays(folder):
    follow(next(it for it in EXAMPLES if it.page == "README.md"), folder)
    dry = noise(2, 4800)
    wet = Dashpot(folder.path / ".vst3/Dashpot.vst3", model="Plate").render(dry)
    np.testing.assert_array_equal(wet, Dashpot(model="Plate").render(dry))
    assert load_plugin(folder.path / ".vst3/Dashpot Instrument.vst3").is_instrument
    (packed,) = folder.path.glob("dashpot-*/Dashpot.clap")
    assert (folder.path / ".clap/Dashpot.clap").read_bytes() == packed.read_bytes()


@pytest.mark.parametrize("command", ["cargo xtask test", "cargo xtask daw-test"])
def test_ci_runs_the_suites_as_the_manual_writes_them(command):
    assert any(command in example.commands for example in EXAMPLES)
    script = (ROOT / ".ci/run").read_text("utf-8")
    assert re.search(rf'(?m)^timed ".*" {command}( <.*)?$', script)


@pytest.mark.parametrize(
    "name", ["render", "play", "response", "inspect", "learn", "design"]
)
def test_the_manual_has_the_options_that_the_program_has(name, folder):
    options = re.findall(
        r"(?m)^ +(--[\w-]+)", folder.shell(f"dashpot-cli {name} --help")
    )
    page = (ROOT / "docs/command-line.md").read_text("utf-8")
    assert options and set(options) <= set(re.findall(r"--[\w-]+", page))


@pytest.mark.parametrize(
    ("text", "cause"),
    [
        ("Run `sox in.wav out.wav`.", "nothing tests"),
        ("| `RUST_LOG=1 make\nall` |", "nothing tests"),
        ("```sh\ncargo build && ./configure\n```", "nothing tests"),
        ("```bash\ncargo build\n```", "what is a block"),
        ("Run:\n\n    cargo build\n", "not fenced"),
        ("```text\ndashpot-cli render IN OUT [--loud]\n```", "--loud"),
        ("`dashpot-cli render lost.wav out.wav`", "lost.wav"),
        ("`dashpot-cli render pad.wav out.wav --set masses=9`", "warning"),
        ("`dashpot-cli paint`", "paint"),
        ("`cargo xtask bake`", "no task"),
        ("`cargo xtask test spelling`", "does not take"),
        ("`cargo xtask package spelling`", "does not take"),
        ("`cargo xtask install FOLDER`", "does not take"),
        ("`cargo xtask bundle dashpot --relaese`", "does not take"),
        ("`cargo build --relaese`", "unexpected argument"),
        ("`cargo build --features jack`", "features"),
        ("`cargo run --bin dashpot`", "needs a feature"),
        ("`cargo test --test hosts`", "no test"),
        ("`cargo test --test host nothing`", "no module"),
        ("`cargo run --example screenshots -- --some`", "no --some"),
    ],
)
def test_a_wrong_or_unknown_command_fails(text, cause, folder):
    with pytest.raises(AssertionError, match=cause):
        for example in examples("page.md", text):
            follow(example, folder)


def links(page):
    prose = FENCE.sub("", page.read_text("utf-8"))
    for path, anchor in re.findall(r"\]\((?!https:)([^)#]*)#?([^)]*)\)", prose):
        yield (page.parent / path if path else page), anchor


@pytest.mark.parametrize("page", PAGES, ids=lambda page: page.name)
def test_links_lead_somewhere(page):
    for path, anchor in links(page):
        assert path.exists()
        if anchor:
            headings = re.findall(r"(?m)^#+ (.*)", path.read_text("utf-8").lower())
            assert anchor in [
                re.sub(r"[^\w -]", "", it).replace(" ", "-") for it in headings
            ]


def test_every_picture_is_shown():
    shown = {path.resolve() for page in PAGES for path, _ in links(page)}
    assert set(ROOT.glob("docs/images/*")) <= shown
