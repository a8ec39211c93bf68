import pickle
from pathlib import Path

import pytest

from packspec import LayoutError, Spec, SpecError

TILES = "container sheet 10 x 10\nrect tür 5 x 5 { count 2 }\n"


def test_an_error_carries_its_diagnostics_even_to_another_process():
    spec = Spec(TILES.replace("count", "cuont"))
    with pytest.raises(SpecError) as caught:
        spec.solve()
    (slip,) = caught.value.diagnostics
    assert (slip.code, slip.severity, slip.line, slip.column) == ("unknown-word", "error", 2, 18)
    assert spec.diagnostics == (slip,)
    assert str(caught.value).endswith("  | rect tür 5 x 5 { cuont 2 }\n  help: did you mean `count`?")
    assert pickle.loads(pickle.dumps(caught.value)).diagnostics == (slip,)


def test_a_missed_requirement_is_an_error_with_the_layout():
    spec = Spec(TILES + "require utilization > 60%\n")
    with pytest.raises(LayoutError, match="utilization") as caught:
        spec.solve(effort=0)
    assert caught.value.layout.utilization == 50
    assert caught.value.diagnostics == spec.solve(effort=0, strict=False).shortfalls
    assert [it.line for it in spec.check()] == [3]
    assert str(pickle.loads(pickle.dumps(caught.value))) == str(caught.value)


def test_a_written_layout_is_read_back():
    solved = Spec(TILES).solve(effort=0)
    assert Spec(TILES).layout is None
    assert Spec(solved.to_spec()).layout.containers == solved.containers


@pytest.mark.parametrize("encoding", ["utf-8", "utf-8-sig", "utf-16", "cp1252"])
def test_a_file_is_read_in_its_encoding(encoding):
    Path("tiles.pack").write_bytes(TILES.replace(" x ", "x").encode(encoding))
    assert Spec.read("tiles.pack").formatted() == TILES


def test_a_path_is_not_taken_for_text():
    with pytest.raises(TypeError, match=r"Spec\.read"):
        Spec(Path("tiles.pack"))
