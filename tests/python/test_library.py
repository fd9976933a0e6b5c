"""`dashpot-cli design` against SciPy, on seeded random systems."""

import json
import subprocess

import numpy as np
import pytest
from scipy import signal

TOLERANCE = 1e-9
SEEDS = range(40)

pytestmark = pytest.mark.filterwarnings("ignore::scipy.signal.BadCoefficients")


@pytest.fixture
def design(cli):
    def run(*words, **flags):
        for name, value in flags.items():
            typed = ",".join(str(item) for item in np.atleast_1d(value))
            words += ("--" + name.replace("_", "-"), typed)
        done = subprocess.run(
            [cli, "design", *words, "--json"], stdout=subprocess.PIPE, check=True
        )
        result = json.loads(done.stdout)
        complex_keys = ["poles", "zeros"]
        if not result["real"]:
            complex_keys += ["b", "a", "sos", "gain"]
        for key in complex_keys:
            result[key] = np.array(result[key] or np.zeros((0, 2))) @ [1, 1j]
        return result

    return run


def assert_close(got, want, tolerance=TOLERANCE):
    """Agreement relative to the largest value wanted."""
    assert np.shape(got) == np.shape(want)
    assert np.max(np.abs(np.subtract(got, want))) <= tolerance * np.max(np.abs(want))


def assert_same_filter(got, zeros, poles, gain):
    for ours, theirs in [(got["zeros"], zeros), (got["poles"], poles)]:
        assert len(ours) == len(theirs)
        distances = np.abs(np.subtract.outer(ours, theirs))
        assert max(distances.min(0).max(), distances.min(1).max()) < TOLERANCE
    assert_close(got["b"], gain * np.poly(zeros))
    assert_close(got["a"], np.poly(poles))
    angles = np.geomspace(1e-3, 3.1, 200)
    angles = np.concatenate([-angles, angles])
    want = gain * signal.freqz_zpk(zeros, poles, 1, angles)[1]
    assert_close(signal.sosfreqz(got["sos"], angles)[1], want)


