"""Plots the error of spatial coding against the number of objects, and times it.

    python3 tests/delivery/coding_plot.py PERIPHON PLOT.png

It needs numpy and matplotlib. Each object is a tone of its own, so it can be found again in the coded item.
"""

import struct
import subprocess
import sys
import tempfile
import time
import wave
from pathlib import Path

import matplotlib.pyplot as plt
import numpy as np

RATE = 48_000
OBJECTS = 48
LOUD = 8
SCENES = 12
COUNTS = [4, 6, 8, 12, 16, 20, 24, 32, 40]
PITCHES = 400 + 20 * np.arange(OBJECTS)


def vectors(azimuth: np.ndarray, elevation: np.ndarray) -> np.ndarray:
    azimuth, elevation = np.radians(azimuth), np.radians(elevation)
    return np.stack([np.cos(elevation) * np.cos(azimuth), np.cos(elevation) * np.sin(azimuth), np.sin(elevation)], -1)


def degrees_between(first: np.ndarray, second: np.ndarray) -> np.ndarray:
    return np.degrees(np.arccos(np.clip(np.sum(first * second, -1), -1, 1)))


def write_item(oam: Path, signals: list[np.ndarray], paths: np.ndarray) -> None:
    """`paths` has an azimuth and an elevation for each record and each object."""
    with oam.open("wb") as file:
        file.write(struct.pack("<4s3H32x", b"OAM ", 1, 0, len(signals)) + bytes(64 * len(signals)))
        for record, directions in enumerate(paths):
            file.writelines(struct.pack("<QH4f", 1024 * record, n, *angles, 1, 1) for n, angles in enumerate(directions))
    for index, signal in enumerate(signals):
        with wave.open(str(oam.with_name(f"{oam.stem}_{index:03}.wav")), "wb") as file:
            file.setparams((1, 2, RATE, 0, "NONE", ""))
            file.writeframes((32767 * signal).astype("<i2").tobytes())


def coded_directions(oam: Path) -> np.ndarray:
    """For each tone, the last direction of the object that has the most of it."""
    data = oam.read_bytes()
    count = struct.unpack_from("<H", data, 10)[0]
    last = np.array([struct.unpack_from("<QH5f", data, len(data) - 30 * (count - n))[2:4] for n in range(count)])
    shares = []
    for index in range(count):
        with wave.open(str(oam.with_name(f"{oam.stem}_{index:03}.wav"))) as file:
            top_bytes = np.frombuffer(file.readframes(RATE), np.uint8).reshape(-1, 3)[-RATE // 10 :, 1:]
        shares.append(np.abs(np.fft.rfft(top_bytes.copy().view("<i2")[:, 0]))[PITCHES // 10])
    return vectors(*last[np.argmax(shares, 0)].T)


def grid(count: int, lowest: float) -> np.ndarray:
    """Directions spread evenly, on a spiral, above the height `lowest`."""
    steps = np.arange(count)
    return vectors(137.508 * steps, np.degrees(np.arcsin(lowest + (1 - lowest) * (steps + 0.5) / count)))


def errors(periphon: str, folder: Path, lowest: float) -> np.ndarray:
    """For each scene and count: the mean error, the worst of the loud objects, and the mean error of the grid."""
    peaks = np.where(np.arange(OBJECTS) < LOUD, 0.1, 0.01)
    tones = peaks[:, None] * np.sin(2 * np.pi * PITCHES[:, None] * np.arange(RATE // 4) / RATE)
    table = np.zeros((SCENES, len(COUNTS), 3))
    for seed, row in enumerate(table):
        rng = np.random.default_rng(seed)
        angles = np.stack([rng.uniform(-180, 180, OBJECTS), np.degrees(np.arcsin(rng.uniform(lowest, 1, OBJECTS)))], -1)
        write_item(folder / "in.oam", list(tones), angles[None])
        wanted = vectors(*angles.T)
        for index, count in enumerate(COUNTS):
            command = [periphon, "convert", "--objects", str(count), folder / "in.oam", folder / "out.oam"]
            subprocess.run(command, check=True, capture_output=True)
            error = degrees_between(wanted, coded_directions(folder / "out.oam"))
            of_grid = degrees_between(wanted[:, None], grid(count, lowest)).min(1)
            row[index] = error.mean(), error[:LOUD].max(), of_grid.mean()
    return table


def speed(periphon: str, folder: Path, count: int) -> float:
    """Times real time, for 128 objects of noise that circle at their own speeds and never rest."""
    seconds = 30
    rng = np.random.default_rng(0)
    times = 1024 / RATE * np.arange(seconds * RATE // 1024 + 1)[:, None]
    azimuth = (rng.uniform(0, 360, 128) + rng.uniform(-40, 40, 128) * times) % 360 - 180
    paths = np.stack([azimuth, np.broadcast_to(rng.uniform(0, 70, 128), azimuth.shape)], -1)
    signals = [rng.uniform(0.002, 0.05) * rng.uniform(-1, 1, seconds * RATE).astype("f4") for _ in range(128)]
    write_item(folder / "big.oam", signals, paths)
    began = time.monotonic()
    command = [periphon, "convert", "--objects", str(count), folder / "big.oam", folder / "big.wav"]
    subprocess.run(command, check=True, capture_output=True)
    return seconds / (time.monotonic() - began)


def main(periphon: str, plot: str) -> None:
    figure, panels = plt.subplots(1, 2, figsize=(9, 3.4), sharey=True, layout="constrained")
    labels = ["Mean of all 48", "Worst of the 8 loud ones", "Mean on a fixed grid of N"]
    with tempfile.TemporaryDirectory() as folder:
        for panel, (title, lowest) in zip(panels, [("Upper half of the sphere", 0), ("Whole sphere", -1)], strict=True):
            table = errors(periphon, Path(folder), lowest)
            at_16 = table[:, COUNTS.index(16)]
            print(f"{title}, in 16 objects: means {at_16.mean(0).round(1)}, worst scene {at_16.max(0).round(1)}")
            for column, label in enumerate(labels):
                panel.plot(COUNTS, table[..., column].mean(0), "o--" if column == 2 else "o-", label=label)
            panel.set(title=title, xlabel="N, the coded objects", xticks=COUNTS, ylim=(0, 45))
            panel.grid(alpha=0.3)
        for count in [16, 118]:
            print(f"128 objects to {count}: {speed(periphon, Path(folder), count):.0f} times real time")
    panels[0].set_ylabel("Error of direction, in degrees")
    panels[0].legend()
    figure.savefig(plot, dpi=100)


if __name__ == "__main__":
    main(*sys.argv[1:])
