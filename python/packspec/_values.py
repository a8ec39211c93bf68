"""Pieces and stock as values, and the shorthands for them."""

from __future__ import annotations

from collections.abc import Iterable, Mapping, Sequence
from dataclasses import KW_ONLY, dataclass, replace
from typing import Any, Literal, TypeAlias

from ._arguments import number, one_of, whole


@dataclass(frozen=True)
class Piece:
    """A rectangle to place. Without a `name`, it is `piece-0`, `piece-1` and so on, by its position."""

    width: float
    height: float
    count: int = 1
    _: KW_ONLY
    name: str | None = None
    rotate: bool = True
    grain: Literal["horizontal", "vertical"] | None = None
    """Along its width or its height. It is placed with that along its container's longer side."""
    material: str | None = None
    """It goes only into stock of this material."""
    value: float | None = None
    """Its worth under `maximize="value"`, in place of its area."""
    required: bool = False
    """Under `maximize`, every copy must still be placed."""


@dataclass(frozen=True)
class Stock:
    """A kind of container. A side that is `None` is made as short as it can be.

    Without a `count` there are as many as it takes; but one, if a side is `None` or under `maximize`.
    """

    width: float | None
    height: float | None
    count: int | None = None
    _: KW_ONLY
    name: str | None = None
    cost: float | None = None
    """The price of one, in place of its area."""
    trim: float | None = None
    """A margin on every side that pieces keep out of."""
    material: str | None = None


Pieces: TypeAlias = Iterable[Piece | Sequence[float]]
Stocks: TypeAlias = Stock | Sequence[float | None] | Sequence[Stock | Sequence[float | None]]


def checked_pieces(pieces: Pieces, rotate: bool) -> list[Piece]:
    if isinstance(pieces, Mapping):
        # Only its keys would be read, and a Counter's counts would be lost.
        raise TypeError("pieces must be a list of (width, height, count) or of Piece, not a mapping")
    return [_piece(index, given, rotate) for index, given in enumerate(pieces)]


def checked_stocks(container: Stocks, trim: float | None, is_limited: bool) -> list[Stock]:
    items = list(container) if _is_row(container) else []  # type: ignore[arg-type]
    if not any(isinstance(item, Stock) or _is_row(item) for item in items):
        return [_stock("container", "sheet", container, trim, is_limited)]
    return [_stock(f"container[{at}]", f"sheet-{at}", given, trim, is_limited) for at, given in enumerate(items)]


def _is_row(given: object) -> bool:
    return isinstance(given, Iterable) and not isinstance(given, str | bytes | Mapping | set | frozenset)


def _row(what: str, given: Any, kind: str) -> list[Any]:
    row = list(given) if _is_row(given) else []
    if len(row) not in (2, 3):
        raise TypeError(f"{what} must be (width, height), (width, height, count) or a {kind}, not {given!r}")
    return row


def _optional(what: str, value: float | None) -> float | None:
    return None if value is None else number(what, value)


def _text(what: str, value: object) -> str | None:
    if value is not None and not isinstance(value, str):
        raise TypeError(f"{what} must be a str, not {value!r}")
    return value


def _piece(index: int, given: object, rotate: bool) -> Piece:
    what = f"pieces[{index}]"
    piece = given if isinstance(given, Piece) else Piece(*_row(what, given, "Piece"))
    one_of(f"the grain of {what}", piece.grain, "horizontal", "vertical")
    return replace(
        piece,
        width=number(f"the width of {what}", piece.width),
        height=number(f"the height of {what}", piece.height),
        count=whole(f"the count of {what}", piece.count),
        name=_text(f"the name of {what}", piece.name) or f"piece-{index}",
        rotate=bool(rotate and piece.rotate),
        material=_text(f"the material of {what}", piece.material),
        value=_optional(f"the value of {what}", piece.value),
        required=bool(piece.required),
    )


def _stock(what: str, name: str, given: object, trim: float | None, is_limited: bool) -> Stock:
    stock = given if isinstance(given, Stock) else Stock(*_row(what, given, "Stock"))
    usual_count = 1 if is_limited or stock.width is None or stock.height is None else None
    return replace(
        stock,
        width=_optional(f"the width of {what}", stock.width),
        height=_optional(f"the height of {what}", stock.height),
        count=usual_count if stock.count is None else whole(f"the count of {what}", stock.count),
        name=_text(f"the name of {what}", stock.name) or name,
        cost=_optional(f"the cost of {what}", stock.cost),
        trim=_optional(f"the trim of {what}", trim if stock.trim is None else stock.trim),
        material=_text(f"the material of {what}", stock.material),
    )
