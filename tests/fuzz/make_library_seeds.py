"""Writes first inputs for the fuzzers of the Java library's readers.

Usage: make_library_seeds.py FOLDER, where FOLDER/classes holds compiled classes.
"""
import struct
import sys
import zipfile
import zlib
from pathlib import Path


def write_jar(path: Path, classes: dict[str, bytes], method: int) -> None:
    with zipfile.ZipFile(path, "w", method) as jar:
        jar.writestr("META-INF/MANIFEST.MF",
                     "Multi-Release: true\r\nClass-Path: a%20b.jar file:/\r\n //c/\r\n")
        for name, content in classes.items():
            jar.writestr(name, content)
        jar.writestr("META-INF/versions/9/kit/Box$Tag.class", classes["kit/Box$Tag.class"])


def image() -> bytes:
    """One entry as it is, and one compressed."""
    strings = b"\0kit\0Box\0class\0zip\0"
    content = b"the bytes of a class"
    packed = bytes(20) + struct.pack("<I", strings.index(b"zip")) + bytes(5)
    packed += zlib.compress(content)
    locations = [bytes(byte for kind, value in enumerate(values, 1) for byte in (kind << 3, value))
                 + b"\0" for values in [(1, 1, 5, 9, 0, 0, len(content)),
                                        (1, 1, 5, 9, len(content), len(packed), len(content))]]
    header = struct.pack("<7I", 0xCAFEDADA, 1 << 16, 0, 2, 2, 2 * len(locations[0]), len(strings))
    table = struct.pack("<4I", 0, 0, 0, len(locations[0]))
    return header + table + b"".join(locations) + strings + content + packed


def text(value: str) -> bytes:
    return struct.pack(">H", len(value)) + value.encode()


def texts(*values: str) -> bytes:
    return struct.pack(">I", len(values)) + b"".join(map(text, values))


def api() -> bytes:
    """A generic class and its inner class, in the format of api.cc."""
    def members(*all_of: tuple[str, str, str]) -> bytes:
        return struct.pack(">H", len(all_of)) + b"".join(
            b"\0\1\0" + b"".join(map(text, member)) + texts("kit/Box") for member in all_of)
    box = (text("kit/Box") + b"\0\1" + text("") + text("<T:Lkit/Box<*>;:Lx/I;>Lx/Base<[TT;>;")
           + texts("x/Base") + texts("Lid") + texts("FIELD") + members()
           + members(("map", "(I[J)V", "<R:TT;>(Lkit/Box<-TR;>;)Lkit/Box<TT;>.Lid<+TR;>;")))
    lid = (text("kit/Box$Lid") + b"\0\1" + text("kit/Box") + text("") + texts("kit/Box") + texts()
           + texts() + members(("under", "Z", "TT;")) + members(("<init>", "(Lkit/Box;)V", "")))
    magic = b"refsynth java api 2\n"
    start = len(magic) + 12
    return magic + struct.pack(">3I", 2, start, start + len(box)) + box + lid


def platform_api() -> bytes:
    packed = zlib.compress(api())
    return (b"refsynth java platform 1\n" + struct.pack(">I", 1) + text("") + texts("kit/")
            + struct.pack(">2I", len(api()), len(packed)) + packed)


def main(folder: Path) -> None:
    classes = {str(path.relative_to(folder / "classes")): path.read_bytes()
               for path in sorted(folder.glob("classes/**/*.class"))}
    write_jar(folder / "stored.jar", classes, zipfile.ZIP_STORED)
    vars(zipfile)["ZIP64_LIMIT"] = 1
    write_jar(folder / "zip64.jar", classes, zipfile.ZIP_DEFLATED)
    (folder / "modules").write_bytes(image())
    (folder / "kit.api").write_bytes(api())
    (folder / "platform.api").write_bytes(platform_api())


if __name__ == "__main__":
    main(Path(sys.argv[1]))
