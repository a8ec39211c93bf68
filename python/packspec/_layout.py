"""A layout, and the files that it is written as."""

from __future__ import annotations

import json
import os
import warnings
from collections.abc import Iterable, Mapping
from functools import cached_property
from pathlib import Path

from . import _native
from ._containers import Container, read_container
from ._errors import Diagnostic, Error
from ._files import write_whole

_NUMBER_MARK = "{n}"


class Layout:
    """A verified layout, from `pack`, `Spec.solve` or `Spec.layout`. Lengths are in the spec's units."""

    def __init__(self, native: _native.Layout, indices: Mapping[str, int]) -> None:
        self._native = native
        self._indices = indices

    @property
    def utilization(self) -> float:
        """The pieces' share of the used containers' area, in percent."""
        return self._native.utilization()

    @property
    def cost(self) -> float:
        """The price of the used containers. One without a cost costs its area."""
        return self._native.cost()

    @property
    def complete(self) -> bool:
        """Whether every piece that must be placed is."""
        return self._native.is_complete()

    @property
    def optimal(self) -> bool:
        """Whether the search proved that no layout is better by the goal's first criterion."""
        return self._native.is_optimal()

    @cached_property
    def containers(self) -> tuple[Container, ...]:
        """Every used container, repeats too."""
        return tuple(read_container(data, self._indices) for data in json.loads(self.to_json())["containers"])

    @property
    def unplaced(self) -> dict[str, int]:
        """How many copies are left out, by the piece's name."""
        return dict(self._native.unplaced())

    @property
    def shortfalls(self) -> tuple[Diagnostic, ...]:
        """Where the result of a search leaves required pieces out, or misses a `require`."""
        return tuple(self._native.shortfalls())

    def to_spec(self) -> str:
        """The spec's text, with this layout written into it."""
        return self._native.to_spec()

    def to_json(self) -> str:
        """What `packspec solve --format json` prints."""
        return self._native.export("json")[0].decode()

    def to_svg(self) -> str:
        """A drawing."""
        return self._native.export("svg")[0].decode()

    def export(self, format: str, *, title: str = "") -> bytes:
        """The content of one file: `svg`, `png`, `pdf`, `html`, `dxf`, `csv` or `json`."""
        data, notes = self._native.with_title(title).export(format.removeprefix("."))
        _warn(notes)
        return data

    def save(self, path: str | os.PathLike[str], *, title: str = "") -> list[Path]:
        """Writes the format that the extension names, or for `.pack` the spec with its layout, and gives the paths.

        With `{n}` in the name of a drawing, each distinct sheet gets a file. A file is replaced whole or not at all.
        """
        path, native = Path(path), self._native.with_title(title)
        if _NUMBER_MARK in path.name:
            files = native.export_sheets(path.suffix[1:])
        elif path.suffix.lower() == ".pack":
            files = [(self.to_spec().encode(), [])]
        else:
            files = [native.export(path.suffix[1:])]
        *paths, beyond = (path.with_name(path.name.replace(_NUMBER_MARK, str(n + 1))) for n in range(len(files) + 1))
        for target, (data, _) in zip(paths, files, strict=True):
            write_whole(target, data)
        _warn(note for _, notes in files for note in notes)
        # An earlier layout may have had more sheets, and somebody could cut the rest.
        if beyond != path and beyond.exists():
            _warn([f"{beyond} is no part of this layout; delete it and any later ones"])
        return paths

    def save_labels(self, path: str | os.PathLike[str], *, paper: str | None = None, title: str = "") -> None:
        """Writes a PDF with a label for each piece. `paper` is `a4`, `letter`, `roll`, or millimetres as in `62x29`."""
        if Path(path).suffix.lower() != ".pdf":
            raise Error(f"cannot write {os.fspath(path)}: labels are a PDF file; end its name in .pdf")
        data, notes = self._native.with_title(title).export_labels(paper)
        write_whole(Path(path), data)
        _warn(notes)

    def __repr__(self) -> str:
        count, left = len(self.containers), sum(self.unplaced.values())
        rest = f", {left} unplaced" if left else ""
        return f"<Layout: {count} container{'' if count == 1 else 's'}, {self.utilization:.1f}% used{rest}>"

    def _repr_svg_(self) -> str:
        return self.to_svg()


def _warn(notes: Iterable[str]) -> None:
    for note in dict.fromkeys(notes):
        warnings.warn(note, stacklevel=3)
