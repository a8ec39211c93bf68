import os
from pathlib import Path
from xml.etree import ElementTree

import pytest

from packspec import Error, Piece, pack


@pytest.fixture
def layout():
    return pack([(60, 50), (70, 50)], (70, 50), units="mm", guillotine=True, effort=0)


@pytest.mark.parametrize(
    ("name", "mark"),
    [
        ("plan.pdf", b"%PDF"),
        ("plan.PNG", b"\x89PNG"),
        ("plan.svg", b"<svg"),
        ("plan.html", b"<html"),
        ("plan.dxf", b"ENTITIES"),
        ("plan.csv", b"sheet,container"),
        ("plan.json", b'"placements"'),
        ("plan.pack", b"layout {"),
    ],
)
def test_the_extension_picks_the_format(layout, name, mark):
    assert layout.save(name) == [Path(name)]
    assert mark in Path(name).read_bytes()
    assert os.listdir() == [name]


def test_a_layout_draws_itself(layout):
    assert ElementTree.fromstring(layout._repr_svg_()).tag == "{http://www.w3.org/2000/svg}svg"
    assert b"Hall cupboard" in layout.export("svg", title="Hall cupboard")


def test_each_sheet_gets_a_file_and_leftovers_a_warning(layout):
    Path("3.dxf").touch()
    with pytest.warns(UserWarning, match=r"3\.dxf is no part"):
        assert layout.save("{n}.dxf") == [Path("1.dxf"), Path("2.dxf")]
    assert Path("1.dxf").read_bytes() != Path("2.dxf").read_bytes()


def test_labels_are_a_pdf(layout):
    layout.save_labels("labels.pdf", paper="62x29")
    assert Path("labels.pdf").read_bytes().startswith(b"%PDF")
    with pytest.raises(Error, match=r"end its name in \.pdf"):
        layout.save_labels("labels.svg")


def test_what_a_file_cannot_show_is_a_warning():
    with pytest.warns(UserWarning, match="no glyph for 扉"):
        pack([Piece(5, 5, name="扉")], (5, 5)).save("plan.pdf")


def test_a_failure_leaves_the_old_file_whole(layout, monkeypatch):
    def full(_):
        raise OSError(28, "No space left on device")

    with pytest.raises(Error, match=r"\.svg, \.png"):
        layout.save("plan.docx")
    with pytest.raises(FileNotFoundError, match=r"plan\.svg"):
        layout.save("nowhere/plan.svg")
    Path("plan.svg").write_text("old")
    monkeypatch.setattr(os, "fsync", full)
    with pytest.raises(OSError, match="No space"):
        layout.save("plan.svg")
    assert (os.listdir(), Path("plan.svg").read_text()) == (["plan.svg"], "old")


@pytest.mark.skipif(os.name != "posix", reason="links and modes")
def test_links_and_modes_are_respected(layout):
    real, link = Path("real.svg"), Path("link.svg")
    real.touch(0o600)
    link.symlink_to(real)
    layout.save(link)
    assert (link.is_symlink(), real.stat().st_mode & 0o777, real.read_text()) == (True, 0o600, layout.to_svg())
    real.chmod(0o400)
    with pytest.raises(PermissionError, match="read-only"):
        layout.save(link)
