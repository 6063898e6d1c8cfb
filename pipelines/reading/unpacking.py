"""The files inside zip and gzip archives."""

import gzip
import io
import lzma
import zipfile
import zlib
from collections.abc import Iterator
from pathlib import PurePosixPath
from typing import NamedTuple

from tankscreen.pipelines.errors import InputError
from tankscreen.pipelines.reading import caps
from tankscreen.pipelines.reading.inputs import CLUTTER

ZIP_MAGIC = (b"PK\x03\x04", b"PK\x05\x06")
GZIP_MAGIC = b"\x1f\x8b"
# Office and OpenDocument files are zips too.
DOCUMENT_MEMBERS = {"[Content_Types].xml", "mimetype"}
DAMAGE = (zipfile.BadZipFile, zlib.error, lzma.LZMAError, EOFError, OSError, ValueError)
CHUNK_BYTES = 2**24


class Member(NamedTuple):
    """A file that is no archive. `part` is its path in the user's file, or "" for that file."""

    part: str
    content: bytes
    error: str | None = None


def unpack(name: str, content: bytes) -> list[Member]:
    return list(_Unpacker(name, len(content)).members("", content, depth=0))


class _Unpacker:
    """One allowance of bytes serves every level, so that nesting cannot multiply it."""

    def __init__(self, name: str, packed_bytes: int) -> None:
        self._name = name
        by_ratio = max(caps.ALWAYS_EXPANDED_BYTES, packed_bytes * caps.EXPANSION_RATIO)
        self._allowed_bytes = min(by_ratio, caps.EXPANDED_BYTES)
        self._expanded_bytes = self._files = 0

    def members(self, part: str, content: bytes, depth: int) -> Iterator[Member]:
        if not content.startswith((*ZIP_MAGIC, GZIP_MAGIC)):
            yield Member(part, content)
            return
        try:
            if content.startswith(GZIP_MAGIC):
                self._descend(depth)
                yield from self.members(part, self._gunzip(content), depth + 1)
            else:
                yield from self._unzip(part, content, depth)
        except (*DAMAGE, NotImplementedError) as error:
            yield self._unreadable(part, error)

    def _gunzip(self, content: bytes) -> bytes:
        chunks = []
        with gzip.open(io.BytesIO(content)) as stream:
            while chunk := stream.read(CHUNK_BYTES):
                self._spend(len(chunk))
                chunks.append(chunk)
        return b"".join(chunks)

    def _unzip(self, part: str, content: bytes, depth: int) -> Iterator[Member]:
        with zipfile.ZipFile(io.BytesIO(content)) as archive:
            self._files += len(archive.infolist())
            caps.enforce(self._name, self._files, caps.ARCHIVE_MEMBERS, "files")
            # zipfile reads no more than the size that an entry declares.
            self._spend(sum(entry.file_size for entry in archive.infolist()))
            if DOCUMENT_MEMBERS & {*archive.namelist()}:
                yield Member(part, content)
                return
            self._descend(depth)
            entries = [entry for entry in archive.infolist() if not _is_clutter(entry)]
            if not entries:
                yield Member(part, b"", f"{self._name}{part}: the archive holds no files")
            for entry in sorted(entries, key=lambda entry: entry.filename):
                inner = f"{part}/{entry.filename}"
                try:
                    with archive.open(entry) as stream:
                        inside = stream.read(entry.file_size + 1)
                except (*DAMAGE, RuntimeError) as error:
                    locked = entry.flag_bits & 1
                    yield self._unreadable(inner, "it needs a password" if locked else error)
                else:
                    yield from self.members(inner, inside, depth + 1)

    def _descend(self, depth: int) -> None:
        if depth >= caps.ARCHIVE_NESTING:
            raise InputError(
                f"{self._name}: its archives are nested more than {caps.ARCHIVE_NESTING} deep"
            )

    def _spend(self, size_bytes: int) -> None:
        self._expanded_bytes += size_bytes
        if self._expanded_bytes > self._allowed_bytes:
            raise InputError(
                f"{self._name}: it expands to more than {self._allowed_bytes // 10**6:,} MB, "
                "the limit for its size; if it is sound, unpack it or save it as CSV"
            )

    def _unreadable(self, part: str, cause: object) -> Member:
        return Member(part, b"", f"{self._name}{part}: it cannot be unpacked ({cause})")


def _is_clutter(entry: zipfile.ZipInfo) -> bool:
    parts = PurePosixPath(entry.filename).parts
    return entry.is_dir() or "__MACOSX" in parts or not parts or parts[-1].startswith(CLUTTER)
