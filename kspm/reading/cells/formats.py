"""Kinds of file that are not read, known by their content, so that a refusal can name the cause."""

import io
import re
import zipfile
import zlib
from contextlib import suppress

from kspm.reading.phrases import and_more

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


def refuse_other_formats(data: bytes) -> None:
    kinds = [kind for signature, kind in BY_SIGNATURE.items() if re.match(signature, data)]
    if data.startswith(ZIP_SIGNATURE):
        # What is wrong with a damaged one is said when it is opened as a workbook.
        unreadable = zipfile.BadZipFile, zlib.error, EOFError, OSError, RuntimeError, ValueError
        with suppress(*unreadable), zipfile.ZipFile(io.BytesIO(data)) as archive:
            kinds += filter(None, [_kind_of(archive)])
    if kinds:
        raise ValueError(f"this is {kinds[0]}")


def _kind_of(archive: zipfile.ZipFile) -> str | None:
    """None for what may be a plain workbook."""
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
