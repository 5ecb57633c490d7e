"""The one place that turns bytes into text."""

import codecs
import re
from pathlib import Path

from centerburst.models.errors import InputError
from centerburst.scripts.readers.failures import file_size
from centerburst.scripts.readers.limits import MAX_TEXT_BYTES, check_bytes

_MARKS = (  # UTF-32's little-endian mark begins with UTF-16's, so it comes first
    (codecs.BOM_UTF32_LE, "UTF-32"),
    (codecs.BOM_UTF32_BE, "UTF-32"),
    (codecs.BOM_UTF16_LE, "UTF-16"),
    (codecs.BOM_UTF16_BE, "UTF-16"),
    (codecs.BOM_UTF8, "UTF-8"),
)
_CONTROL = re.compile(r"[\x00-\x08\x0e-\x19\x1c-\x1f]")


class NotTextError(InputError):
    """The bytes are no text in any encoding."""


def decode(path: Path, encoding: str | None = None) -> tuple[str, str]:
    """The file's text with every line end as a line feed, and the name of its encoding."""
    check_bytes(file_size(path), MAX_TEXT_BYTES, "a text file")
    content = path.read_bytes()
    marked = next((name for mark, name in _MARKS if content.startswith(mark)), None)
    name = marked or encoding or _detect(content)
    try:
        text = content.decode(name)
    except UnicodeError as error:
        if not (marked or encoding):
            raise NotTextError("this is not a text file") from error
        raise InputError(f"the text is not valid {name}, or is cut short; save it as UTF-8") from error
    if _CONTROL.search(text):
        raise NotTextError("this is not a text file")
    # Joined files keep their marks inside, and DOS programs end with Ctrl-Z.
    text = text.replace("\ufeff", "").rstrip("\x1a")
    return re.sub(r"\r+\n|[\r\u2028\u2029]", "\n", text), name


def _detect(content: bytes) -> str:
    head = content[:4096]
    even, odd = head[0::2].count(0), head[1::2].count(0)
    if max(even, odd) > len(head) / 4:  # digits and Latin letters have a zero high byte
        return "UTF-16-LE" if odd > even else "UTF-16-BE"
    if _decodes(content, "UTF-8"):
        return "UTF-8"
    if _is_chinese(content):
        return "GB18030"  # which holds GBK
    return "Windows-1252" if re.search(rb"[\x80-\x9f]", content) and _decodes(content, "cp1252") else "Latin-1"


def _decodes(content: bytes, encoding: str) -> bool:
    try:
        content.decode(encoding)
    except UnicodeError:
        return False
    return True


def _is_chinese(content: bytes) -> bool:
    """Tells GBK from Latin-1 by a few characters among many digits, which is too few for a statistical detector.

    Accented letters often decode as GBK too, but to rare characters, or to single ones inside a Latin word.
    """
    if not _decodes(content, "GB18030"):
        return False
    text = content.decode("GB18030")
    foreign = re.sub(r"[\x00-\x7f]+", "", text)
    common = len(foreign.encode("GB2312", "ignore")) // 2
    inside_words = len(re.findall(r"(?<=[A-Za-z])[^\x00-\x7f](?![^\x00-\x7f])", text))
    return common >= 0.7 * len(foreign) and inside_words < len(foreign)
