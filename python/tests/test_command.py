import json
import os
import signal
import subprocess
import sys
from pathlib import Path
from subprocess import PIPE

import pytest

import packspec

posix = pytest.mark.skipif(os.name != "posix", reason="signals and bytes in paths")


def run(*arguments, text=""):
    return subprocess.run(arguments, input=text.encode(), capture_output=True, timeout=60)


def test_exit_statuses(command):
    assert run(command, "--version").stdout.decode().split() == ["packspec", packspec.__version__]
    assert run(command, "check", "-", text="container c 9 x 9\nrect a 9 x 1\n").returncode == 0
    assert run(command, "check", "-", text="container c 9 x 9\nrect a 10 x 1\n").returncode == 1
    wrong = run(sys.executable, "-m", "packspec", "solve")
    assert (wrong.returncode, b"Usage: packspec solve" in wrong.stderr) == (2, True)


def test_it_packs_as_the_module_does(command, hard):
    printed = run(command, "solve", "-", "--effort=0", "--seed=7", "--format=json", text=hard).stdout
    assert printed.decode() == packspec.Spec(hard).solve(effort=0, seed=7).to_json()


def test_a_closed_pipe_is_no_failure(command):
    with subprocess.Popen([command, "licenses"], stdout=PIPE, stderr=PIPE) as process:
        process.stdout.close()
        assert (process.stderr.read(), process.wait(60)) == (b"", 0)


@pytest.mark.skipif(sys.platform != "linux", reason="other systems refuse such names")
def test_a_path_need_not_be_unicode(command):
    Path(os.fsdecode(b"t\xfcr.pack")).write_text("container c 9 x 9\nrect a 9 x 1\n")
    assert run(command, "check", b"t\xfcr.pack").returncode == 0


def start(*arguments):
    # A shell's background job would hand down an ignored Ctrl-C.
    heed = lambda: signal.signal(signal.SIGINT, signal.SIG_DFL)  # noqa: E731
    return subprocess.Popen(arguments, stdin=PIPE, stdout=PIPE, stderr=PIPE, preexec_fn=heed)


@posix
def test_ctrl_c_gives_the_best_so_far(command, hard):
    Path("hard.pack").write_text(hard + "layout { in roll { p1 at (0, 0), p2 at (0, 0) } }\n")
    with start(command, "solve", "hard.pack", "--time-limit=60s", "--format=json") as process:
        # This note comes once it listens for Ctrl-C.
        assert any(b"packing again" in line for line in process.stderr)
        process.send_signal(signal.SIGINT)
        output, messages = process.communicate(timeout=30)
    assert (process.returncode, json.loads(output)["complete"], b"interrupted" in messages) == (0, True, True)


def send(process, **message):
    body = json.dumps({"jsonrpc": "2.0", **message}).encode()
    process.stdin.write(b"Content-Length: %d\r\n\r\n%s" % (len(body), body))
    process.stdin.flush()


def ask(process, method, params=None):
    send(process, id=1, method=method, params=params)
    length = int(process.stdout.readline().split(b":")[1])
    process.stdout.readline()
    return json.loads(process.stdout.read(length))["result"]


def test_the_language_server_answers_and_exits(command):
    with subprocess.Popen([command, "lsp"], stdin=PIPE, stdout=PIPE) as process:
        assert ask(process, "initialize", {"capabilities": {}})["capabilities"]["hoverProvider"]
        assert ask(process, "shutdown") is None
        send(process, method="exit")
        assert process.wait(30) == 0


@posix
def test_ctrl_c_ends_any_other_command_at_once(command):
    with start(command, "lsp") as process:
        ask(process, "initialize", {"capabilities": {}})
        process.send_signal(signal.SIGINT)
        assert (process.wait(30), process.stderr.read()) == (-signal.SIGINT, b"")
