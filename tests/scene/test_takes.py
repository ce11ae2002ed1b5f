"""The command's takes and questions, and the faders that it recovers, with ear-render as the judge."""

import os
import pty
import subprocess

import numpy as np
from studio import RATE, TOOLS, Plugin, Process, Studio, noise, null

FRAMES = RATE
# In dB.
STILL = -80
WITH_FADERS = -60


class Takes(Studio):
    def record(self, plugin: Plugin, seed: int) -> np.ndarray:
        self.scene("arm")
        heard = plugin.play(0, noise(seed, FRAMES))
        self.scene("stop")
        return heard

    def numbers(self) -> list[int]:
        return sorted(int(line.split()[0]) for line in self.scene("takes").stdout.splitlines())

    def attempt(self, *arguments: object) -> subprocess.CompletedProcess:
        command = [TOOLS / "periphon", "scene", *map(str, arguments)]
        return subprocess.run(command, env=self.env, input="", capture_output=True, text=True, check=False)

    def answer(self, reply: str, *arguments: object) -> int:
        """Runs the command on a terminal, and returns its exit status."""
        keyboard, terminal = pty.openpty()
        self.addCleanup(os.close, keyboard)
        self.addCleanup(os.close, terminal)
        os.write(keyboard, f"{reply}\n".encode())
        command = [TOOLS / "periphon", "scene", *map(str, arguments)]
        return subprocess.call(command, env=self.env, stdin=terminal, stderr=terminal, stdout=subprocess.DEVNULL)

    def test_arming_again_loses_no_take(self) -> None:
        plugin = Process(self).load("clap", x=0.4)
        heard = [self.record(plugin, seed) for seed in range(6)]
        self.assertEqual(self.numbers(), [1, 2, 3, 4, 5, 6])
        self.assertIn("0:01, 1 MB, just now, never exported", self.scene("takes").stdout)
        self.assertLess(null(self.ear_render("--take", 1), heard[0]), STILL)
        self.assertLess(null(self.ear_render(), heard[5]), STILL)
        # Only the old take that was exported goes unasked.
        self.assertIn("take 2 (0:01, 1 MB) is kept because it was never exported", self.scene("arm").stderr)
        self.assertEqual(self.numbers()[:2], [2, 3])

    def test_a_take_that_was_never_exported_goes_only_with_a_yes(self) -> None:
        plugin = Process(self).load("vst3")
        for seed in range(3):
            self.record(plugin, seed)
        self.assertIn("--force", self.attempt("discard", 1).stderr)
        self.assertNotEqual(self.answer("", "discard", 1), 0)
        self.assertNotEqual(self.attempt("discard", 9).returncode, 0)
        self.assertEqual(self.numbers(), [1, 2, 3])
        self.assertEqual(self.answer("y", "discard", 1), 0)
        self.scene("discard", 2, "--force")
        self.assertEqual(self.numbers(), [3])

    def test_a_terminal_is_asked_before_a_file_is_replaced(self) -> None:
        self.record(Process(self).load("clap"), 0)
        self.master.write_text("last week's")
        self.assertNotEqual(self.answer("n", "export", self.master), 0)
        self.assertEqual(self.master.read_text(), "last week's")
        self.assertEqual(self.answer("y", "export", self.master), 0)
        self.assertEqual(self.master.read_bytes()[:4], b"RIFF")

    def test_the_master_has_the_faders_unless_it_is_told_not_to(self) -> None:
        tracks = Process(self)
        settings = {"Voice": {"x": -0.5, "y": 0.2, "z": 0.5}, "Bass": {"x": 0.7, "y": -0.6}}
        plugins = [tracks.load("clap", name, layout="2.0", **own) for name, own in settings.items()]
        monitor = Process(self).load_monitor("vst3")
        faders = [0.5, 0.125]
        self.assertIn("2 instances and the Monitor", self.scene("arm").stdout)
        sent = [plugin.play(0, noise(seed, FRAMES))[:2] for seed, plugin in enumerate(plugins)]
        monitor.play(0, (faders[0] * sent[0] + faders[1] * sent[1]).astype("<f4"))
        with_faders = self.ear_render()
        without = self.ear_render("--no-faders")
        self.assertIn("  Voice  -6.0 dB\n  Bass   -18.1 dB\nUnexplained: -", self.scene("export", self.master).stdout)

        wide = [tracks.load("clap", **own).play(0, noise(seed, FRAMES)) for seed, own in enumerate(settings.values())]
        self.assertLess(null(with_faders, faders[0] * wide[0] + faders[1] * wide[1]), WITH_FADERS)
        self.assertLess(null(without, wide[0] + wide[1]), STILL)
