"""From sizes to a layout, in one call."""

from collections.abc import Iterable

from ._layout import Layout
from ._spec import Maximize, Spec, Units
from ._values import Pieces, Stocks


def pack(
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
    time_limit: float | None = None,
    effort: int | None = None,
    seed: int = 0,
    threads: int | None = None,
    heuristic: str = "auto",
    strict: bool = True,
) -> Layout:
    """Packs `pieces` into the least stock. It is `Spec.build` and then `Spec.solve`, which describes the last six.

    Args:
        pieces: Each is `(width, height)`, `(width, height, count)` or a `Piece`.
        container: `(width, height)`, `(width, height, count)` or a `Stock`, or a list of them. A side may be `None`.
        kerf: The width of a cut, or the gap between pieces.
        trim: A margin on every side of each container that has none of its own.
        rotate: Whether pieces may be turned.
        guillotine: Whether every piece must come out by cuts from edge to edge.
        stages: Like `guillotine`, in at most this many stages.
        maximize: Makes the pieces optional, and packs the subset of most area or value.
        units: What the lengths are in, for drawings and reports.
        statements: Further lines of the `.pack` language, such as `prefer offcut`.
    """
    spec = Spec.build(
        pieces,
        container,
        kerf=kerf,
        trim=trim,
        rotate=rotate,
        guillotine=guillotine,
        stages=stages,
        maximize=maximize,
        units=units,
        statements=statements,
    )
    return spec.solve(
        time_limit=time_limit, effort=effort, seed=seed, threads=threads, heuristic=heuristic, strict=strict
    )
