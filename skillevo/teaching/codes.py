"""The code that is printed on a worksheet, such as P-7K3M-Q2XA-9BTD-4HWN.

A sheet's problem is drawn from one 64-bit number. A practice code spells that number out, so that
anybody can open the sheet again. A graded code spells it under a mask made from the teacher's seed.
Both end in 16 bits that catch a typing error or a wrong seed.
"""

import hashlib
import re

from skillevo.files.sheets.cells import fold
from skillevo.model.errors import InputError
from skillevo.model.schema import quote

_DIGITS = "0123456789ABCDEFGHJKMNPQRSTVWXYZ"  # Crockford's, which has no I, L, O or U
_LOOKALIKES = str.maketrans("ILO", "110")


def hashed(text: str) -> int:
    return int.from_bytes(hashlib.sha256(text.encode()).digest()[:8])


def sheet_number(student: str, seed: int) -> int:
    """The same for any letter case and spacing of a name."""
    return hashed(f"{seed} {fold(student).title()}")


def write_code(number: int, secret: int | None) -> str:
    """A practice code, or with a ``secret`` a graded one."""
    bits = (number ^ _mask(secret)) << 16 | _check(number)
    digits = "".join(_DIGITS[bits >> shift & 31] for shift in range(75, -1, -5))
    return "-".join(["P" if secret is None else "G", *re.findall("....", digits)])


def read_code(code: str, seed: int | None) -> tuple[int, int | None]:
    """A code's number, and its secret if it is graded."""
    text = re.sub(r"[\W_]", "", fold(str(code))).upper().translate(_LOOKALIKES)
    if not re.fullmatch(f"[PG][{_DIGITS}]{{16}}", text):
        raise InputError(
            f"{quote(code)} is not a sheet's code, which is P or G and four groups of four"
        )
    if text[0] == "G" and seed is None:
        raise InputError(
            f"{code} is a graded sheet, which opens only with the teacher's seed. To practise, use "
            "Worksheet.for_student with your name"
        )
    secret = seed if text[0] == "G" else None
    bits = sum(_DIGITS.index(digit) << 5 * place for place, digit in enumerate(text[:0:-1]))
    number = bits >> 16 ^ _mask(secret)
    if bits & 0xFFFF != _check(number):
        raise InputError(f"{code} is mistyped" + ", or has another seed" * (secret is not None))
    return number, secret


def _mask(secret: int | None) -> int:
    return 0 if secret is None else hashed(f"mask:{secret}")


def _check(number: int) -> int:
    return hashed(f"check:{number}") & 0xFFFF
