"""Tells a file's format from its content, and names the formats that are not read."""

import io
import re
import zipfile
import zlib
from contextlib import suppress
from dataclasses import replace

from kspm.reading.grid import Grid
from kspm.reading.messages import and_more
from kspm.reading.options import Options
from kspm.reading.text_files import decode, grid_of_json, grids_of_csv
from kspm.reading.workbooks import grids_of_xlsx

ZIP_SIGNATURE = b"PK\x03\x04"
UNPACK = "unpack it, or pipe its content in and give - as the file"
SAVE_AS = "save it as plain .xlsx or CSV"
BY_SIGNATURE = {
    rb"\xd0\xcf\x11\xe0": f"an .xls or encrypted workbook; {SAVE_AS}",
    rb"\x1f\x8b": f"compressed with gzip; {UNPACK}",
    rb"BZh[1-9]1AY&SY": f"compressed with bzip2; {UNPACK}",
    rb"\xfd7zXZ\x00": f"compressed with xz; {UNPACK}",
    rb"\x28\xb5\x2f\xfd": f"compressed with Zstandard; {UNPACK}",
    rb"7z\xbc\xaf\x27\x1c": f"a 7z archive; {UNPACK}",
    rb"Rar!\x1a\x07": f"a RAR archive; {UNPACK}",
    rb"PAR1\x15": "a Parquet file; save it as CSV, or give read_market its DataFrame",
    rb"%PDF-": "a PDF; export the table as .xlsx or CSV",
}
STRICT_NAMESPACE = b"purl.oclc.org/ooxml/spreadsheetml"


def grids_in(data: bytes, suffix: str, options: Options) -> list[Grid]:
    """Returns the places where the table may be: each sheet, or the text under each delimiter."""
    _refuse_other_formats(data)
    if data.startswith(ZIP_SIGNATURE):
        return grids_of_xlsx(data)
    text, encoding = decode(data, options.encoding)
    if not text or text.isspace():
        raise ValueError("the file is empty")
    is_json = suffix == ".json" or (suffix not in (".csv", ".tsv") and text.lstrip()[0] == "{")
    grids = [grid_of_json(text, options)] if is_json else grids_of_csv(text)
    return [replace(grid, encoding=encoding) for grid in grids]


def _refuse_other_formats(data: bytes) -> None:
    kinds = [kind for signature, kind in BY_SIGNATURE.items() if re.match(signature, data)]
    if data.startswith(ZIP_SIGNATURE):
        # What is wrong with a damaged one is said when it is opened as a workbook.
        unreadable = zipfile.BadZipFile, zlib.error, EOFError, OSError, RuntimeError, ValueError
        with suppress(*unreadable), zipfile.ZipFile(io.BytesIO(data)) as archive:
            kinds += filter(None, [_kind_of(archive)])
    if kinds:
        raise ValueError(f"this is {kinds[0]}")


def _kind_of(archive: zipfile.ZipFile) -> str | None:
    """Returns what a zip archive holds, in words, or None if it may be a plain workbook."""
    names = archive.namelist()
    if "mimetype" in names and b"opendocument" in archive.read("mimetype"):
        return f"an OpenDocument file; {SAVE_AS}"
    if "Index/Document.iwa" in names:
        return f"a Numbers file; {SAVE_AS}"
    if "xl/workbook.bin" in names:
        return f"a binary .xlsb workbook; {SAVE_AS}"
    if "xl/workbook.xml" in names:
        is_strict = STRICT_NAMESPACE in archive.read("xl/workbook.xml")
        return f"a Strict Open XML workbook; {SAVE_AS}" if is_strict else None
    if names and "[Content_Types].xml" not in names:
        return f"a zip archive of {names[0]!r}{and_more(len(names) - 1)}; {UNPACK}"
    return None
