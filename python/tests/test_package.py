import re
import subprocess
import sys
from importlib.metadata import files
from pathlib import Path

MANUAL = Path(__file__).resolve().parents[2] / "docs/python.md"


def python(*arguments):
    done = subprocess.run([sys.executable, *arguments], capture_output=True, text=True)
    assert done.returncode == 0, done.stdout + done.stderr


def test_the_manuals_examples_run_and_have_sound_types():
    examples = re.findall(r"```python\n(.*?)```", MANUAL.read_text(encoding="utf-8"), re.DOTALL)
    assert examples
    Path("examples.py").write_text("\n".join(examples), encoding="utf-8")
    python("-W", "error", "examples.py")
    python("-m", "mypy", "--strict", "examples.py")


def test_the_stub_is_that_of_the_native_module():
    python("-m", "mypy.stubtest", "packspec._native")


def test_the_notices_are_installed():
    (notices,) = (file for file in files("packspec") if file.name == "THIRD-PARTY-NOTICES.txt")
    assert all(name in notices.read_text(encoding="utf-8") for name in ["Bitstream Vera", "pyo3"])
