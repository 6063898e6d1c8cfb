"""A user's text file, as UTF-8."""

import codecs
from pathlib import Path

from tankscreen.pipelines.errors import InputError

# UTF-32's little-endian mark starts with UTF-16's, so it comes first.
BYTE_ORDER_MARKS = {
    codecs.BOM_UTF8: "utf-8",
    codecs.BOM_UTF32_LE: "utf-32",
    codecs.BOM_UTF32_BE: "utf-32",
    codecs.BOM_UTF16_LE: "utf-16",
    codecs.BOM_UTF16_BE: "utf-16",
}


def read_bytes(path: Path) -> bytes:
    try:
        return path.read_bytes()
    except OSError as error:
        raise InputError(f"{path}: {error.strerror}") from error


def to_utf8(name: str, content: bytes, encoding: str | None) -> tuple[bytes, list[str]]:
    """The text with no byte-order mark and "\\n" line ends, and a note if we had to assume."""
    if content.startswith(b"%PDF"):
        raise InputError(f"{name}: this is a PDF; ask the lab for a table")

    notes = []
    if encoding is not None or not content.isascii() or b"\0" in content:
        encoding = _marked_encoding(content) or encoding or _evident_encoding(content)
        if encoding is None:
            encoding = "cp1252"
            notes.append("not UTF-8, so read as Windows-1252 (--encoding names another)")
        content = _decode(name, content, encoding).encode()
    if b"\0" in content:
        raise InputError(f"{name}: this is not a text file, workbook, archive or Parquet file")

    content = content.removeprefix(codecs.BOM_UTF8).removesuffix(b"\x1a")  # DOS's end of file
    for line_end in (b"\r\r\n", b"\r\n", b"\r") if b"\r" in content else ():
        content = content.replace(line_end, b"\n")
    return content, notes


def _marked_encoding(content: bytes) -> str | None:
    return next((name for mark, name in BYTE_ORDER_MARKS.items() if content.startswith(mark)), None)


def _evident_encoding(content: bytes) -> str | None:
    head = content[:200]
    for codec, high_bytes in (("utf-16-le", head[1::2]), ("utf-16-be", head[::2])):
        if high_bytes.count(0) > 0.4 * len(head):
            return codec
    try:
        content.decode()
    except UnicodeDecodeError:
        # A code page seldom makes valid UTF-8 by chance, so this may be UTF-8 with a stray byte.
        text = content.decode(errors="replace")
        bad = text.count("\N{REPLACEMENT CHARACTER}")
        if len(text) - len(text.encode("ascii", errors="ignore")) < 2 * bad:
            return None
    return "utf-8"


def _decode(name: str, content: bytes, encoding: str) -> str:
    try:
        return content.decode(encoding)
    except LookupError as error:
        raise InputError(f"{name}: there is no text encoding named {encoding!r}") from error
    except UnicodeDecodeError as error:
        line = content.count(b"\n", 0, error.start) + 1
        raise InputError(
            f"{name}, line {line}: not {encoding} text; name its encoding with --encoding"
        ) from error
