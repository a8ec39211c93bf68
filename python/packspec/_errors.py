"""Diagnostics, and the exceptions that carry them."""

from __future__ import annotations

from collections.abc import Iterable
from dataclasses import dataclass
from typing import TYPE_CHECKING, Literal

if TYPE_CHECKING:
    from ._layout import Layout

_MOST_SHOWN = 10


@dataclass(frozen=True)
class Diagnostic:
    """A message about a place in a spec."""

    code: str
    """A name that never changes, and that `packspec explain` knows."""
    severity: Literal["error", "warning", "note"]
    message: str
    help: str
    """What to do about it."""
    line: int
    """From 1."""
    column: int
    """From 1, in characters."""
    excerpt: str
    """That line of the spec, cut short if it is long."""

    def __str__(self) -> str:
        return f"{self.line}:{self.column}: {self.severity}[{self.code}]: {self.message}"


class Error(ValueError):
    """What packspec raises. `diagnostics` is empty unless the fault has a place in the spec."""

    def __init__(self, message: str, diagnostics: Iterable[Diagnostic] = ()) -> None:
        super().__init__(message)
        self.diagnostics = tuple(diagnostics)

    def __str__(self) -> str:
        lines = [super().__str__()]
        for diagnostic in self.diagnostics[:_MOST_SHOWN]:
            lines += [str(diagnostic), f"  | {diagnostic.excerpt}", f"  help: {diagnostic.help}"]
        if len(self.diagnostics) > _MOST_SHOWN:
            lines.append(f"and {len(self.diagnostics) - _MOST_SHOWN} more, in `diagnostics`")
        return "\n".join(lines)


class SpecError(Error):
    """The spec, or a value that it is made from, is wrong."""


class LayoutError(Error):
    """The best layout found leaves required pieces out, or misses a `require`."""

    layout: Layout
    """That layout. It does not follow the exception into another process."""

    def __reduce__(self) -> tuple[type[LayoutError], tuple[object, ...]]:
        return type(self), (*self.args, self.diagnostics)
