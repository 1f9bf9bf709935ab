"""What `spadepso serve` refuses, which names it has, and what it tells a visitor."""

import asyncio
import socket
from concurrent.futures import ThreadPoolExecutor
from types import SimpleNamespace

import psutil
import pytest
from streamlit.proto.BackMsg_pb2 import BackMsg
from typer.testing import CliRunner

from spade_core.cli import cli
from spade_core.ui.server import compiling, names
from spade_core.ui.server.gate import Gate
from spade_core.ui.shared.visitors import audience, held_uploads


@pytest.mark.parametrize(
    ("flags", "words"),
    [
        ("--name https://class.example.edu", "with no http://"),
        ("--name class.example.edu:8501", "--name must be"),
        ("--name *", "--name must be"),
        ("--name a..b", "--name must be"),
        ("--base-path /a/../b", "--base-path must be"),
        ("--base-path /a?b", "--base-path must be"),
        ("--port {taken}", "Choose another with --port"),
        ("--plugin missing.py", "missing.py"),
    ],
)
def test_a_bad_flag_is_named(flags, words):
    with socket.create_server(("127.0.0.1", 0)) as taken:
        flags = flags.format(taken=taken.getsockname()[1]).split()
        result = CliRunner().invoke(cli, ["serve", "--host", "127.0.0.1", *flags])
    assert result.exit_code == 2
    assert words in " ".join(result.output.split())


@pytest.mark.parametrize(
    ("typed", "sent"),
    [
        (" Class.Example.EDU. ", "class.example.edu"),
        ("münchen.example", "xn--mnchen-3ya.example"),
        ("[2001:DB8:0::1]", "2001:db8::1"),
    ],
)
def test_a_name_is_spelled_as_a_browser_sends_it(typed, sent):
    assert names.checked("--name", typed) == sent


def test_this_machines_names_come_from_itself(tmp_path, monkeypatch):
    cards = {"lo": "127.0.0.1", "docker": "172.17.0.1", "wifi": "192.0.2.7", "off": "192.0.2.8"}
    machine = SimpleNamespace(
        net_if_stats=lambda: {name: SimpleNamespace(isup=name != "off") for name in cards},
        net_if_addrs=lambda: {
            name: [SimpleNamespace(family=socket.AF_INET, address=address)]
            for name, address in cards.items()
        },
    )
    (hosts := tmp_path / "hosts").write_text("127.0.1.1 lab.example lab # not\n192.0.2.9 printer")
    monkeypatch.setattr(names, "psutil", machine)
    monkeypatch.setattr(names, "HOSTS_FILE", hosts)
    monkeypatch.setattr(socket, "gethostname", lambda: "Lab")
    assert names.to_give_out() == ["192.0.2.7", "172.17.0.1"]
    assert names.of_this_machine() == {"lab", "lab.local", "lab.example", *[*cards.values()][:3]}


@pytest.mark.parametrize(
    ("fault", "heard"),
    [
        ("No space left: '/srv/my data/class-1/a/x.sqlite'", "No space left: 'x.sqlite'"),
        (r"C:\Users\me\rules.py, line 3", "rules.py, line 3"),
        ("cec2014/f4 has 1/2 of (a)/b/c", "cec2014/f4 has 1/2 of (a)/b/c"),
    ],
)
def test_a_visitor_hears_no_folder(fault, heard, monkeypatch):
    monkeypatch.setenv("SPADEPSO_HOME", "/srv/my data")
    assert audience.without_paths(fault) == fault
    monkeypatch.setattr(audience, "is_shared", lambda: True)
    assert audience.without_paths(fault) == heard


def test_the_gate_passes_on_no_request_that_is_for_developers():
    sent = [BackMsg(load_git_info=True), BackMsg(clear_cache=True), BackMsg(app_heartbeat=True)]
    heard, scope = [], {"type": "websocket", "headers": [(b"host", b"localhost")]}

    async def receive():
        return {"type": "websocket.receive", "bytes": sent.pop(0).SerializeToString()}

    async def app(scope, receive, send):
        heard.append(BackMsg.FromString((await receive())["bytes"]))

    # In a thread, since a browser test may have left an event loop running in this one.
    with ThreadPoolExecutor() as pool:
        pool.submit(asyncio.run, Gate(app, bool, "")(scope, receive, None)).result()
    assert heard == [BackMsg(app_heartbeat=True)]


@pytest.mark.parametrize("damage", [b"", b"\0" * 40, b'{"name": "mi', b"\xff\xff\n1,2"])
def test_a_damaged_upload_counts_as_none_and_can_be_replaced(damage, tmp_path, monkeypatch):
    monkeypatch.setattr(audience, "is_shared", lambda: True)
    monkeypatch.setattr(audience, "home", lambda: tmp_path)
    monkeypatch.setattr(held_uploads.st, "session_state", {})
    (folder := tmp_path / "uploads").mkdir()
    for name in ("mine", "mine.choices"):
        (folder / name).write_bytes(damage)
    holding = held_uploads.HeldUpload("mine")
    assert (holding.files, holding.choices) == ([], {})
    holding.hold([upload := held_uploads.Upload(b"1,2", "mine.csv")])
    assert holding.files == [upload] and (folder / "mine").read_bytes().endswith(b"\n1,2")


@pytest.mark.slow
def test_the_other_kernels_compile_in_a_process_that_gives_way(monkeypatch):
    """The app itself would hide that process's failure."""
    endings, wait = [], psutil.Popen.wait
    monkeypatch.setattr(psutil.Popen, "wait", lambda p: endings.append((p.nice(), wait(p))))
    compiling.before_first_use()
    ((priority, status),) = endings
    assert status == 0 and priority != psutil.Process().nice()
