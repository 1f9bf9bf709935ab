"""Downloads one file from the package indexes that this machine's pip or uv would use."""

import os
import re
import sys
from pathlib import Path
from typing import Any
from urllib.parse import urlsplit

import httpx2
from unearth import Link, PackageFinder, collector

from spade_core.problems.lsgo2013 import connection, pip_settings

PIP = [sys.executable, "-m", "pip"]
MAIN_VARIABLES = ("PIP_INDEX_URL", "UV_DEFAULT_INDEX", "UV_INDEX_URL")
EXTRA_VARIABLES = ("UV_INDEX", "UV_EXTRA_INDEX_URL")


def indexes(settings: dict[str, str]) -> list[str]:
    """The main one, then the extra ones."""
    named = [*map(os.environ.get, MAIN_VARIABLES), settings.get("index-url")]
    main = next(filter(None, named), None) or PackageFinder().sources[0]["url"]
    extra = [settings.get("extra-index-url", ""), *(os.getenv(v, "") for v in EXTRA_VARIABLES)]
    # uv lets an index have a name, as in "mirror=https://…".
    return [re.sub(r"^[\w.-]+=", "", index) for index in (main, *" ".join(extra).split())]


def download(package: str, name: str, max_bytes: int) -> bytes:
    """From the first index that has it. Raises OSError, with a message that holds no password."""
    settings, faults = pip_settings.read(PIP, "download"), []
    for index in indexes(settings):
        url = Path(index).expanduser().resolve().as_uri() if _is_folder(index) else index
        try:
            with connection.client(settings, url, max_bytes) as client:
                return _download(client, url, package, name)
        # Their own messages quote the address.
        except (ValueError, httpx2.InvalidURL, httpx2.UnsupportedProtocol):
            faults.append("the address of an index or a proxy, or an index's page, is not valid")
        except (OSError, ImportError, httpx2.TransportError, httpx2.TooManyRedirects) as error:
            faults.append(f"{_place(url)}: {str(error) or type(error).__name__}")
    raise OSError("; ".join(faults))


def _download(client: Any, index: str, package: str, name: str) -> bytes:
    """unearth's finder is passed over, because it only logs why an index has failed."""
    # A folder on disk has no server to find its page.
    page_name = "index.html" if index.startswith("file:") else ""
    try:
        page = collector.fetch_page(client, Link(f"{index.rstrip('/')}/{package}/{page_name}"))
    except collector.LinkCollectError as error:
        raise OSError(error) from None
    is_json = "json" in page.content_type
    for link in (collector.parse_json_response if is_json else collector.parse_html_page)(page):
        if link.filename == name:
            response = client.get(link.url_without_fragment)
            if not response.is_success:
                raise OSError(f"the answer for {name} was {response.status_code}")
            return response.content
    raise OSError(f"the index does not list {name}")


def _is_folder(index: str) -> bool:
    return "://" not in index and Path(index).expanduser().is_dir()


def _place(index: str) -> str:
    parts = urlsplit(index)
    return parts.path if parts.scheme == "file" else parts.netloc.rpartition("@")[2].split(":")[0]
