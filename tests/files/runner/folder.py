"""A folder's files as a dictionary of texts. Line ends and bytes that are not UTF-8 are kept."""
from pathlib import Path


def decode(data: bytes) -> str:
    return data.decode(errors="surrogateescape")


def encode(text: str) -> bytes:
    return text.encode(errors="surrogateescape")


def read_files(folder: Path) -> dict[str, str]:
    return {str(path.relative_to(folder)): decode(path.read_bytes())
            for path in folder.rglob("*") if path.is_file()}


def write_files(folder: Path, files: dict[str, str]) -> None:
    for name, text in files.items():
        (folder / name).parent.mkdir(parents=True, exist_ok=True)
        (folder / name).write_bytes(encode(text))
