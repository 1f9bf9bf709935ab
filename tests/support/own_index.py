"""A package index and a proxy on loopback, and a pip that knows no other."""

import base64
import os
import select
import shutil
import socket
import ssl
import subprocess
import threading
from contextlib import contextmanager
from http.server import BaseHTTPRequestHandler, ThreadingHTTPServer

import pytest

LOGIN = "me:secret"


class Quiet(BaseHTTPRequestHandler):
    def log_message(self, *_):
        pass


class Index(Quiet):
    """Serves the `file`, under its `name`, as the only release of any package."""

    def do_GET(self):
        server, fault = self.server, self.server.fault
        server.asked.append(self.path)
        login = f"Basic {base64.b64encode(LOGIN.encode()).decode()}"
        if server.private and self.headers["Authorization"] != login:
            return self.send_error(401)
        if server.moved_to:
            self.send_response(302)
            self.send_header("Location", server.moved_to + self.path)
            return self.end_headers()
        is_page = self.path.startswith("/simple/")
        if fault == ("no page" if is_page else "no file"):
            return self.send_error(404)
        page = "<p>nothing" if fault == "not listed" else f'<a href="../../{server.name}">it</a>'
        file = {"wrong hash": server.file[::-1], "endless": bytes(5 << 20)}.get(fault, server.file)
        body = page.encode() if is_page else file
        self.send_response(200)
        self.send_header("Content-Type", "text/html" if is_page else "application/octet-stream")
        self.send_header("Content-Length", str(len(body)))
        self.end_headers()
        return self.wfile.write(body[:500] if fault == "cut short" else body)

    def do_HEAD(self):
        self.send_error(405)


class Proxy(Quiet):
    """Tunnels to its own `index`, whatever it is asked for."""

    def do_CONNECT(self):
        self.server.asked.append(self.path)
        with socket.create_connection(self.server.index.server_address) as index:
            self.send_response(200)
            self.end_headers()
            other = {index: self.connection, self.connection: index}
            while piece := (ready := select.select(list(other), [], [])[0][0]).recv(1 << 16):
                other[ready].sendall(piece)


@contextmanager
def running(handler, certificate=None, **attributes):
    with ThreadingHTTPServer(("127.0.0.1", 0), handler) as server:
        if certificate:
            context = ssl.SSLContext(ssl.PROTOCOL_TLS_SERVER)
            context.load_cert_chain(certificate)
            server.socket = context.wrap_socket(server.socket, server_side=True)
        server.host = f"127.0.0.1:{server.server_port}"
        server.origin = f"{'https' if certificate else 'http'}://{server.host}"
        server.url = f"{server.origin}/simple"
        usual = {"asked": [], "fault": None, "private": False, "moved_to": ""}
        vars(server).update(usual | attributes, handle_error=lambda *_: None)
        threading.Thread(target=server.serve_forever, args=(0.01,), daemon=True).start()
        try:
            yield server
        finally:
            server.shutdown()


def certificates(folder):
    """The file of an authority, and that of a server to which it has given 127.0.0.1."""
    if not shutil.which("openssl"):
        (pytest.fail if os.environ.get("CI") else pytest.skip)("openssl is not installed")
    # Without the machine's own settings, which would add extensions.
    (folder / "settings").write_text("[req]\ndistinguished_name = name\n[name]\n")
    new = "openssl req -config settings -x509 -newkey rsa:2048 -nodes"
    for line in (
        f"{new} -subj /CN=authority -keyout authority.key -out authority.pem"
        " -addext basicConstraints=critical,CA:TRUE -addext keyUsage=keyCertSign"
        " -addext subjectKeyIdentifier=hash",
        f"{new} -subj /CN=index -keyout index.key -out index.pem -CA authority.pem"
        " -CAkey authority.key -addext subjectAltName=IP:127.0.0.1"
        " -addext authorityKeyIdentifier=keyid",
    ):
        subprocess.run(line.split(), cwd=folder, check=True, capture_output=True)
    (both := folder / "both.pem").write_text(
        (folder / "index.key").read_text() + (folder / "index.pem").read_text()
    )
    return folder / "authority.pem", both


def configure_pip(monkeypatch, folder, **settings):
    """Through a file, whose empty values cancel the machine's own."""
    for name in list(os.environ):
        if name.startswith(("PIP_", "UV_")) or name.lower().endswith("_proxy"):
            monkeypatch.delenv(name)
    usual = dict.fromkeys(("extra_index_url", "find_links", "proxy", "cert", "trusted_host"), "")
    lines = "".join(f"{k.replace('_', '-')} = {v}\n" for k, v in (usual | settings).items())
    (folder / "pip.conf").write_text(f"[global]\n{lines}[install]\n{lines}[download]\n{lines}")
    monkeypatch.setenv("PIP_CONFIG_FILE", str(folder / "pip.conf"))
    monkeypatch.setenv("NETRC", str(folder / "netrc"))
