"""Downloads one file from the package index that this machine's pip would use (PEP 503)."""

import http.client
import os
import re
import ssl
import subprocess
import sys
import time
import urllib.request
from html.parser import HTMLParser
from urllib.parse import unquote, urljoin, urlsplit

VARIABLES = ("PIP_INDEX_URL", "UV_DEFAULT_INDEX", "UV_INDEX_URL")
# For each wait on the network, and for a whole transfer.
SILENCE_SECONDS, TRANSFER_SECONDS = 15, 120


def index_url() -> str:
    for variable in VARIABLES:
        if url := os.environ.get(variable):
            return url
    settings = _pip("config", "list")
    for section in ("download", "global"):
        if found := re.search(rf"^{section}\.index-url='(.+)'", settings, re.MULTILINE):
            return found[1]
    if found := re.search(
        r"--index-url <url>.*?\(default (\S+)\)", _pip("download", "--help"), re.S
    ):
        return found[1]
    raise OSError("pip names no package index")


def _pip(*arguments: str) -> str:
    # A wide page keeps the help from wrapping.
    line, environment = [sys.executable, "-m", "pip", *arguments], os.environ | {"COLUMNS": "1000"}
    return subprocess.run(line, capture_output=True, text=True, env=environment).stdout


class _Links(HTMLParser):
    def __init__(self, page: str) -> None:
        super().__init__()
        self.found: list[str] = []
        self.feed(page)

    def handle_starttag(self, tag: str, attrs: list[tuple[str, str | None]]) -> None:
        self.found += [value for name, value in attrs if (tag, name) == ("a", "href") and value]


def download(package: str, name: str, max_bytes: int) -> bytes:
    """Raises OSError, with a message that holds no password."""
    try:
        index = urlsplit(index_url().rstrip("/"))
        public = index._replace(netloc=index.netloc.rpartition("@")[2])
        passwords = urllib.request.HTTPPasswordMgrWithPriorAuth()
        if index.username:
            login = unquote(index.username), unquote(index.password or "")
            passwords.add_password(None, public._replace(path="/").geturl(), *login, True)
        opener = urllib.request.build_opener(
            urllib.request.HTTPBasicAuthHandler(passwords),
            urllib.request.HTTPSHandler(
                context=ssl.create_default_context(cafile=os.environ.get("PIP_CERT") or None)
            ),
        )
        # A folder on disk has no server to find its page.
        page_name = "index.html" if public.scheme == "file" else ""
        page, url = _get(opener, f"{public.geturl()}/{package}/{page_name}", max_bytes)
        for link in _Links(page.decode(errors="replace")).found:
            if urlsplit(link).path.rpartition("/")[2] == name:
                return _get(opener, urljoin(url, link), max_bytes)[0]
    except (ValueError, http.client.InvalidURL):
        raise OSError("the package index's address, or a link on it, is not valid") from None
    except http.client.HTTPException as error:
        raise OSError(f"the transfer broke off ({type(error).__name__})") from None
    raise OSError(f"the package index does not list {name}")


def _get(opener: urllib.request.OpenerDirector, url: str, max_bytes: int) -> tuple[bytes, str]:
    """The content, and its address after any redirects."""
    request = urllib.request.Request(url, headers={"Accept": "text/html, */*;q=0.1"})
    content, deadline = bytearray(), time.monotonic() + TRANSFER_SECONDS
    with opener.open(request, timeout=SILENCE_SECONDS) as response:
        while piece := response.read1(1 << 16):
            content += piece
            if len(content) > max_bytes:
                raise OSError(f"the server sent more than {max_bytes >> 20} MB")
            if time.monotonic() > deadline:
                raise OSError(f"the transfer took over {TRANSFER_SECONDS} seconds")
        if len(content) < int(response.headers.get("Content-Length", 0)):
            raise OSError(f"the transfer was cut short after {len(content):,} bytes")
        return bytes(content), response.url
