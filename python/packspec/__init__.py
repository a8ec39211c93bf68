"""2D packing: `pack` takes sizes, and `Spec` takes the text of a `.pack` file. Both give a verified `Layout`."""

from ._containers import Container, Cut, Placement, Rect
from ._errors import Diagnostic, Error, LayoutError, SpecError
from ._layout import Layout
from ._native import VERSION
from ._pack import pack
from ._spec import Spec
from ._values import Piece, Stock

__version__ = VERSION

__all__ = [
    "Container",
    "Cut",
    "Diagnostic",
    "Error",
    "Layout",
    "LayoutError",
    "Piece",
    "Placement",
    "Rect",
    "Spec",
    "SpecError",
    "Stock",
    "pack",
]