def random_roots(rng, count, rate, real):
    size = rate * 10 ** rng.uniform(-1.5, 0.5, count)
    roots = size * np.exp(1j * rng.uniform(0.52 * np.pi, 1.48 * np.pi, count))
    if not real:
        return roots
    pairs = rng.integers(0, count // 2 + 1)
    return np.concatenate([roots[:pairs], roots[:pairs].conj(), -size[2 * pairs :]])


def random_system(seed, real=True, highest_order=8):
    rng = np.random.default_rng(seed)
    rate = rng.choice([1.0, 100.0, 44100.0, 192000.0])
    order = rng.integers(1, highest_order + 1)
    poles = random_roots(rng, order, rate, real)
    zeros = random_roots(rng, rng.integers(0, order + 1), rate, real)
    gain = rng.uniform(-2, 2) * rate ** (len(poles) - len(zeros))
    typed = {"num": gain * np.poly(zeros), "den": np.poly(poles), "rate": rate}
    return zeros, poles, gain, typed


@pytest.mark.parametrize("seed", SEEDS)
@pytest.mark.parametrize("fraction", [None, 0.31])
def test_bilinear_agrees_with_bilinear_zpk(design, seed, fraction):
    zeros, poles, gain, typed = random_system(seed)
    rate = typed["rate"]
    if fraction:
        typed["prewarp"] = fraction * rate
        rate *= np.pi * fraction / np.tan(np.pi * fraction)
    got = design(method="bilinear", **typed)
    assert got["stable"]
    assert_same_filter(got, *signal.bilinear_zpk(zeros, poles, gain, rate))


@pytest.mark.parametrize("seed", SEEDS)
def test_complex_systems_agree_with_bilinear_zpk(design, seed):
    zeros, poles, gain, typed = random_system(seed, real=False)
    digital_zeros, digital_poles, _ = signal.bilinear_zpk(
        zeros, poles, gain, typed["rate"]
    )
    # SciPy drops the imaginary part of the gain, so take it from z = ∞, where s = 2/T.
    s = 2 * typed["rate"]
    gain = np.polyval(np.atleast_1d(typed["num"]), s) / np.polyval(typed["den"], s)
    got = design(method="bilinear", **typed)
    assert_same_filter(got, digital_zeros, digital_poles, gain)


@pytest.mark.parametrize("seed", SEEDS)
@pytest.mark.parametrize(
    ("flags", "alpha"),
    [
        ({"method": "forward"}, 0),
        ({"method": "bilinear"}, 0.5),
        ({"method": "bilinear", "loss": 0.6}, 1 / 1.6),
        ({"method": "bilinear", "loss": -0.2}, None),
        ({"method": "backward"}, 1),
    ],
)
def test_weights_agree_with_cont2discrete(design, seed, flags, alpha):
    zeros, poles, gain, typed = random_system(seed, highest_order=5)
    rate = typed["rate"]
    # In units of one sample, because SciPy's state space loses digits in seconds.
    gain /= rate ** (len(poles) - len(zeros))
    b, a = gain * np.atleast_1d(np.poly(zeros / rate)), np.poly(poles / rate)
    if alpha is None:
        # A negative g lies past SciPy's range: it is backward after s → s/(1 + s/4).
        b = np.pad(b, (len(a) - len(b), 0))
        s, divisor = np.poly1d([1, 0]), np.poly1d([0.25, 1])
        b, a = (
            sum(s ** (len(a) - 1 - k) * divisor**k * c for k, c in enumerate(side)).c
            for side in (b, a)
        )
        alpha = 1
    b, a, _ = signal.cont2discrete((b, a), 1, "gbt", alpha)
    got = design(**flags, **typed)
    assert_close(got["b"], b[0])
    assert_close(got["a"], a)
    assert got["stable"] == (np.abs(np.roots(a)).max() < 1)
    noise = np.random.default_rng(seed).normal(size=30)
    assert_close(signal.sosfilt(got["sos"], noise), signal.lfilter(b[0], a, noise))


@pytest.mark.parametrize("seed", SEEDS)
def test_matched_poles_agree_with_zero_order_hold(design, seed):
    _, poles, _, typed = random_system(seed)
    _, a, _ = signal.cont2discrete(([1], np.poly(poles / typed["rate"])), 1, "zoh")
    assert_close(design(method="matched", **typed)["a"], a)


@pytest.mark.parametrize("seed", SEEDS)
@pytest.mark.parametrize("kind", ["lowpass", "highpass"])
def test_classic_filters_agree_with_butter_cheby1_and_ellip(design, seed, kind):
    rng = np.random.default_rng(seed)
    order, rate = 1 + seed % 10, 48000
    cutoff, ripple, stop = (
        10 ** rng.uniform(2, 4.3),
        0.1 * 60 ** rng.random(),
        rng.uniform(40, 120),
    )
    for name, theirs, levels in [
        ("butterworth", signal.butter, {}),
        ("chebyshev", signal.cheby1, {"ripple": ripple}),
        ("elliptic", signal.ellip, {"ripple": ripple, "attenuation": stop}),
    ]:
        words = [name, "--high-pass"] if kind == "highpass" else [name]
        got = design(
            *words,
            order=order,
            cutoff=cutoff,
            prewarp=cutoff,
            rate=rate,
            method="bilinear",
            **levels,
        )
        want = theirs(order, *levels.values(), cutoff, kind, output="zpk", fs=rate)
        assert_same_filter(got, *want)


def test_the_worst_error_agrees_with_freqs_and_freqz(design):
    got = design(
        "rc", ohms=1000, farads=1e-7, rate=48000, method="backward", band=[20, 20000]
    )
    hz = np.geomspace(20, 20000, 100_000)
    analog = signal.freqs([1], [1e-4, 1], 2 * np.pi * hz)[1]
    ratio = signal.freqz(got["b"], got["a"], hz, fs=48000)[1] / analog
    worst = got["worst_error"]
    assert_close(worst["level_db"], np.abs(20 * np.log10(np.abs(ratio))).max(), 1e-6)
    assert_close(worst["phase_degrees"], np.abs(np.angle(ratio, deg=True)).max(), 1e-6)


# SciPy's exchange stops on its own grid, which limits the agreement of FIR weights.
FIR_TOLERANCE = 1e-5


@pytest.mark.parametrize(
    ("taps", "edge"), [(7, 0.1), (31, 0.05), (63, 0.02), (255, 0.005)]
)
def test_hilbert_agrees_with_remez(design, taps, edge):
    # SciPy's transformer is +i·sign ω.
    want = -signal.remez(
        taps, [edge, 0.5 - edge], [1], type="hilbert", grid_density=512
    )
    assert_close(
        design("hilbert", taps=taps, edge=edge, rate=1)["b"], want, FIR_TOLERANCE
    )


@pytest.mark.parametrize(
    ("taps", "edge", "stop"),
    [(11, 0.4, 0.5), (31, 0.2, 0.3), (63, 0.1, 0.15), (127, 0.3, 0.32)],
)
def test_differentiator_agrees_with_remez(design, taps, edge, stop):
    count = 1 if stop == 0.5 else 2
    want = signal.remez(
        taps,
        [0, edge, stop, 0.5][: 2 * count],
        [2 * np.pi, 0][:count],
        weight=[1, 1 / edge][:count],
        type="differentiator",
        grid_density=512,
    )
    got = design("differentiator", taps=taps, edge=edge, stop=stop, rate=1)
    assert_close(got["b"], want, FIR_TOLERANCE)


LOW_PASSES = [(3, 0.1, 0.4), (31, 0.2, 0.3), (69, 0.2, 0.27), (255, 0.05, 0.065)]
every_low_pass = pytest.mark.parametrize(("taps", "edge", "stop"), LOW_PASSES)


@every_low_pass
def test_low_pass_agrees_with_remez(design, taps, edge, stop):
    got = design("lowpass", taps=taps, edge=edge, stop=stop, rate=1)
    want = signal.remez(taps, [0, edge, stop, 0.5], [1, 0], grid_density=512)
    assert_close(got["b"], want, FIR_TOLERANCE)
    stopped = signal.freqz(want, worN=np.linspace(stop, 0.5, 9999), fs=1)[1]
    level_db = 20 * np.log10(np.abs(stopped).max())
    assert got["stop_band"]["level_db"] == pytest.approx(level_db, abs=0.01)


@every_low_pass
def test_least_squares_agrees_with_firls(design, taps, edge, stop):
    got = design("lowpass", "--least-squares", taps=taps, edge=edge, stop=stop, rate=1)
    assert_close(got["b"], signal.firls(taps, [0, edge, stop, 0.5], [1, 1, 0, 0], fs=1))


@every_low_pass
@pytest.mark.parametrize("fit", [(), ("--least-squares",)])
def test_minimum_phase_agrees_with_scipy(design, fit, taps, edge, stop):
    flags = {"taps": taps, "edge": edge, "stop": stop, "rate": 1}
    linear = design("lowpass", *fit, **flags)["b"]
    got = design("lowpass", *fit, "--minimum-phase", **flags)["b"]
    assert_close(got, signal.minimum_phase(linear, n_fft=1 << 22, half=False), 1e-3)
    assert_close(*np.abs(np.fft.rfft([got, linear], 4096)), 1e-5)
