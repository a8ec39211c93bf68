import sysconfig
from pathlib import Path

import pytest


@pytest.fixture(autouse=True)
def _in_an_empty_folder(tmp_path: Path, monkeypatch: pytest.MonkeyPatch) -> None:
    monkeypatch.chdir(tmp_path)


@pytest.fixture
def command() -> str:
    """The one that the wheel installed."""
    return str(Path(sysconfig.get_path("scripts"), "packspec"))


@pytest.fixture
def hard() -> str:
    """A spec whose optimum no search proves."""
    pieces = (f"rect p{n} {50 + n * 37 % 211} x {40 + n * 53 % 197}\n" for n in range(1, 41))
    return "container roll 1009 x auto\n" + "".join(pieces)
