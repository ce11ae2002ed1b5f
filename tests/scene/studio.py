"""Host processes with the bundles in them, the periphon command, and the EBU's renderer, in a scene of their own."""

import functools
import json
import os
import subprocess
import sys
import tempfile
import time
import unittest
from collections.abc import Callable, Sequence
from pathlib import Path

import numpy as np
from ear.fileio import openBw64

RATE = 48_000
OUTPUTS = 12
TOOLS = Path(os.environ["PERIPHON_TOOLS"])
EAR_RENDER = Path(sys.executable).with_name("ear-render")


@functools.cache
def import_warnings() -> str:
    """What the renderer says of its own dependencies, before it opens any file."""
    return subprocess.run([EAR_RENDER, "--help"], capture_output=True, text=True, check=True).stderr


def noise(seed: int, frames: int) -> np.ndarray:
    return np.random.default_rng(seed).uniform(-0.1, 0.1, (2, frames)).astype("<f4")


def null(rendered: np.ndarray, heard: np.ndarray) -> float:
    """The difference, in dB relative to what was heard."""
    assert rendered.shape == heard.shape, f"{rendered.shape} is not {heard.shape}"
    return 10 * np.log10(max(np.sum((rendered - heard) ** 2), 1e-30) / np.sum(heard**2))


def eventually(holds: Callable[[], object]) -> None:
    """The limit only keeps a failure from hanging."""
    deadline = time.monotonic() + 30
    while not holds():
        assert time.monotonic() < deadline, "it never came to pass"
        time.sleep(0.02)


class Process:
    def __init__(self, studio: "Studio") -> None:
        self.studio = studio
        self.folder = studio.folder
        command = [TOOLS / "scripted_host", os.environ["PERIPHON_BUNDLES"]]
        self.child = subprocess.Popen(command, stdin=subprocess.PIPE, stdout=subprocess.PIPE, text=True, env=studio.env)
        studio.addCleanup(self.child.communicate)

    def tell(self, **command: object) -> int:
        print(json.dumps(command), file=self.child.stdin, flush=True)
        return int(self.child.stdout.readline())

    def load(self, format: str, track: str | None = None, **settings: object) -> "Plugin":
        settings = {id: str(value) for id, value in {"renderer": "ADM", **settings}.items()}
        before = self.studio.count_instances()
        plugin = Plugin(self, self.tell(load=format, track=track, offline=True, set=settings))
        # A plugin joins its scene in the background, and the tests rely on the order of the numbers.
        eventually(lambda: self.studio.count_instances() > before)
        return plugin

    def load_monitor(self, format: str) -> "Plugin":
        """It is stereo."""
        plugin = Plugin(self, self.tell(load=format, monitor=True, offline=True))
        eventually(lambda: "a Monitor" in self.studio.scene("list").stdout)
        return plugin


class Plugin:
    def __init__(self, process: Process, index: int) -> None:
        self.process, self.index = process, index

    def play(self, start: int, input: np.ndarray, events: Sequence[tuple] = (), buffer: int = 512) -> np.ndarray:
        source, into = self.process.folder / "in.f32", self.process.folder / "out.f32"
        input.tofile(source)
        command = {"play": str(source), "from": start, "buffer": buffer, "into": str(into), "events": list(events)}
        self.process.tell(plugin=self.index, **command)
        return np.fromfile(into, "<f4").reshape(-1, input.shape[1])


class Studio(unittest.TestCase):
    def setUp(self) -> None:
        self.folder = Path(self.enterContext(tempfile.TemporaryDirectory()))
        self.env = {**os.environ, "PERIPHON_SCENE_DIR": str(self.folder / "scenes")}
        self.master = self.folder / "master.wav"

    def run_tool(self, *command: object) -> subprocess.CompletedProcess:
        result = subprocess.run([str(word) for word in command], env=self.env, capture_output=True, text=True)
        self.assertEqual(result.returncode, 0, result.stderr)
        return result

    def scene(self, *arguments: object) -> subprocess.CompletedProcess:
        return self.run_tool(TOOLS / "periphon", "scene", *arguments)

    def count_instances(self) -> int:
        return len(self.scene("list").stdout.splitlines()) - 1

    def ear_render(self, *export_flags: object) -> np.ndarray:
        """Stops, exports, and renders to 7.1.4 with no flag and no warning."""
        self.scene("stop")
        self.scene("export", self.master, *export_flags)
        output = self.folder / "rendered.wav"
        self.assertEqual(self.run_tool(EAR_RENDER, "-s", "4+7+0", self.master, output).stderr, import_warnings())
        return read(output)


def read(path: Path) -> np.ndarray:
    with openBw64(str(path)) as file:
        return file.read(len(file)).T
