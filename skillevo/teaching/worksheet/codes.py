"""The code that is printed on a worksheet, such as P-7K3M-Q2XA-9BTD-4HWN.

A sheet's problem is drawn from one 64-bit number. A practice code spells that number out, so that
anybody can open the sheet again. A graded code spells it under a mask made from the teacher's seed.
Both end in 16 bits that catch a typing error or a wrong seed.
"""

import hashlib
import re

from skillevo.files.text import fold
from skillevo.model.errors import InputError
from skillevo.model.schema import quote

# Crockford's base 32 has no I, L, O or U, which are easily misread.
_DIGITS = "0123456789ABCDEFGHJKMNPQRSTVWXYZ"
_LOOKALIKES = str.maketrans("ILO", "110")


def hashed(text: str) -> int:
    """A 64-bit number that depends only on a text, on any computer."""
    return int.from_bytes(hashlib.sha256(text.encode()).digest()[:8])


def sheet_number(student: str, seed: int) -> int:
    """The number of a student's sheet, which is the same for any case and spacing of the name."""
    return hashed(f"{seed} {fold(student).title()}")


def write_code(number: int, secret: int | None) -> str:
    """A practice code, or with a ``secret`` a graded one."""
    bits = ((number ^ _mask(secret)) << 16) | _check(number)
    digits = "".join(_DIGITS[(bits >> shift) % 32] for shift in range(75, -1, -5))
    return "-".join(["P" if secret is None else "G", *re.findall("....", digits)])


def code_in(text: str) -> str:
    """The code in a text, as it is printed, or else "". It may yet be mistyped."""
    for part in (text, *re.findall(r"\b[pg](?:-\w{4}){4}\b", fold(text))):
        bare = re.sub(r"[\W_]", "", fold(part)).upper().translate(_LOOKALIKES)
        if re.fullmatch(f"[PG][{_DIGITS}]{{16}}", bare):
            return "-".join([bare[0], *re.findall("....", bare[1:])])
    return ""


def read_code(code: str, seed: int | None) -> tuple[int, int | None]:
    """A code's number, and its secret if it is graded."""
    text = code_in(str(code)).replace("-", "")
    if not text:
        raise InputError(
            f"{quote(code)} is not a sheet's code, which is P or G and four groups of four"
        )
    graded = text[0] == "G"
    if graded and seed is None:
        raise InputError(
            f"{code} is a graded sheet, which opens only with the teacher's seed. To practise, use "
            "Worksheet.for_student with your name"
        )
    secret = seed if graded else None
    bits = 0
    for digit in text[1:]:
        bits = 32 * bits + _DIGITS.index(digit)
    number = (bits >> 16) ^ _mask(secret)
    if bits & 0xFFFF != _check(number):
        cause = "is mistyped, or has another seed" if graded else "is mistyped"
        raise InputError(f"{code} {cause}")
    return number, secret


def _mask(secret: int | None) -> int:
    return 0 if secret is None else hashed(f"mask:{secret}")


def _check(number: int) -> int:
    return hashed(f"check:{number}") & 0xFFFF
