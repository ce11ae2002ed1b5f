#!/usr/bin/env python3
"""Mixes speech and music in headless Ardour, and nulls Periphon's master against Ardour's own export.

    python3 tests/ardour/mix.py target/bundled target/tools

The second folder is the one that .ci/build-tools fills. It needs Debian 12's ardour, espeak-ng and sox.
"""

import json
import math
import re
import subprocess
import sys
import tempfile
import time
from array import array
from pathlib import Path

from headless import RATE, bounce, build_session, energy, install, read_channels, run

SECONDS = 16
FRAMES = SECONDS * RATE
TRACKS = ["Voice", "Answer", "Guitar", "Bass", "Drums"]
# Each track's level in dB with that of its group, as build_mix.lua sets them.
FADERS = {"Voice": -2.0, "Answer": -5.0, "Guitar": -7.0, "Bass": -2.5, "Drums": -12.0, "Reverb": -9.0}
# In dB: for a master rendered to the layout that it was mixed on, and for a stereo or binaural mix rendered to 7.1.4.
SAME_LAYOUT = -50
OTHER_LAYOUT = -40


def make_sound(track: str, folder: Path) -> Path:
    raw, sound = folder / "raw.wav", folder / f"{track}.wav"
    if track in ("Voice", "Answer"):
        text = "Every fader, ride and mute of this mix must come back in the master, whatever it is heard on. "
        run("espeak-ng", "-v", "en" if track == "Voice" else "en+f3", "-w", raw, text * 5)
    else:
        notes = {
            "Guitar": [f"synth 0.5 pluck {note} pluck A3 remix -" for note in ("E4", "C4", "G4", "D4")],
            "Bass": [f"synth 1 triangle {note} fade 0.01 1 0.3" for note in ("A1", "C2")],
            "Drums": ["synth 0.5 sine 110-40 fade l 0 0.5 0.5", "synth 0.5 pinknoise fade l 0 0.5 0.5"],
        }[track]
        run("sox", "-R", "-r", RATE, "-n", "-c", 1, raw, *" : ".join(notes).split())
    run("sox", raw, "-e", "float", sound, "gain", "-12", "rate", RATE, "repeat", SECONDS, "trim", "0", f"{FRAMES}s")
    return sound


def null(rendered: Path, exported: Path) -> float:
    """Over all of the export's channels, of which the rendering has the first."""
    ours, theirs = read_channels(rendered), read_channels(exported)
    if len(ours[0]) < FRAMES or len(theirs[0]) != FRAMES:
        sys.exit(f"The master has {len(ours[0])} frames and the export {len(theirs[0])}, of {FRAMES}.")
    error = sum(energy(array("f", (a - b for a, b in zip(own, other)))) for own, other in zip(ours, theirs))
    error += sum(map(energy, theirs[len(ours) :]))
    return 10 * math.log10(max(error, 1e-30) / sum(map(energy, theirs)))


class Studio:
    def __init__(self, bundles: Path, tools: Path, folder: Path) -> None:
        self.folder, self.periphon, self.session = folder, tools / "periphon", folder / "mix"
        self.env = install(bundles / "Periphon.vst3", folder / "home") | {"PERIPHON_SCENE_DIR": str(folder / "scenes")}
        self.file = build_session("build_mix.lua", self.session, [], self.env)
        for track in TRACKS:
            self.file.add_audio(track, make_sound(track, folder), FRAMES)
        self.file.set_range(FRAMES)
        self.file.choose("Reverb", "source", "2.0")
        # This gives the track latency, so Ardour delays the others against it.
        self.file.choose("Guitar", "diffuse_align", True)

        # Ardour's exporter opens, bounces and closes in one go. These silent instances let the scene be armed before.
        command = [tools / "scripted_host", bundles]
        self.keeper = subprocess.Popen(command, stdin=subprocess.PIPE, stdout=subprocess.DEVNULL, env=self.env, text=True)
        for line in ({"load": "clap", "fields": {"object_number": 99}}, {"load": "clap", "monitor": True}):
            print(json.dumps(line), file=self.keeper.stdin, flush=True)
        deadline = time.monotonic() + 60
        while "1 instance and a Monitor" not in self.scene("list") and time.monotonic() < deadline:
            time.sleep(0.05)

    def scene(self, *arguments: object) -> str:
        return run(self.periphon, "scene", *arguments, env=self.env).decode()

    def mix_on(self, layout: str) -> tuple[Path, Path, str]:
        """Returns Ardour's export, the master rendered to 7.1.4, and the report of the faders."""
        exported, master, rendered = (self.folder / f"{layout} {name}.wav" for name in ("export", "master", "rendered"))
        for route in [*FADERS, "Master"]:
            self.file.choose(route, "layout", layout)
        self.file.save()
        self.scene("arm")
        bounce(self.session, exported, self.env)
        self.scene("stop")
        report = self.scene("export", master)
        run(self.periphon, "render", master, rendered, "-s", "7.1.4", "--renderer", "ac4")
        return exported, rendered, report


def check_report(report: str) -> list[str]:
    lines = dict(re.findall(r"^  (\w+) +(.*)$", report, re.MULTILINE))
    faults = []
    for track, expected in FADERS.items():
        line = lines.get(track, "")
        is_right = line.startswith(f"{expected:+.1f} dB") and "unsure" not in line
        if not is_right or ("ridden" in line, "muted" in line) != (track == "Voice", track == "Answer"):
            faults.append(f"{track} is reported as {line!r}.")
    return faults


def main() -> None:
    if len(sys.argv) != 3:
        sys.exit(__doc__)
    faults = []
    with tempfile.TemporaryDirectory(prefix="periphon-ardour-") as name:
        studio = Studio(Path(sys.argv[1]), Path(sys.argv[2]), Path(name))
        with studio.keeper:
            mixes = {layout: studio.mix_on(layout) for layout in ("7.1.4", "2.0", "binaural")}
        for layout, (_, rendered, report) in mixes.items():
            depth = null(rendered, mixes["7.1.4"][0])
            print(f"{report}Mixed on {layout}, the master nulls against Ardour's 7.1.4 at {depth:.1f} dB.\n")
            faults += check_report(report)
            if not depth < (SAME_LAYOUT if layout == "7.1.4" else OTHER_LAYOUT):
                faults.append(f"The null of the mix on {layout} is only {depth:.1f} dB.")
    if faults:
        sys.exit("\n".join(faults))


if __name__ == "__main__":
    main()
