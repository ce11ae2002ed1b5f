"""Plots the decay, the echo density and the coherence of the room on headphones.

    python3 docs/images/plot_room.py PERIPHON docs/images/room.png

It needs numpy, scipy, matplotlib and h5py. The response is that of a click at 30° to the left, at Far.
"""

import subprocess
import sys
import tempfile
from pathlib import Path

import h5py
import matplotlib.pyplot as plt
import numpy as np
from scipy import signal
from scipy.io import wavfile

RATE = 48_000
LENGTH = 1 << 15
# The early reflections are over by then, in seconds.
LATE = 0.026
DECAY_TIME = 0.32
KEMAR = Path(__file__).parents[2] / "assets/MIT_KEMAR_normal_pinna.sofa"
THIRDS = 125 * 2 ** (np.arange(19) / 3)
TIMES = np.arange(LENGTH) / RATE


def response(periphon: str) -> np.ndarray:
    """One row for each ear. It starts a little before the direct sound."""
    click = np.zeros((LENGTH, 2), np.float32)
    click[48, 0] = 0.5
    with tempfile.TemporaryDirectory() as folder:
        source, result = Path(folder, "click.wav"), Path(folder, "room.wav")
        wavfile.write(source, RATE, click)
        subprocess.run([periphon, "render", "-s", "binaural", "--headphone-distance", "far", source, result], check=True)
        return wavfile.read(result)[1].T.astype(float)


def plot_decay(axes: plt.Axes, ears: np.ndarray) -> None:
    for centre in [250, 1000, 4000, 16_000]:
        octave = signal.butter(3, [centre / 2**0.5, centre * 2**0.5], "bandpass", fs=RATE, output="sos")
        remaining = np.cumsum((signal.sosfilt(octave, ears) ** 2).sum(0)[::-1])[::-1] + 1e-30
        axes.plot(1000 * TIMES, 10 * np.log10(remaining / remaining[0]), label=f"{centre} Hz")
    axes.set(title="Decay, by octave", xlabel="ms", ylabel="Energy to come, dB", xlim=(0, 350), ylim=(-70, 2))
    axes.legend()


def plot_density(axes: plt.Axes, ears: np.ndarray) -> None:
    """Abel and Huang's measure, in 20 ms. Gaussian noise has 1."""
    width = RATE // 50
    windows = np.lib.stride_tricks.sliding_window_view(ears[0, : RATE * 2 // 5], width)[::48]
    beyond = np.abs(windows) > np.sqrt((windows**2).mean(1, keepdims=True))
    axes.plot(10 + np.arange(len(windows)), beyond.mean(1) / 0.3173)
    axes.set(title="Echo density", xlabel="ms", ylabel="Against noise", xlim=(0, 350), ylim=(0, 1.2))


def coherence(pairs: np.ndarray, weights: np.ndarray, rate: int) -> list[float]:
    """Its real part in each third of an octave, over pairs of responses."""
    left, right = np.fft.rfft(pairs, LENGTH).swapaxes(0, 1)
    hertz = np.fft.rfftfreq(LENGTH, 1 / rate)
    cross, first, second = (weights @ (a * b.conj()).real for a, b in [(left, right), (left, left), (right, right)])
    bands = [(hertz > centre / 2 ** (1 / 6)) & (hertz <= centre * 2 ** (1 / 6)) for centre in THIRDS]
    return [cross[band].sum() / np.sqrt(first[band].sum() * second[band].sum()) for band in bands]


def plot_coherence(axes: plt.Axes, ears: np.ndarray) -> None:
    with h5py.File(KEMAR) as file:
        # Nothing was measured below -40°, so the directions high up count for those too.
        weights = np.where(file["SourcePosition"][:, 1] > 45, 2.0, 1.0)
        field = coherence(file["Data.IR"][:], weights, 44_100)
    # With its decay undone, all of the tail counts alike.
    tail = ears * (TIMES > LATE) * (TIMES < 0.4) * 1000 ** (TIMES / DECAY_TIME)
    axes.semilogx(THIRDS, coherence(tail[None], np.ones(1), RATE), "o-", label="The tail")
    axes.semilogx(THIRDS, field, "--", label="KEMAR in a diffuse field")
    axes.set(title="Coherence between the ears", xlabel="Hz", ylim=(-0.5, 1.05))
    axes.set_xticks(THIRDS[::3], [f"{hertz:.0f}" for hertz in THIRDS[::3]])
    axes.minorticks_off()
    axes.legend()


def main() -> None:
    ears = response(sys.argv[1])
    figure, row = plt.subplots(1, 3, figsize=(12, 3.4), layout="constrained")
    for plot, axes in zip([plot_decay, plot_density, plot_coherence], row, strict=True):
        plot(axes, ears)
        axes.grid(alpha=0.3)
    figure.savefig(sys.argv[2], dpi=90)


if __name__ == "__main__":
    main()
