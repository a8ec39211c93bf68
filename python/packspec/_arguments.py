"""Checks of what callers pass, with errors that name the argument."""

import math
from numbers import Integral
from typing import SupportsFloat

from ._errors import Error

MAX_COUNT = 2**32 - 1


def number(what: str, value: object) -> float:
    if isinstance(value, str | bytes | bool) or not isinstance(value, SupportsFloat):
        raise TypeError(f"{what} must be a number, not {value!r}")
    # NumPy's float32 holds 3.2 as 3.2000000477, but prints what was meant.
    return float(str(value)) if getattr(value, "itemsize", 8) < 8 else float(value)


def whole(what: str, value: object, least: int = 0, most: int = MAX_COUNT) -> int:
    """A float without a fraction will do, for a table of sizes and counts is often all floats."""
    near = number(what, value)
    exact = int(value) if isinstance(value, Integral) else int(near) if math.isfinite(near) else None
    if exact is None or not near.is_integer() or not least <= exact <= most:
        raise Error(f"{what} must be a whole number from {least} to {most}, not {value!r}")
    return exact


def one_of(what: str, value: object, *choices: str) -> None:
    if value is not None and value not in choices:
        raise Error(f"{what} must be one of {', '.join(map(repr, choices))}, not {value!r}")
