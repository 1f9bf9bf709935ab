"""A file's bytes as text.

A table in an old encoding often has only a word or two outside ASCII. That is too little for
detectors that count letters, so each encoding is judged by whether it gives well-formed words.
"""

import codecs
import re
from contextlib import suppress

# UTF-32's marks come first, because one of them starts like UTF-16's.
BYTE_ORDER_MARKS = {
    codecs.BOM_UTF32_LE: "utf-32",
    codecs.BOM_UTF32_BE: "utf-32",
    codecs.BOM_UTF16_LE: "utf-16",
    codecs.BOM_UTF16_BE: "utf-16",
}
# The first wins a tie.
NAMES = {
    "cp1252": "Windows-1252",
    "mac_roman": "Mac Roman",
    "cp1251": "Windows-1251",
    "gb18030": "GBK",
    "cp932": "Shift-JIS",
    "cp950": "Big5",
    "cp949": "Korean (EUC-KR)",
}
# Each standard keeps its signs and its everyday characters together.
EVERYDAY = {
    "gb18030": rb"[\xa1-\xa3\xa6\xb0-\xd7][\xa1-\xfe]",
    "cp932": rb"[\x81-\x83\x88-\x98].",
    "cp950": rb"[\xa1-\xc6].",
    "cp949": rb"[\xa1\xb0-\xc8][\xa1-\xfe]",
}
SMALL, CAPITAL = "àáâãäåæçèéêëìíîïñòóôõöøùúûüßœš", "ÀÁÂÄÅÆÇÈÉÊÍÑÓÖØÚÜ"
SIGNS = (
    r"[°º](?![a-z]{2})|(?<![A-Za-z]{2})µ(?![A-Za-z]{4})|(?<=[A-Za-z0-9)])[²³¹]|(?<=\w)[·\u2019](?=\w)|"
    r"(?<![A-Za-z])[±×€£¥§©‰–—Å](?![A-Za-z])"
)
LATIN = (
    rf"{SIGNS}|(?<=[A-Za-z])[{SMALL}]{{1,2}}(?![A-Z])|[{SMALL}](?=[a-z])|"
    rf"(?<![a-z])[{CAPITAL}](?=[A-Za-z])|(?<=[A-Z])[{CAPITAL}]|\bà\b|“[ -~]{{2,}}”"
)
UPPER, LOWER = "[\u0400-\u042f]", "[\u0430-\u045f]"
VOWEL = "(?i:[\u0430\u0435\u0438\u043e\u0443\u044b\u044d-\u044f\u0451\u0456])"
CYRILLIC = rf"{SIGNS}|№|\b(?:(?=\w*{VOWEL}){UPPER}?{LOWER}+|{UPPER}?{LOWER}{{0,3}}|{UPPER}+)\b"
WELL_FORMED = {"cp1252": LATIN, "mac_roman": LATIN, "cp1251": CYRILLIC}
LINES_JUDGED, BYTES_JUDGED = 200, 400
# So many characters that are all Hangul are hardly Chinese by chance.
SURELY_KOREAN = 6


def decoded(content: bytes) -> tuple[str, tuple[str, ...]]:
    """The text, and a note if its encoding was guessed."""
    marked = [name for mark, name in BYTE_ORDER_MARKS.items() if content.startswith(mark)]
    # Without a mark, UTF-16 shows in the zero half of each Latin letter.
    unmarked = {0: "utf-16-be", 1: "utf-16-le"}.get(content.find(0, 0, 2), "utf-8")
    notes: tuple[str, ...] = ()
    try:
        text = content.decode(marked[0] if marked else unmarked)
    except UnicodeDecodeError as error:
        lines = [line for line in content.splitlines() if not line.isascii()][:LINES_JUDGED]
        if marked or _is_damaged_utf8(lines):
            line = content[: error.start].decode(error.encoding, "ignore").count("\n") + 1
            raise ValueError(
                f"line {line} is not valid {error.encoding}; save it as UTF-8"
            ) from None
        sample = b"\n".join(line[:BYTES_JUDGED] for line in lines)
        encoding = max(NAMES, key=lambda name: _plausibility(sample, name))
        text = content.decode(encoding, "replace")
        notes = (
            f"The file is not UTF-8, so it was read as {NAMES[encoding]}. If its names look wrong, "
            "save it as UTF-8.",
        )
    if "\0" in text.rstrip("\0"):
        line = text.count("\n", 0, text.index("\0")) + 1
        raise ValueError(f"line {line} holds a NUL byte, so it is no CSV or xlsx table")
    return text.lstrip("\ufeff"), notes


def _is_damaged_utf8(lines: list[bytes]) -> bool:
    """Other encodings give a valid character now and then, but seldom a valid line."""
    whole = 0
    for line in lines:
        with suppress(UnicodeDecodeError):
            whole += bool(line.decode())
    text = b"".join(lines).decode("utf-8", "replace")
    return bool(whole) and 2 * text.count("\ufffd") <= _outside_ascii(text)


def _plausibility(sample: bytes, encoding: str) -> float:
    """The share of the characters outside ASCII that are where such characters belong."""
    text = sample.decode(encoding, "replace")
    if encoding in WELL_FORMED:
        good = _outside_ascii("".join(re.findall(WELL_FORMED[encoding], text)))
    else:
        # A lone one in a Latin word is an accented letter that has swallowed its neighbour.
        wide = re.findall(r"(?![\0-\x7f\ufffd])(?:(?<![a-z]).|.(?![a-z]))", text)
        codes = (letter.encode(encoding, "replace") for letter in wide)
        good = sum(bool(re.fullmatch(EVERYDAY[encoding], code, re.DOTALL)) for code in codes)
        good += encoding == "cp949" and good == _outside_ascii(text) >= SURELY_KOREAN
    return (good - text.count("\ufffd")) / max(_outside_ascii(text), 1)


def _outside_ascii(text: str) -> int:
    return len(text) - len(text.encode("ascii", "ignore"))
