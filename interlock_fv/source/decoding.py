"""Turns a file's bytes into text, by what the file says about its encoding or by what only Japanese can be."""

from __future__ import annotations

import codecs
import re
from contextlib import suppress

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
ZIP = b"PK\x03\x04"
_BINARY = {
    ZIP: "a zip archive or a workbook",
    b"\xd0\xcf\x11\xe0": "an old or an encrypted Office file",
    b"\x1f\x8b": "compressed with gzip",
    b"BZh91AY": "compressed with bzip2",
    b"%PDF-": "a PDF",
}
# Kana, full-width digits and capitals, or three common kanji in a row. Western code pages have only rare punctuation
# for these first bytes, and the everyday characters of Chinese and Korean ones do not use them.
_JAPANESE = re.compile(rb"\x82[\x4f-\x79\x9f-\xf1]|\x83[\x40-\x96]|(?:[\x88-\x98][\x40-\xfc]){3}")
_KANA_OR_KANJI = re.compile("[ぁ-ヶ０-Ｚ]|[一-龠]{3}")


def decode(data: bytes, file: str) -> str:
    """The text, with `\\n` line ends and no byte-order mark."""
    for magic, what in _BINARY.items():
        if data.startswith(magic):
            raise refuse(Location(file), f"the file is {what}, not text", "unpack it, or export it as a text file")
    encoding = "cp932" if inferred_encoding(data) else _encoding(data, file)
    try:
        return _tidy(data.decode(encoding))
    except UnicodeDecodeError as error:
        before = _tidy(data[: error.start].decode(encoding, "replace"))
        cause = f"byte 0x{data[error.start]:02X} is not {encoding.upper()} text"
        remedy = "save the file as UTF-8 (its real encoding is not guessed)"
        raise refuse(locate(before, len(before), file), cause, remedy) from None


def inferred_encoding(data: bytes) -> str:
    """The name of the code page, if the file declares none, is not Unicode and is plainly Japanese; else nothing."""
    if data.isascii() or b"\0" in data[:4] or data.startswith(tuple(mark for mark, _ in _MARKS)):
        return ""
    if _DECLARED.match(data[:1000]):
        return ""
    try:
        data.decode()
    except UnicodeDecodeError as error:
        # UTF-8 that goes wrong only after several good characters is damaged, not in another encoding.
        if len(data[: error.start].decode()) + 4 <= error.start or not _JAPANESE.search(data):
            return ""
        with suppress(UnicodeDecodeError):
            return "Shift_JIS (CP932)" if _KANA_OR_KANJI.search(data.decode("cp932")) else ""
    return ""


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
