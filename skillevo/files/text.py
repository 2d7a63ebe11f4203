"""The one place where a file's bytes become text."""

import codecs
import re
import unicodedata
from collections.abc import Callable, Iterable, Mapping
from pathlib import Path

from skillevo.files.atomic import PathLike
from skillevo.model.errors import InputError

LARGEST_FILE = 32 * 2**20
GBK, WESTERN = "GBK", "Windows-1252"

_MARKS = [
    (codecs.BOM_UTF32_LE, "UTF-32"),
    (codecs.BOM_UTF32_BE, "UTF-32"),
    (codecs.BOM_UTF8, "UTF-8"),
    (codecs.BOM_UTF16_LE, "UTF-16"),
    (codecs.BOM_UTF16_BE, "UTF-16"),
]
# The second byte of a GBK character may be ASCII, and still belongs to the word.
_WORD = re.compile(rb"(?:[A-Za-z]|[\x80-\xff][@\[-`{-~]?)+")
_ACCENTED = "À-ÖØ-öø-ÿŠšŽžŒœŸ"
_WESTERN_WORD = re.compile(
    f"[“‘„«¿¡€£§±Ø]?[A-Za-z{_ACCENTED}’–—\xa0ºªµ°\\\\_]*[”“»…²³®™]?|[×÷½¼¾·•©]"
)
_MOST_WORDS = 2_000  # About this many are weighed to tell the two legacy encodings apart.


def fold(text: str) -> str:
    """Text without the differences that people do not mean: case, width and spacing."""
    return " ".join(unicodedata.normalize("NFKC", text).casefold().split())


def read_bytes(path: PathLike) -> bytes:
    """Read a whole regular file, unless it is over the size limit."""
    file = Path(path)
    try:
        size = file.stat().st_size
        if not file.is_file():
            raise InputError(f"{path}: is not a file")
        require_size(path, size)
        return file.read_bytes()
    except OSError as error:
        raise InputError(f"{path}: cannot be read: {error.strerror}") from None


def require_size(path: PathLike, size: int) -> None:
    """Raise an ``InputError`` if a file's size is over the limit."""
    if size > LARGEST_FILE:
        raise InputError(f"{path}: {size:,} bytes is over the limit of {LARGEST_FILE >> 20} MiB")


def read_text(path: PathLike, encoding: str | None = None, notes: list[str] | None = None) -> str:
    """Read a text file, with LF line ends. An inferred legacy encoding is added to ``notes``."""
    data = read_bytes(path)
    chosen = encodings({Path(path): data}, encoding, [] if notes is None else notes)
    return decode(path, data, chosen[Path(path)])


def encodings(
    files: Mapping[Path, bytes], named: str | None, notes: list[str]
) -> dict[Path, str | None]:
    """The encoding of each of some files that were saved together, or None if it is uncertain.

    A file's own mark comes first, then the ``named`` encoding, and only then a guess.
    """
    chosen = {path: _marked_encoding(data) for path, data in files.items()}
    unmarked = {path: data for path, data in files.items() if not chosen[path]}
    legacy = [data for data in unmarked.values() if not _passes_for_utf8(data)]
    together = None if named else _legacy_encoding(legacy)
    for path, data in unmarked.items():
        as_utf8 = _decoded("UTF-8", data)
        if named:
            chosen[path] = named
            is_encoding = _decoded(named, b"a ")  # An unknown name is left for decode to report.
            if as_utf8 and is_encoding and not _decoded(named, data):
                chosen[path] = "UTF-8"
                notes.append(f"{path.name} is not {named}, and was read as UTF-8.")
        elif _passes_for_utf8(data) and not (together == GBK and _is_gbk_too(data, as_utf8)):
            chosen[path] = "UTF-8"
        elif guess := together or _legacy_encoding([data]):
            chosen[path] = guess
            notes.append(f"{path.name} is not UTF-8, and was read as {guess}.")
    return chosen


def _is_gbk_too(data: bytes, as_utf8: str) -> bool:
    """A few characters of GBK can also be sound UTF-8, which then has no Chinese character."""
    words = [word for word in _WORD.findall(data) if not word.isascii()]
    return bool(words) and not re.search("[一-鿿]", as_utf8) and all(map(_is_chinese, words))


def _marked_encoding(data: bytes) -> str | None:
    for mark, name in _MARKS:
        if data.startswith(mark):
            return name
    even, odd = data[:400:2].count(0), data[1:400:2].count(0)
    if max(even, odd) > len(data[:400]) // 8:
        return "UTF-16-BE" if even > odd else "UTF-16-LE"
    return None


