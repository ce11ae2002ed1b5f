"""Masters from the plugins and from `periphon convert`, judged by MediaInfo and by ear-render."""

import json
import os
import unittest
from pathlib import Path

import numpy as np
from pymediainfo import MediaInfo
from studio import EAR_RENDER, RATE, TOOLS, Process, Studio, eventually, import_warnings, noise, null, read

FRAMES = 2 * RATE
DOLBY_MASTER = Path(os.environ.get("PERIPHON_CORPUS", "none")) / "dbmd-atmos-parser" / "sample_adm_file_0.wav"
# In dB.
SAME = -80

LONG = "Lead vocal, the second of the takes from Tuesday, with the new strings & <doubled> an octave up"
RICH = [
    (LONG, {"y": 0, "z": 0.3, "motion": "Orbit", "lfe": -10, "lfe_filter": "120 Hz"}),
    ("合唱団の声" * 20, {"input": "Stereo", "size": 0.3, "zone": "No Back"}),
    ("𝄞" * 70, {"coords": "Sphere", "azimuth": 100, "elevation": 30, "diffuse": 1, "divergence": 0.5}),
    ("Хор", {"snap": "on", "x": 0.8, "elevation_on": "off", "zone": "Centre and Back", "width": 0.4}),
    ("طبل", {"anchor": "Tfl"}),
    ("Keys", {"source": "2.0", "gain": -6}),
    ("Screen", {"screen_factor": 1, "zone": "Screen Only", "motion": "Pendulum"}),
]


def media_info(master: Path) -> str:
    return MediaInfo.parse(master, parse_speed=1, full=True, output="")


def values(report: str, name: str) -> list[str]:
    pairs = (line.partition(" : ") for line in report.splitlines())
    return [value for key, _, value in pairs if key.strip() == name]


