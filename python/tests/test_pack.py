import pickle
from decimal import Decimal
from fractions import Fraction
from itertools import combinations

import pytest

import packspec
from packspec import Piece, Stock, pack


def test_every_copy_is_placed_a_kerf_apart_and_cut_free():
    pieces = [(600, 400, 5), (300, 200)]
    (sheet,) = pack(pieces, container=(2440, 1220), kerf=3.2, guillotine=True, effort=0).containers
    assert sorted(it.index for it in sheet.placements) == [0, 0, 0, 0, 0, 1]
    for it in sheet.placements:
        assert (it.width, it.height)[:: -1 if it.rotation % 180 else 1] == pieces[it.index][:2]
    for a, b in combinations(sheet.placements, 2):
        assert max(a.x - b.x - b.width, b.x - a.x - a.width, a.y - b.y - b.height, b.y - a.y - a.height) > 3.199
    assert sorted(index for cut in sheet.cuts for index in cut.frees) == list(range(6))
    assert sheet.cuts[0].panel == packspec.Rect(0, 0, 2440, 1220)
    assert sheet.offcuts[0].width * sheet.offcuts[0].height > 500_000
    assert pickle.loads(pickle.dumps(sheet)) == sheet


def test_each_argument_reaches_the_spec():
    spec = packspec.Spec.build(
        [
            Piece(8, 3, 2, name="side", grain="vertical", material="oak", value=5, required=True),
            Piece(1, 2, rotate=False),
        ],
        [Stock(24, 12, 3, name="oak ply", cost=6.5, trim=0.5, material="oak"), (9, 9)],
        kerf=0.125,
        trim=1,
        stages=2,
        maximize="value",
        units="in",
        statements=["require placed >= 2"],
    )
    assert spec.text.splitlines() == [
        'container "oak ply" 24 x 12 { count 3, cost 6.5, trim 0.5, material oak }',
        "container sheet-1 9 x 9 { trim 1 }",
        "rect side 8 x 3 { count 2, grain vertical, material oak, value 5, required }",
        "rect piece-1 1 x 2 { orientation fixed }",
        "kerf 0.125",
        "units in",
        "maximize value",
        "guillotine { stages 2 }",
        "require placed >= 2",
    ]


def test_stock_is_unlimited_unless_it_is_counted_open_or_to_be_filled():
    squares = [(5, 5, 3)]
    assert len(pack(squares, (5, 5)).containers) == 3
    assert pack(squares, (5, 5, 2), strict=False).unplaced == {"piece-0": 1}
    assert [(it.width, it.height) for it in pack(squares, (5, None)).containers] == [(5, 15)]
    assert repr(pack(squares, (5, 5), maximize="area")) == "<Layout: 1 container, 100.0% used, 2 unplaced>"


def test_numbers_of_any_kind_fit_exactly():
    pieces = ([1000 / 3, 0.1 + 0.2, 2.0], iter([Fraction(1000, 3), Decimal("0.3")]))
    layout = pack(iter(pieces), [1000, 0.3])
    assert (layout.utilization, layout.optimal, layout.cost) == (100, True, 300)


@pytest.mark.parametrize(
    ("arguments", "kind", "words"),
    [
        ({"pieces": [(1, 1), (5,)]}, TypeError, r"pieces\[1\] must be \(width, height\)"),
        ({"pieces": {(6, 4): 5}}, TypeError, "not a mapping"),
        ({"pieces": (600, 400)}, TypeError, r"pieces\[0\] must be"),
        ({"pieces": [("600", 400)]}, TypeError, r"the width of pieces\[0\] must be a number"),
        ({"pieces": [(1, 1, 2.5)]}, packspec.Error, r"the count of pieces\[0\] must be a whole number"),
        ({"pieces": [(1, 1, -1)]}, packspec.Error, "whole number"),
        ({"pieces": [(float("nan"), 1)]}, packspec.SpecError, "piece-0 NaN x 1.*finite"),
        ({"pieces": [(-5, 1)]}, packspec.SpecError, "rect piece-0 -5 x 1"),
        ({"pieces": [Piece(1, 1, grain="across")]}, packspec.Error, "'horizontal', 'vertical'"),
        ({"pieces": [Piece(1, 1, name=7)]}, TypeError, "must be a str"),
        ({"pieces": [Piece(1, 1, name="a")] * 2}, packspec.SpecError, "duplicate"),
        ({"container": "9x9"}, TypeError, "container must be"),
        ({"container": []}, TypeError, "container must be"),
        ({"kerf": -1}, packspec.SpecError, "kerf -1"),
        ({"units": "yards"}, packspec.Error, "'mm'"),
        ({"time_limit": float("nan")}, packspec.Error, "time_limit"),
        ({"threads": 0}, packspec.Error, "threads must be a whole number from 1"),
        ({"heuristic": "magic"}, packspec.Error, "there are auto"),
    ],
)
def test_a_wrong_argument_is_named(arguments, kind, words):
    with pytest.raises(kind, match=words):
        pack(**{"pieces": [(1, 1)], "container": (9, 9)} | arguments)
