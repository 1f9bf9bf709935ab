"""Fetching the large-scale data, from a package index that the test serves itself."""

import hashlib
import threading
from http.server import BaseHTTPRequestHandler, HTTPServer

import pytest

import spade_core as sc
from spade_core.problems.lsgo2013 import archive

CONTENT = b"a stand-in for the archive" * 100
PAGE = f'<a href="../../files/{archive.FILE}#sha256=0">it</a>'.encode()


class Index(BaseHTTPRequestHandler):
    def do_GET(self):
        fault = self.server.fault
        self.server.asked.append(self.path)
        is_page = self.path == f"/simple/{archive.PACKAGE}/"
        if fault == ("no page" if is_page else "no file"):
            return self.send_error(404)
        page = b"<p>nothing" if fault == "not listed" else PAGE
        file = {"wrong hash": CONTENT[::-1], "endless": bytes(5 << 20)}.get(fault, CONTENT)
        body = page if is_page else file
        self.send_response(200)
        self.send_header("Content-Length", str(len(body)))
        self.end_headers()
        return self.wfile.write(body[:500] if fault == "cut short" else body)

    def log_message(self, *_):
        pass


@pytest.fixture
def index(monkeypatch, tmp_path):
    with HTTPServer(("127.0.0.1", 0), Index) as server:
        server.fault, server.asked, server.handle_error = None, [], lambda *_: None
        threading.Thread(target=server.serve_forever, args=(0.01,), daemon=True).start()
        monkeypatch.setenv(
            "PIP_INDEX_URL", f"http://me:secret@127.0.0.1:{server.server_port}/simple"
        )
        monkeypatch.setenv("no_proxy", "127.0.0.1")
        monkeypatch.delenv(archive.FILE_VARIABLE, raising=False)
        monkeypatch.setattr(archive, "SHA256", hashlib.sha256(CONTENT).hexdigest())
        monkeypatch.setattr(archive, "cached_path", lambda: tmp_path / archive.FILE)
        yield server
        server.shutdown()


def test_it_is_fetched_once_and_again_if_damaged(index):
    assert archive.at_hand() is None and not index.asked
    assert archive.fetch() == archive.fetch() == CONTENT and len(index.asked) == 2
    archive.cached_path().write_bytes(CONTENT[:-1])
    assert archive.fetch() == CONTENT == archive.cached_path().read_bytes()


@pytest.mark.parametrize(
    ("fault", "cause"),
    [
        ("cut short", "cut short after 500 bytes"),
        ("wrong hash", "another SHA-256"),
        ("endless", "more than 4 MB"),
        ("no page", "404"),
        ("no file", "404"),
        ("not listed", "does not list"),
    ],
)
def test_a_failure_names_its_cause_and_leaves_nothing(index, tmp_path, fault, cause):
    index.fault = fault
    with pytest.raises(
        OSError, match=f"{cause}.*needs {archive.FILE}.*{archive.FILE_VARIABLE}"
    ) as caught:
        archive.fetch()
    assert "secret" not in str(caught.value) and not list(tmp_path.iterdir())


def test_with_no_server_the_other_problems_work(index):
    index.shutdown()
    index.server_close()
    with pytest.raises(OSError, match="Try again with a network"):
        archive.fetch()
    assert sc.get_problem("radar").dimension == 20


def test_a_named_copy_needs_no_download(index, tmp_path, monkeypatch):
    monkeypatch.setenv(archive.FILE_VARIABLE, str(copy := tmp_path / "copy"))
    with pytest.raises(OSError, match="does not exist"):
        archive.fetch()
    copy.write_bytes(CONTENT)
    assert archive.fetch() == CONTENT and not index.asked
