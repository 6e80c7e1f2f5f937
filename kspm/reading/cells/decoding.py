"""From bytes to text."""

import chardet

# On a small table no detector can tell one code page from another, so the others need --encoding.
ENCODINGS = ["utf-8", "utf-8-sig", "utf-16", "utf-16-le", "utf-16-be", "utf-32", "cp1252"]


def decode(data: bytes, named: str | None) -> tuple[str, bool]:
    """The text, and whether it was found to be Windows-1252."""
    whole = len(data) + 1  # or else a late accent would be missed
    found = chardet.detect(data, max_bytes=whole, include_encodings=ENCODINGS, compat_names=False)
    encoding = named or found["encoding"] or "utf-8"
    try:
        text = data.decode(encoding)
    except LookupError:
        raise ValueError(f"--encoding {named!r} is not a known text encoding") from None
    except UnicodeDecodeError as fault:
        row = data[: fault.start].decode(encoding, "replace").count("\n") + 1
        cause = f"byte {data[fault.start]:#04x} is not {named or 'UTF-8, UTF-16 or Windows-1252'}"
        raise ValueError(f"row {row}: {cause}; name the file's encoding with --encoding") from None
    if "\0" in text:
        row = text.count("\n", 0, text.index("\0")) + 1
        raise ValueError(f"row {row}: a NUL byte; this is not text, or it needs --encoding")
    text = text.lstrip("\ufeff").removesuffix("\x1a")  # DOS tools end files with ^Z
    return text, not named and encoding == "cp1252"
