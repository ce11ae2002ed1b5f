"""Plays a sound through Periphon in headless Ardour.

Ardour runs with a temporary home folder, so the user's own settings and plugins are neither read nor changed.
"""

import os
import shutil
import subprocess
import sys
import time
from array import array
from pathlib import Path
from typing import NamedTuple

from session_file import SessionFile

ARDOUR_LIBRARIES = Path("/usr/lib/ardour7")
RATE = 48_000
CHANNELS = 24
ANCHORS = "None L R C Ls Rs Lb Rb Tfl Tfr Tl Tr Tbl Tbr Lw Rw LFE LFE2".split()


class Target(NamedTuple):
    position: tuple[float, float, float] = (0, 0, 0)
    anchor: str = "None"

    def shares(self) -> str:
        """X, Y, Z and Anchor, each as a share of its range."""
        shares = [(axis + 1) / 2 for axis in self.position] + [ANCHORS.index(self.anchor) / (len(ANCHORS) - 1)]
        return " ".join(map(str, shares))


def run(*command: object, env: dict[str, str] | None = None) -> bytes:
    result = subprocess.run([str(word) for word in command], env=env, capture_output=True, timeout=180)
    if result.returncode != 0:
        output = (result.stdout + result.stderr).decode(errors="replace")
        sys.exit(f"{command[0]} failed with status {result.returncode}:\n{output}")
    return result.stdout


def read_channels(wav: Path) -> list[array]:
    count = int(run("soxi", "-c", wav))
    samples = array("f", run("sox", wav, "-t", "f32", "-"))
    return [samples[channel::count] for channel in range(count)]


def energy(samples: array) -> float:
    return sum(sample * sample for sample in samples)


def build_session(script: str, session: Path, arguments: list[str], env: dict[str, str]) -> SessionFile:
    """Ardour's latency thread can crash on a port that the script is adding, so this has several tries."""
    command = ["ardour7-lua", Path(__file__).with_name(script), session, session.name, str(RATE), *arguments]
    for _ in range(7):
        if subprocess.run(command, env=env, capture_output=True, timeout=180).returncode == 0:
            break
        shutil.rmtree(session, ignore_errors=True)
    else:
        run(*command, env=env)
    return SessionFile(session / f"{session.name}.ardour")


def bounce(session: Path, output: Path, env: dict[str, str]) -> None:
    run("ardour7-export", "--bitdepth", "float", "--output", output, session, session.name, env=env)


def install(bundle: Path, home: Path) -> dict[str, str]:
    """Returns the environment in which Ardour finds the bundle."""
    installed = shutil.copytree(bundle, home / ".vst3" / bundle.name)
    # Ardour takes a scan for stale unless the plugin is older than it, in whole seconds.
    for file in installed.rglob("*"):
        os.utime(file, (0, time.time() - 60))
    env = {"PATH": os.environ["PATH"], "HOME": str(home), "LD_LIBRARY_PATH": str(ARDOUR_LIBRARIES)}
    # On some processors Ardour 7.3's exporter damages its own heap, with no plugin loaded, unless it keeps to SSE.
    env["ARDOUR_FPU_FLAGS"] = "15"
    run(ARDOUR_LIBRARIES / "ardour-vst3-scanner", "--force", installed, env=env)
    return env


def export(bundle: Path, sound: Path, layout: str, stops: list[Target], leg: int, folder: Path) -> list[array]:
    """The object rests at each stop for `leg` frames, then moves to the next for as many."""
    session, output = folder / "flight", folder / "export.wav"
    env = install(bundle, folder / "home")
    frames = (2 * len(stops) - 1) * leg
    points = [f"{index * leg} {stops[index // 2].shares()}" for index in range(2 * len(stops))]
    file = build_session("build_session.lua", session, points, env)
    file.add_audio("Speech", sound, frames)
    file.set_range(frames)
    file.choose("Speech", "layout", layout)
    file.save()

    bounce(session, output, env)
    channels = read_channels(output)
    if (len(channels), len(channels[0])) != (CHANNELS, frames):
        sys.exit(f"The export has {len(channels)} channels of {len(channels[0])} frames, not {CHANNELS} of {frames}.")
    return channels
