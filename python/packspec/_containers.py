"""What lies in one used container, read from the solution JSON. A length that is a whole number is an `int`."""

from __future__ import annotations

from collections.abc import Mapping
from dataclasses import dataclass
from typing import Any, Literal


@dataclass(frozen=True, slots=True)
class Rect:
    """A part of a container, whose origin is its bottom-left corner."""

    x: float
    y: float
    width: float
    height: float


@dataclass(frozen=True, slots=True)
class Placement(Rect):
    """One copy of a piece, by its bounding box as placed."""

    piece: str
    index: int | None
    """The piece's position among those given to `pack` or `Spec.build`. `None` for a spec from text."""
    rotation: int
    """Anticlockwise, in degrees: 0, 90, 180 or 270."""
    mirrored: bool


@dataclass(frozen=True, slots=True)
class Cut:
    """One pass of the saw through a whole panel."""

    kind: str
    """`trim`, `stage`, `finish`, `waste` or `part`."""
    stage: int | None
    panel: Rect
    direction: Literal["horizontal", "vertical"]
    at: float
    """The x or y of the blade's left or bottom side."""
    fence_edge: Literal["left", "right", "bottom", "top"]
    fence: float
    """From that edge of the panel to the near side of the blade."""
    frees: tuple[int, ...]
    """The pieces that it finishes, as indices into the container's `placements`."""


@dataclass(frozen=True, slots=True)
class Container:
    """One used container. An open side is at its final size."""

    name: str
    width: float
    height: float
    material: str | None
    placements: tuple[Placement, ...]
    cuts: tuple[Cut, ...]
    """Under `guillotine`: in an order that a saw can follow."""
    offcuts: tuple[Rect, ...]
    """What is left over and worth keeping, largest first."""


def read_container(data: Mapping[str, Any], indices: Mapping[str, int]) -> Container:
    return Container(
        name=data["name"],
        width=data["width"],
        height=data["height"],
        material=data.get("material"),
        placements=tuple(
            Placement(*_bounds(it), it["piece"], indices.get(it["piece"]), it["rotation"], it["mirrored"])
            for it in data["placements"]
        ),
        cuts=tuple(_cut(it) for it in data.get("cuts", ())),
        offcuts=tuple(Rect(*_bounds(it)) for it in data["offcuts"]),
    )


def _bounds(data: Mapping[str, float]) -> tuple[float, float, float, float]:
    return data["x"], data["y"], data["width"], data["height"]


def _cut(data: Mapping[str, Any]) -> Cut:
    return Cut(
        kind=data["kind"],
        stage=data.get("stage"),
        panel=Rect(*_bounds(data["panel"])),
        direction=data["direction"],
        at=data["at"],
        fence_edge=data["fence_edge"],
        fence=data["fence"],
        frees=tuple(data["frees"]),
    )
