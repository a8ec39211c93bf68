"""A problem, and the search for its layout."""

from __future__ import annotations

import os
from collections.abc import Callable, Iterable
from pathlib import Path
from typing import TYPE_CHECKING, Literal, TypeAlias

from . import _native
from ._arguments import number, one_of, whole
from ._errors import Diagnostic, Error, LayoutError
from ._files import read_text
from ._layout import Layout
from ._values import Pieces, Stocks, checked_pieces, checked_stocks

if TYPE_CHECKING:
    from threading import Event

Units: TypeAlias = Literal["um", "mm", "cm", "m", "in", "ft", "px"]
Maximize: TypeAlias = Literal["area", "value"]

_MAX_THREADS = 1024


class Spec:
    """The text of a `.pack` file, and what it means. Errors in it are in `diagnostics`, and `solve` raises them."""

    def __init__(self, text: str) -> None:
        if not isinstance(text, str):
            raise TypeError(f"Spec takes a spec's text, not {type(text).__name__}; Spec.read takes a path")
        self._native = _native.Spec(text)
        self._indices: dict[str, int] = {}

    @classmethod
    def read(cls, path: str | os.PathLike[str]) -> Spec:
        """Reads a file in UTF-8, in UTF-16 with a byte-order mark, or in Windows-1252."""
        return cls(read_text(Path(path)))

    @classmethod
    def build(
        cls,
        pieces: Pieces,
        container: Stocks,
        *,
        kerf: float = 0,
        trim: float | None = None,
        rotate: bool = True,
        guillotine: bool = False,
        stages: int | None = None,
        maximize: Maximize | None = None,
        units: Units | None = None,
        statements: Iterable[str] = (),
    ) -> Spec:
        """Makes a spec from values, as `pack` describes them, or raises `SpecError`."""
        one_of("units", units, "um", "mm", "cm", "m", "in", "ft", "px")
        one_of("maximize", maximize, "area", "value")
        lines = [f"{keyword} {word}" for keyword, word in [("units", units), ("maximize", maximize)] if word]
        if stages is not None:
            lines.append(f"guillotine {{ stages {whole('stages', stages, least=1)} }}")
        elif guillotine:
            lines.append("guillotine")
        lines += [statements] if isinstance(statements, str) else statements
        checked, stocks = checked_pieces(pieces, rotate), checked_stocks(container, trim, maximize is not None)
        spec = cls.__new__(cls)
        spec._native = _native.build(checked, stocks, number("kerf", kerf) or None, lines)
        spec._indices = {str(piece.name): index for index, piece in enumerate(checked)}
        return spec

    @property
    def text(self) -> str:
        """What was parsed, or what `build` wrote. Diagnostics point into it."""
        return self._native.text()

    @property
    def diagnostics(self) -> tuple[Diagnostic, ...]:
        """What is wrong with the text, in its order."""
        return tuple(self._native.diagnostics())

    @property
    def layout(self) -> Layout | None:
        """The layout that is written in the spec, if there is one and it is valid. It may leave pieces out."""
        written = self._native.layout()
        return None if written is None else Layout(written, self._indices)

    def check(self) -> tuple[Diagnostic, ...]:
        """The diagnostics and, where no layout is written, a short search's verdict. It reads no image."""
        return tuple(self._native.check())

    def formatted(self) -> str:
        """The text as `packspec fmt` leaves it."""
        return self._native.formatted()

    def solve(
        self,
        *,
        time_limit: float | None = None,
        effort: int | None = None,
        seed: int = 0,
        threads: int | None = None,
        heuristic: str = "auto",
        strict: bool = True,
        on_progress: Callable[[float], object] | None = None,
        on_improvement: Callable[[Layout], object] | None = None,
        cancel: Event | None = None,
    ) -> Layout:
        """Packs the pieces. Other threads run meanwhile, and Ctrl-C ends the search with `KeyboardInterrupt`.

        Args:
            time_limit: Seconds to search for, in place of `effort`.
            effort: A fixed amount of work, which gives the same layout on any machine. 0 stops at the first layout.
            seed: The start of the search's random numbers.
            threads: By default, one for each core.
            heuristic: One of the names that `packspec heuristics` lists.
            strict: Whether a layout that leaves required pieces out, or misses a `require`, is a `LayoutError`.
            on_progress: Takes the share of the effort or time that is spent, from 0 to 1, on the calling thread.
            on_improvement: Takes better and better layouts, a few a second at most, on the calling thread.
            cancel: Once it is set, the best layout so far is the result.
        """
        seconds = None if time_limit is None else number("time_limit", time_limit)
        if seconds is not None and not seconds >= 0:
            raise Error(f"time_limit must be 0 or more seconds, not {time_limit!r}")
        search = _native.Search(
            self._native,
            heuristic,
            seconds,
            None if effort is None else whole("effort", effort),
            whole("seed", seed, most=2**64 - 1),
            None if threads is None else whole("threads", threads, least=1, most=_MAX_THREADS),
            on_improvement is not None,
        )
        try:
            while (found := search.poll()) is None:
                if cancel is not None and cancel.is_set():
                    search.cancel()
                if on_progress is not None:
                    on_progress(search.share())
                if on_improvement is not None and (better := search.take_improvement()) is not None:
                    on_improvement(Layout(better, self._indices))
        finally:
            search.cancel()
        layout = Layout(found, self._indices)
        if on_progress is not None:
            on_progress(1.0)
        if on_improvement is not None:
            on_improvement(layout)
        if strict and (shortfalls := layout.shortfalls):
            error = LayoutError("the best layout found falls short; `strict=False` returns it anyway", shortfalls)
            error.layout = layout
            raise error
        return layout
