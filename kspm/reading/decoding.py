"""From bytes to text."""

import codecs

# UTF-32 comes first: its little-endian mark begins like UTF-16's.
BYTE_ORDER_MARKS = {
    codecs.BOM_UTF32_LE: "utf-32",
    codecs.BOM_UTF32_BE: "utf-32",
    codecs.BOM_UTF16_LE: "utf-16",
    codecs.BOM_UTF16_BE: "utf-16",
    codecs.BOM_UTF8: "utf-8",
}
BYTES_SAMPLED = 4096


def decode(data: bytes, encoding: str | None) -> tuple[str, bool]:
    """The text, and whether its encoding was a guess."""
    known = encoding or _evident_encoding(data)
    guessed = False
    try:
        try:
            text = data.decode(known or "utf-8")
        except UnicodeDecodeError:
            if known:
                raise
            text, guessed = data.decode("cp1252"), True
    except LookupError:
        raise ValueError(f"--encoding {encoding!r} is not a known text encoding") from None
    except UnicodeDecodeError as fault:
        row = data[: fault.start].decode(known or "cp1252", "replace").count("\n") + 1
        raise ValueError(
            f"row {row}: byte {data[fault.start]:#04x} is not {known or 'UTF-8 or Windows-1252'}; "
            "name the file's encoding with --encoding"
        ) from None
    if "\0" in text:
        row = text.count("\n", 0, text.index("\0")) + 1
        raise ValueError(f"row {row}: a NUL byte; this is not text, or it needs --encoding")
    return text.lstrip("\ufeff").removesuffix("\x1a"), guessed  # DOS tools end files with ^Z


def _evident_encoding(data: bytes) -> str | None:
    for mark, encoding in BYTE_ORDER_MARKS.items():
        if data.startswith(mark):
            return encoding
    sample = data[:BYTES_SAMPLED]
    even, odd = sample[::2].count(0), sample[1::2].count(0)
    if abs(even - odd) > len(sample) / 8:  # digits and commas leave every other byte zero
        return "utf-16-be" if even > odd else "utf-16-le"
    return None
