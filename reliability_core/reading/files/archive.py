"""The XML inside a workbook, streamed so that a small file cannot unpack into a huge one."""

from __future__ import annotations

import io
import zipfile
from collections.abc import Callable, Iterator
from xml.parsers import expat

from reliability_core.errors import DataError

from .allowance import Allowance
from .damage import damaged, library_reading

Attributes = dict[str, str]

_MOST_UNPACKED = 300 * 2**20
_MOST_TAGS = 30_000_000
_MOST_PARTS = 50_000
# Real sheets pack to between a fifth and a thirtieth.
_LARGE, _TIGHTEST_PACKING = 20 * 2**20, 120
_UNKNOWN_ENCODING = expat.errors.codes[expat.errors.XML_ERROR_UNKNOWN_ENCODING]


class _LocalNames(dict[str, str]):
    def __missing__(self, name: str) -> str:
        self[name] = name.rpartition(":")[2]
        return self[name]


class Archive:
    def __init__(self, content: bytes) -> None:
        if content.count(b"PK\x01\x02") > _MOST_PARTS:  # Each entry of the directory begins so.
            raise DataError(
                f"This file is a zip archive of more than {_MOST_PARTS:,} parts, which is the limit."
            )
        with library_reading():
            self._file = file = zipfile.ZipFile(io.BytesIO(content))
        self._parts = {part.filename.replace("\\", "/").lower(): part for part in file.infolist()}
        self._unpacked = self._tags = 0
        self._most_unpacked = min(_MOST_UNPACKED, max(_LARGE, _TIGHTEST_PACKING * len(content)))
        self.allowance = Allowance(len(content))

    def __contains__(self, name: str) -> bool:
        return name.lower() in self._parts

    def count(self, name: str, *texts: bytes) -> int:
        """About how often the texts occur: far quicker than parsing."""
        return sum(chunk.count(text) for chunk in self._chunks(name) for text in texts)

    def parse(
        self,
        name: str,
        start: Callable[[str, Attributes], None],
        end: Callable[[str], None] = lambda tag: None,
        text: Callable[[str], None] | None = None,
    ) -> None:
        """Calls the handlers with each tag's name, less its prefix."""
        tags = self.count(name, b"<")
        self._tags += tags
        self._unpacked += self._parts[name.lower()].file_size
        if self._tags > _MOST_TAGS:
            raise _too_large()
        self.allowance.spend(tags, f"the {tags:,} tags of its part “{name}”")
        local = _LocalNames()
        parser = expat.ParserCreate()
        parser.buffer_text = True
        parser.StartElementHandler = lambda tag, attributes: start(local[tag], attributes)
        parser.EndElementHandler = lambda tag: end(local[tag])
        parser.CharacterDataHandler = text
        parser.EntityDeclHandler = _refuse_entities
        try:
            for chunk in self._chunks(name):
                parser.Parse(chunk, False)
            parser.Parse(b"", True)
        except expat.ExpatError as error:
            raise damaged() from error
        except (LookupError, ValueError) as error:
            if parser.ErrorCode == _UNKNOWN_ENCODING:
                raise damaged() from error
            raise  # A handler's own.

    def elements(self, name: str) -> list[tuple[str, Attributes]]:
        """Every tag of a small part, or none if the part is absent."""
        found: list[tuple[str, Attributes]] = []
        if name in self:
            if self._parts[name.lower()].file_size > _LARGE:
                raise _too_large()
            self.parse(name, lambda tag, attributes: found.append((tag, attributes)))
        return found

    def _chunks(self, name: str) -> Iterator[bytes]:
        if name not in self:
            raise damaged()
        part = self._parts[name.lower()]
        packed_too_well = part.file_size > max(_LARGE, _TIGHTEST_PACKING * part.compress_size)
        if packed_too_well or max(self._unpacked, part.file_size) > self._most_unpacked:
            raise _too_large()
        if part.compress_type not in (zipfile.ZIP_STORED, zipfile.ZIP_DEFLATED):
            raise damaged()  # No spreadsheet program packs its files another way.
        # zipfile stops at the stated size, so a false one cannot get past the check above.
        with library_reading(), self._file.open(part) as stream:
            while chunk := stream.read(2**20):
                yield chunk


def _too_large() -> DataError:
    return DataError(
        "The workbook unpacks to far more than its size, beyond the limit of what can be read. "
        "Save the sheet with the life data as CSV."
    )


def _refuse_entities(*_: object) -> None:
    raise expat.ExpatError("no spreadsheet program declares entities")
