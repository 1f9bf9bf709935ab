"""An HTTP client with pip's certificates, proxy and logins, which bounds what it receives."""

import os
import ssl
import time
import urllib.request
from collections.abc import Iterator
from pathlib import Path
from typing import Any

import httpx2
from unearth.auth import MultiDomainBasicAuth
from unearth.fetchers import PyPIClient
from unearth.utils import get_netrc_auth

# For each wait on the network, and for a whole transfer.
SILENCE_SECONDS, TRANSFER_SECONDS = 15, 120


class Bounded(httpx2.SyncByteStream):
    def __init__(self, stream: Any, max_bytes: int) -> None:
        self.stream, self.max_bytes = stream, max_bytes

    def __iter__(self) -> Iterator[bytes]:
        size, deadline = 0, time.monotonic() + TRANSFER_SECONDS
        try:
            for piece in self.stream:
                if (size := size + len(piece)) > self.max_bytes:
                    raise OSError(f"the server sent more than {self.max_bytes >> 20} MB")
                if time.monotonic() > deadline:
                    raise OSError(f"the transfer took over {TRANSFER_SECONDS} seconds")
                yield piece
        except httpx2.RemoteProtocolError:
            raise OSError(f"the transfer was cut short after {size:,} bytes") from None

    def close(self) -> None:
        self.stream.close()


def client(settings: dict[str, str], index: str, max_bytes: int) -> PyPIClient:
    def bound(response: httpx2.Response) -> None:
        # Some servers call a .tar.gz an encoded .tar. Unpacked, it would fail its checksum.
        response.headers.pop("Content-Encoding", None)
        response.stream = Bounded(response.stream, max_bytes)

    # unearth's own `trusted_hosts` would go around the proxy.
    trusted = {
        f"all://{host}": httpx2.HTTPTransport(
            verify=_tls(settings, verify=False), proxy=_proxy(settings.get("proxy") or _usual(host))
        )
        for host in settings.get("trusted-host", "").split()
    }
    return PyPIClient(
        auth=MultiDomainBasicAuth(prompting=False, index_urls=[_with_password(index)]),
        verify=_tls(settings, verify=True),
        proxy=_proxy(settings.get("proxy")),
        mounts=trusted,
        timeout=SILENCE_SECONDS,
        follow_redirects=True,
        headers={"Accept-Encoding": "identity"},
        event_hooks={"response": [bound]},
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


def _usual(host: str) -> str | None:
    """The system's proxy for a host."""
    proxies = {} if urllib.request.proxy_bypass(host) else urllib.request.getproxies()
    return proxies.get("https") or proxies.get("http") or proxies.get("all")


def _proxy(address: str | None) -> str | None:
    """pip lets the scheme be left out."""
    return f"http://{address}" if address and "://" not in address else address


def _with_password(index: str) -> str:
    """A name alone is a token, which unearth would send only with an empty password."""
    url = httpx2.URL(index)
    if url.username and not url.password and not get_netrc_auth(index):
        return index.replace("@", ":@", 1) if ":@" not in index else index
    return index