class Masters(Studio):
    def periphon(self, *arguments: object) -> str:
        return self.run_tool(TOOLS / "periphon", *arguments).stdout

    def ear(self, master: Path, *flags: str, warnings: str = "") -> np.ndarray:
        output = self.folder / "ear.wav"
        result = self.run_tool(EAR_RENDER, "-s", "4+7+0", *flags, master, output)
        self.assertEqual(result.stderr, import_warnings() + warnings)
        return read(output)

    def ours(self, master: Path, *flags: str) -> np.ndarray:
        output = self.folder / "ours.wav"
        self.periphon("render", "-s", "7.1.4", "--renderer", "adm", "--format", "32", *flags, master, output)
        return read(output)

    def assert_is_atmos(self, master: Path) -> str:
        report = media_info(master)
        self.assertIn("Dolby Atmos Master, Version 1", report)
        faults = [line for line in report.splitlines() if "onformance" in line or "ompliance" in line]
        self.assertEqual(faults, [], report[report.find("onformance") :][:3000])
        return report

    def capture_rich_scene(self) -> None:
        process = Process(self)
        plugins = [process.load("clap", name, **settings) for name, settings in RICH]
        process.tell(plugin=1, fields={"content": {"group": "Группа " * 15, "kind": "music"}})
        self.scene("arm")
        # It ends between two steps, and at a time that five decimals cannot say.
        for seed, plugin in enumerate(plugins):
            plugin.play(RATE, noise(seed, FRAMES + 7), [(RATE, "mute", "on"), (RATE + 999, "mute", "off")])
        self.scene("stop")

    def test_mediainfo_accepts_a_rich_atmos_master_and_reads_its_settings(self) -> None:
        self.capture_rich_scene()
        checked = self.scene("export", self.master, "--profile", "atmos", "--loudness-target", "-18", "--spec", "music")
        self.assertIn("It passes: Music streaming", checked.stdout)
        report = self.assert_is_atmos(self.master)
        self.assertIn("24.000 FPS", " ".join(values(report, "Associated video frame rate")))
        self.assertEqual(values(report, "5.1 and 5.1.x downmix"), ["Direct Render"])
        self.assertIn("Periphon, Version", " ".join(values(report, "Writing application")))
        self.assertEqual(values(report, "First frame of action"), [])
        self.assertNotIn(b"Dolby", self.master.read_bytes())
        self.assertEqual(set(values(report, "Binaural render mode")[-9:]), {"Near"})

        other = self.folder / "other.wav"
        settings = ["--frame-rate", "25", "--surround-downmix", "lo-ro", "--stereo-downmix", "pl2-90"]
        self.periphon("convert", "--profile", "atmos", *settings, "--from", "0.3", "--objects", "6", self.master, other)
        report = self.assert_is_atmos(other)
        self.assertIn("25.000 FPS", " ".join(values(report, "Associated video frame rate")))
        self.assertEqual(values(report, "5.1 and 5.1.x downmix"), ["Standard (Lo/Ro)"])
        self.assertEqual(values(report, "5.1 to 2.0 downmix"), ["Lt/Rt (Dolby Pro Logic II) w/ Phase 90"])

    def test_mediainfo_does_object_to_a_broken_master(self) -> None:
        self.capture_rich_scene()
        self.scene("export", self.master, "--profile", "atmos")
        self.master.write_bytes(self.master.read_bytes().replace(b"0.005208", b"0.005000"))
        self.assertIn("Conformance errors", media_info(self.master))

    def test_ear_render_opens_whatever_is_converted_to_ebu(self) -> None:
        self.capture_rich_scene()
        self.scene("export", self.master, "--profile", "atmos")
        item, converted = self.folder / "item.oam", self.folder / "converted.wav"
        self.periphon("convert", self.master, item)
        for original, flags in [(self.master, []), (item, []), (self.master, ["--from", "0.1234", "--objects", "4"])]:
            self.periphon("convert", *flags, original, converted)
            self.assertLess(null(self.ear(converted), self.ours(converted if flags else original)), -60, original)

    @unittest.skipUnless(DOLBY_MASTER.exists(), "it needs the master from Dolby's dbmd-atmos-parser")
    def test_a_master_from_dolbys_tool_is_read_checked_and_converted(self) -> None:
        delivery = json.loads(self.periphon("info", "--json", DOLBY_MASTER))["delivery"]
        self.assertEqual((delivery["tool"], delivery["frame_rate"]), ("Dolby Atmos Conversion Tool", "24"))
        self.assertIn("It keeps to the atmos profile", self.periphon("check", DOLBY_MASTER))
        self.periphon("convert", DOLBY_MASTER, self.master)
        self.assertLess(null(self.ear(self.master), self.ours(DOLBY_MASTER)), SAME)
        self.periphon("convert", "--profile", "atmos", DOLBY_MASTER, self.master)
        self.assert_is_atmos(self.master)
        self.assertLess(null(self.ours(self.master), self.ours(DOLBY_MASTER)), SAME)

    def test_ear_render_plays_each_presentation_and_each_language(self) -> None:
        process = Process(self)
        tracks = {"English": {}, "German": {"x": 0.2}, "Music": {"source": "2.0"}, "Crowd": {"y": -1, "input": "Stereo"}}
        plugins = [process.load("clap", group, **settings) for group, settings in tracks.items()]
        for plugin, group in zip(plugins, tracks, strict=True):
            process.tell(plugin=plugin.index, fields={"content": {"group": group, "interaction": {"most_gain": 6}}})
        self.scene("arm")
        heard = [plugin.play(0, noise(seed, RATE)) for seed, plugin in enumerate(plugins)]
        self.scene("stop")

        # Presentations can be defined after the capture.
        clear = {"English": {"is_on": False}, "German": {"gain": 6}, "Music": {"gain": -12}, "Crowd": {"gain": -20}}
        presentations = {
            "list": [{"name": "Main"}, {"name": "Klar", "levels": clear}],
            "exclusive": [{"name": "Language", "groups": ["English", "German"]}],
        }
        process.tell(plugin=process.load_monitor("clap").index, fields={"presentations": presentations})

        def summary(programme: str) -> dict:
            self.scene("export", self.master)
            return json.loads(self.periphon("info", "--json", "--programme", programme, self.master))

        eventually(lambda: len(summary("APR_1001")["programmes"]) == 2)
        for programme, language, gains in [
            ("APR_1001", None, [0, None, 0, 0]),
            ("APR_1001", "German", [None, 0, 0, 0]),
            ("APR_1002", None, [None, 6, -12, -20]),
            ("APR_1002", "English", [6, None, -12, -20]),
        ]:
            flags = ["--programme", programme]
            [choices] = summary(programme)["complementary_groups"]
            flags += [word for choice in choices if choice["name"] == language for word in ["--comp-object", choice["id"]]]
            expected = sum(own * 10 ** (gain / 20) for own, gain in zip(heard, gains, strict=True) if gain is not None)
            self.assertLess(null(self.ear(self.master, *flags), expected), SAME, flags)
            self.assertLess(null(self.ours(self.master, *flags), expected), SAME, flags)
