"""Debian's nginx, with the recipe of docs/serving.md and a certificate of its own."""

import os
import re
import shutil
import subprocess
from contextlib import contextmanager
from urllib.parse import urlsplit

import pytest

from tests import ROOT
from tests.support import live_app

# Browsers take any name under localhost for this computer.
NAME = "class.localhost"
MAIN = """daemon off;
master_process off;
pid nginx.pid;
events {{}}
http {{
    access_log off;
    {folders}
    {recipe}
}}
"""
TEMPORARY = ("client_body", "proxy", "fastcgi", "uwsgi", "scgi")


def recipe(language):
    """The last block in this language."""
    text = (ROOT / "docs" / "serving.md").read_text(encoding="utf-8")
    return re.findall(rf"```{language}\n(.*?)```", text, re.DOTALL)[-1].replace(
        "class.example.edu", NAME
    )


def program():
    found = shutil.which("nginx") or shutil.which("nginx", path="/usr/sbin")
    if not (found and shutil.which("openssl")):
        (pytest.fail if os.environ.get("CI") else pytest.skip)("no nginx, or no openssl")
    return found


@contextmanager
def nginx(folder, first, second):
    """In front of the servers at these two URLs. Yields its own."""
    port = live_app.free_port()
    certify = "req -x509 -newkey rsa:2048 -nodes -keyout class.key -out class.crt -subj"
    subprocess.run(
        ["openssl", *certify.split(), f"/CN={NAME}"], cwd=folder, check=True, capture_output=True
    )
    ours = {
        "127.0.0.1:8501": urlsplit(first).netloc,
        "127.0.0.1:8502": urlsplit(second).netloc,
        "listen 443": f"listen 127.0.0.1:{port}",
        "/etc/ssl": str(folder),
    }
    filled = re.sub("|".join(ours), lambda found: ours[found[0]], recipe("nginx"))
    folders = "".join(f"{name}_temp_path {name};" for name in TEMPORARY)
    (folder / "nginx.conf").write_text(MAIN.format(folders=folders, recipe=filled))
    server = subprocess.Popen([program(), "-p", folder, "-c", "nginx.conf", "-e", "errors.log"])
    try:
        live_app.wait_for_answer(server, port)
        yield f"https://{NAME}:{port}"
    finally:
        server.kill()
        server.wait()
