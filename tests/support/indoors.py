"""`python -m tests.support.indoors MODULE ...` runs a module that cannot leave this computer.

Each attempt is stopped before it is made, and printed.
"""

import runpy
import sys

MARK = "Tried to reach"
OURS = (None, "", "127.0.0.1", "::1", "localhost")


def stop_contact(event, arguments):
    if event in ("socket.connect", "socket.sendto") and isinstance(arguments[1], tuple):
        host = arguments[1][0]
    elif event in ("socket.getaddrinfo", "socket.gethostbyname", "socket.gethostbyaddr"):
        host = arguments[0]
    else:
        return
    if host not in OURS:
        print(MARK, host, flush=True)
        raise OSError("this test allows no contact")


if __name__ == "__main__":
    sys.addaudithook(stop_contact)
    del sys.argv[0]
    runpy.run_module(sys.argv[0], run_name="__main__", alter_sys=True)
