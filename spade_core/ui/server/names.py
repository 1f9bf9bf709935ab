"""The names and addresses of this machine, found without asking any other."""

import ipaddress
import re
import socket
from contextlib import suppress
from pathlib import Path
from urllib.parse import urlsplit

import psutil

LOCAL = ("localhost", "127.0.0.1", "::1")
HOSTS_FILE = Path("/etc/hosts")
HOST_NAME = re.compile(r"[a-z0-9_-]+(\.[a-z0-9_-]+)*")


def checked(what: str, name: str) -> str:
    """The name or address as a browser writes it. Raises ValueError if it is neither."""
    with suppress(ValueError):
        return str(ipaddress.ip_address(name.strip(" []")))
    with suppress(UnicodeError):
        spelled = name.strip().removesuffix(".").encode("idna").decode().lower()
        if HOST_NAME.fullmatch(spelled):
            return spelled
    raise ValueError(
        f"{what} must be a name such as class.example.edu, or an address, with no http://, port or "
        f"path; got {name!r}"
    )


def in_url(url: str) -> str:
    """The host of a URL, or nothing if it has no valid one."""
    with suppress(ValueError):
        return checked("the host", urlsplit(url).hostname or "")
    return ""


def of_this_machine() -> set[str]:
    """Its names and addresses at present, since a laptop's change with its network."""
    name = socket.gethostname().lower()
    short = name.partition(".")[0]
    found = {name, short, f"{short}.local", *map(str, _addresses())}
    # `socket.getfqdn` would go on to ask a name server.
    with suppress(OSError, ValueError):
        for line in HOSTS_FILE.read_text().lower().splitlines():
            if name in (aliases := line.partition("#")[0].split()[1:]):
                found.update(aliases)
    return found


def to_give_out() -> list[str]:
    """This machine's addresses on its networks. Those of containers usually come last."""
    usable = [
        str(each)
        for each in _addresses()
        if each.version == 4 and not (each.is_loopback or each.is_link_local)
    ]
    return sorted(usable, key=lambda address: address.startswith("172."))


def _addresses() -> list[ipaddress.IPv4Address | ipaddress.IPv6Address]:
    down = {name for name, state in psutil.net_if_stats().items() if not state.isup}
    return [
        ipaddress.ip_address(each.address.partition("%")[0])
        for name, addresses in psutil.net_if_addrs().items()
        for each in addresses
        if name not in down and each.family in (socket.AF_INET, socket.AF_INET6)
    ]
