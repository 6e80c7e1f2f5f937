"""From bytes to text."""

UNICODE = "utf-32-le", "utf-32-be", "utf-16-le", "utf-16-be", "utf-8"  # the longest marks first
BYTES_SAMPLED = 4096
# In UTF-16, each digit and comma has a zero byte: half of the bytes in English, fewer in Chinese.
LEAST_PART_OF_ZEROS = 1 / 8


def decode(data: bytes, encoding: str | None) -> tuple[str, bool]:
    """The text, and whether its encoding was a guess."""
    known, guessed = encoding or _evident_encoding(data), False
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
        cause = f"byte {data[fault.start]:#04x} is not {known or 'UTF-8 or Windows-1252'}"
        raise ValueError(f"row {row}: {cause}; name the file's encoding with --encoding") from None
    if "\0" in text:
        row = text.count("\n", 0, text.index("\0")) + 1
        raise ValueError(f"row {row}: a NUL byte; this is not text, or it needs --encoding")
    return text.lstrip("\ufeff").removesuffix("\x1a"), guessed  # DOS tools end files with ^Z


def _evident_encoding(data: bytes) -> str | None:
    for encoding in UNICODE:
        if data.startswith("\ufeff".encode(encoding)):
            return encoding
    sample = data[:BYTES_SAMPLED]
    even, odd = sample[::2].count(0), sample[1::2].count(0)
    if abs(even - odd) > len(sample) * LEAST_PART_OF_ZEROS:
        return "utf-16-be" if even > odd else "utf-16-le"
    return None