def _passes_for_utf8(data: bytes) -> bool:
    try:
        data.decode("UTF-8")
    except UnicodeDecodeError as error:
        # Mostly sound UTF-8 is a damaged or cut-off UTF-8 file, and must not be read as another.
        sound = data[: min(error.start, 2**20)].decode("UTF-8", "ignore")
        return len(re.findall("[^\x00-\x7f]", sound)) > 5
    return True


def _legacy_encoding(files: Iterable[bytes]) -> str | None:
    """GBK or Windows-1252, if the files' words clearly make sense in just one of them."""
    lines = (line for data in files for line in data.splitlines() if not line.isascii())
    words: set[bytes] = set()
    for line in lines:
        words.update(word for word in _WORD.findall(line) if not word.isascii())
        if len(words) > _MOST_WORDS:
            break
    votes = [(_is_chinese(word), _is_western(word)) for word in words]
    chinese, western = votes.count((True, False)), votes.count((False, True))
    strange = votes.count((False, False))
    if chinese > 4 * western and chinese >= strange and all(_decoded(GBK, word) for word in words):
        return None if _another_script(words) else GBK
    if western > 4 * chinese and western > 2 * strange:
        return WESTERN
    return None


def _last_line(start: str) -> str:
    number = start.count("\n") + 1
    return f"line {number}"


def decode(
    path: PathLike, data: bytes, encoding: str | None, place: Callable[[str], str] = _last_line
) -> str:
    """Decode a file. For a message, ``place`` names the spot where some start of the text ends."""
    if encoding is None:
        word = next(match for match in _WORD.finditer(data) if not match[0].isascii())
        texts = {name: _decoded(name, word[0]) for name in (GBK, WESTERN)}
        readings = " or ".join(f"{text[:40]!r} in {name}" for name, text in texts.items() if text)
        where = place(_with_lf(data[: word.start()].decode("Latin-1")))
        raise InputError(
            f"{path}, {where}: the text encoding is uncertain; this would read "
            f"{readings or 'as nonsense'}. Save the file as UTF-8, or name its encoding"
        )
    try:
        return _with_lf(data.decode(encoding).removeprefix("\ufeff"))
    except LookupError:
        raise InputError(f"{path}: unknown text encoding {encoding!r}") from None
    except UnicodeDecodeError as error:
        where = place(_with_lf(data[: error.start].decode(encoding, "replace")))
        raise InputError(
            f"{path}, {where}: not valid {encoding}; the file is damaged or cut off"
        ) from None


def _with_lf(text: str) -> str:
    return re.sub("\r\r?\n?", "\n", text).removesuffix("\x1a")


def _decoded(encoding: str, word: bytes) -> str:
    try:
        return word.decode(encoding)
    except (UnicodeError, LookupError):
        return ""


def _another_script(words: set[bytes]) -> bool:
    """Cyrillic and Korean code pages also decode as GBK, but keep to their own ranges of bytes."""
    characters = {found for word in words for found in re.findall(rb"(?s)[\x80-\xff].", word)}
    cyrillic = all(re.fullmatch(rb"[\xc0-\xff][\xe0-\xff]+", word) for word in words)
    korean = all(0xB0 <= first <= 0xC8 for first, _ in characters)
    return (cyrillic and len(characters) >= 3) or (korean and len(characters) >= 10)


def _is_chinese(word: bytes) -> bool:
    """At least half everyday characters, and no lone character inside a Latin word."""
    text = _decoded(GBK, word)
    wide = [character for character in text if not character.isascii()]
    everyday = sum(b"\xa1" <= c.encode("GB2312", "ignore")[:1] <= b"\xf7" for c in wide)
    inside = re.search("[a-z][一-鿿][a-z]|^[A-Z][a-z]*[一-鿿][a-z]", text)
    return bool(wide) and 2 * everyday >= len(wide) and not inside


def _is_western(word: bytes) -> bool:
    """Letters with at most two accents in a row, in a case that a word could have."""
    text = _decoded(WESTERN, word)
    odd = re.search(f"[{_ACCENTED}]{{3}}|[a-zà-ÿ][À-ÞŠŽŒŸ]|^[^A-Za-z]{{2,}}$|[£§±¿¡][a-zà-ÿ]", text)
    return bool(text and _WESTERN_WORD.fullmatch(text) and not odd)
