"""Downloads one file from pip's indexes, with pip's certificates, proxy and logins.

`pip download` would run a source archive's setup.py, to learn its name.
"""

import os
import ssl
import sys
from pathlib import Path

import httpx2
from unearth import Link, PackageFinder
from unearth.collector import IndexPage, parse_html_page
from unearth.fetchers import PyPIClient
from unearth.utils import get_netrc_auth

from spade_core.problems.lsgo2013 import pip_settings

PIP = [sys.executable, "-m", "pip"]
SILENCE_SECONDS, MOST_REDIRECTS = 15, 10
HEADERS = {"Accept": "text/html, */*;q=0.1", "Accept-Encoding": "identity"}


def download(package: str, name: str, max_bytes: int) -> bytes:
    """The file, from the first index that has it. No OSError that it raises shows a password."""
    settings, faults = pip_settings.read(PIP, "download"), []
    main = settings.get("index-url") or PackageFinder().sources[0]["url"]
    for address in (main, *settings.get("extra-index-url", "").split()):
        if "://" not in address and (folder := Path(address).expanduser()).is_dir():
            address = folder.resolve().as_uri()
        try:
            index = Index(httpx2.URL(address), settings, max_bytes)
            return index.file(package, name)
        # Their own messages quote the address.
        except (ValueError, httpx2.InvalidURL, httpx2.UnsupportedProtocol):
            faults.append("the address of an index or a proxy, or an index's page, is not valid")
        except (OSError, ImportError, httpx2.TransportError) as error:
            faults.append(f"{index.url.host or 'a folder'}: {str(error) or type(error).__name__}")
    raise OSError("; ".join(faults))


class Index:
    """One package index. unearth's finder is not used, as it only logs why an index has failed."""

    def __init__(self, url: httpx2.URL, settings: dict[str, str], max_bytes: int) -> None:
        self.url, self._settings, self._max_bytes = url, settings, max_bytes

    def file(self, package: str, name: str) -> bytes:
        # A folder on disk has no server to find its page.
        page = "index.html" if self.url.scheme == "file" else ""
        url, html = self._get(httpx2.URL(f"{str(self.url).rstrip('/')}/{package}/{page}"))
        for link in parse_html_page(IndexPage(Link(str(url)), html, None, "text/html")):
            if link.filename == name:
                return self._get(httpx2.URL(link.url_without_fragment))[1]
        raise OSError(f"the index does not list {name}")

    def _get(self, url: httpx2.URL) -> tuple[httpx2.URL, bytes]:
        """The address after any redirects, and its content. Each host has its own trust."""
        for _ in range(MOST_REDIRECTS):
            with self._client(url) as client, client.stream("GET", url, headers=HEADERS) as answer:
                if answer.next_request:
                    url = answer.next_request.url
                    continue
                if not answer.is_success:
                    raise OSError(f"the answer was {answer.status_code}")
                content = b""
                # Raw, since some servers call a .tar.gz an encoded .tar.
                for piece in answer.iter_raw():
                    if len(content := content + piece) > self._max_bytes:
                        raise OSError(f"the server sent more than {self._max_bytes >> 20} MB")
                return url, content
        raise OSError("it redirects without end")

    def _client(self, url: httpx2.URL) -> PyPIClient:
        index, proxy = self.url, self._settings.get("proxy")
        is_own = index.username and (url.scheme, url.netloc) == (index.scheme, index.netloc)
        login = (index.username, index.password) if is_own else None
        trusted = self._settings.get("trusted-host", "").split()
        return PyPIClient(
            auth=login if login and index.password else get_netrc_auth(str(url)) or login,
            verify=_tls(self._settings, verify={url.host, url.netloc.decode()}.isdisjoint(trusted)),
            # pip lets the scheme be left out.
            proxy=f"http://{proxy}" if proxy and "://" not in proxy else proxy,
            timeout=SILENCE_SECONDS,
        )


def _tls(settings: dict[str, str], verify: bool) -> ssl.SSLContext:
    context = httpx2.create_ssl_context(verify)
    named = settings.get("cert") or os.environ.get("REQUESTS_CA_BUNDLE")
    try:
        if named:
            path = Path(named).expanduser()
            context.load_verify_locations(*((None, path) if path.is_dir() else (path, None)))
        if named := settings.get("client-cert"):
            context.load_cert_chain(Path(named).expanduser())
    except OSError as error:
        raise OSError(f"the certificate {named} cannot be read ({error.strerror})") from None
    return context
