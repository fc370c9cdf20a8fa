"""Turns a file's bytes into text, by what the file itself says about its encoding and never by a guess."""

from __future__ import annotations

import codecs
import re

from interlock_fv.source.errors import Location, refuse

# The UTF-32 marks come first because the little-endian one begins with that of UTF-16.
_MARKS = (
    (codecs.BOM_UTF32_LE, "utf-32-le"),
    (codecs.BOM_UTF32_BE, "utf-32-be"),
    (codecs.BOM_UTF8, "utf-8"),
    (codecs.BOM_UTF16_LE, "utf-16-le"),
    (codecs.BOM_UTF16_BE, "utf-16-be"),
)
# Without a mark, YAML and XML both tell the wide encodings by the zero bytes of an opening ASCII character.
_ZEROS = (
    (rb"[^\0]\0\0\0", "utf-32-le"),
    (rb"\0\0\0[^\0]", "utf-32-be"),
    (rb"[^\0]\0", "utf-16-le"),
    (rb"\0[^\0]", "utf-16-be"),
)
_DECLARED = re.compile(rb"""\s*<\?xml\s[^>]*?encoding\s*=\s*["']([\w.:-]{1,40})["']""")
_CODE_PAGES = re.compile(r"ascii|iso8859|iso2022|cp\d|euc|gb|big5|koi8|mac-|shift_jis|tis-")
# Windows writes these labels on files in its own supersets of them.
_WINDOWS = {"shift_jis": "cp932", "windows-31j": "cp932", "euc_kr": "cp949", "gb2312": "gbk"}
_BINARY = {b"PK\x03\x04": "a zip archive or a workbook", b"\x1f\x8b": "compressed with gzip", b"%PDF-": "a PDF"}


def decode(data: bytes, file: str) -> str:
    """The text, with `\\n` line ends and no byte-order mark."""
    for magic, what in _BINARY.items():
        if data.startswith(magic):
            raise refuse(Location(file), f"the file is {what}, not text", "unpack it, or export it as a text file")
    encoding = _encoding(data, file)
    try:
        return _tidy(data.decode(encoding))
    except UnicodeDecodeError as error:
        before = _tidy(data[: error.start].decode(encoding, "replace"))
        cause = f"byte 0x{data[error.start]:02X} is not {encoding.upper()} text"
        remedy = "save the file as UTF-8 (a code page such as Shift_JIS or Windows-1252 is not guessed)"
        raise refuse(locate(before, len(before), file), cause, remedy) from None


def locate(text: str, offset: int, file: str) -> Location:
    """The line and column of a character."""
    return Location(file, text.count("\n", 0, offset) + 1, offset - text.rfind("\n", 0, offset))


def _tidy(text: str) -> str:
    return text.lstrip("\ufeff").replace("\r\n", "\n").replace("\r", "\n")


def _encoding(data: bytes, file: str) -> str:
    for mark, encoding in _MARKS:
        if data.startswith(mark):
            return encoding
    for pattern, encoding in _ZEROS:
        if re.match(pattern, data):
            return encoding
    declared = _DECLARED.match(data[:1000])
    label = declared[1].decode().lower() if declared else "utf-8"
    # A declaration that could be read byte by byte is not in UTF-16, whatever it says. .NET writes such files.
    if label.startswith(("utf-8", "utf8", "utf-16", "utf-32")):
        return "utf-8"
    try:
        name = codecs.lookup(_WINDOWS.get(label, label)).name
    except LookupError:
        name = ""
    if not _CODE_PAGES.match(name):
        raise refuse(Location(file), f"the declared encoding '{label}' is not known", "save the file as UTF-8")
    return _WINDOWS.get(name, name)
