"""Edits to a saved Ardour 7 session, for what its Lua API offers only with the editor window open."""

import base64
import json
import struct
import xml.etree.ElementTree as ElementTree
from pathlib import Path


class SessionFile:
    def __init__(self, path: Path) -> None:
        self.path = path
        self.tree = ElementTree.parse(path)
        self.root = self.tree.getroot()

    def save(self) -> None:
        self.tree.write(self.path, encoding="UTF-8", xml_declaration=True)

    def add_audio(self, track: str, wav: Path, frames: int) -> None:
        """Puts a mono file at the start of a track."""
        end = self._time(frames)
        source = self._add(
            "Sources", "Source", {"name": str(wav), "origin": str(wav), "type": "audio", "channel": "0", "flags": ""}
        )
        region = {"name": wav.stem, "type": "audio", "channels": "1", "start": "a0", "length": f"{end}@a0"}
        sources = {"source-0": source, "master-source-0": source}
        self._add(f"Playlists/Playlist[@name='{track}']", "Region", region | sources)

    def set_range(self, frames: int) -> None:
        """Sets the range to export."""
        end = self._time(frames)
        session_range = {"name": "session", "start": "a0", "end": end, "flags": "IsSessionRange", "locked": "0"}
        self._add("Locations", "Location", session_range)

    def choose(self, route: str, parameter: str, value: str | bool) -> None:
        """Sets a choice or a switch in a plugin's saved state. Ardour lists no parameter that cannot be automated."""
        chunk = self._find(f"Routes/Route[@name='{route}']//vst3/chunk")
        # The .vstpreset format: 40 bytes of header, the offset of the list of entries, their data, the list.
        preset = base64.b64decode(chunk.text or "")
        entry = preset.index(b"Comp", struct.unpack_from("<q", preset, 40)[0])
        start, size = struct.unpack_from("<qq", preset, entry + 4)
        state = json.loads(preset[start : start + size])
        state["params"][parameter] = {"bool" if isinstance(value, bool) else "string": value}
        data = json.dumps(state).encode()
        entries = struct.pack("<4si4sqq", b"List", 1, b"Comp", 48, len(data))
        chunk.text = base64.b64encode(preset[:40] + struct.pack("<q", 48 + len(data)) + data + entries).decode()

    def _time(self, frames: int) -> str:
        ticks_per_second = int(self._find("TempoMap").attrib["superclocks-per-second"])
        return f"a{frames * ticks_per_second // int(self.root.attrib['sample-rate'])}"

    def _find(self, path: str) -> ElementTree.Element:
        element = self.root.find(path)
        if element is None:
            raise LookupError(f"{self.path} has no {path}")
        return element

    def _add(self, parent: str, tag: str, attributes: dict[str, str]) -> str:
        """Adds an element under the session's next free id, which it returns."""
        new_id = self.root.attrib["id-counter"]
        self.root.set("id-counter", str(int(new_id) + 1))
        ElementTree.SubElement(self._find(parent), tag, attributes | {"id": new_id})
        return new_id
