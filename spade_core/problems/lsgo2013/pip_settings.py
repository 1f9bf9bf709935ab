"""What pip is configured to do. run.py reads this too, so it needs only the standard library."""

import ast
import os
import re
import subprocess


def read(pip: list[str], command: str) -> dict[str, str]:
    """The settings that one of pip's commands would use, from its files and its variables."""
    # A pip that is told to be quiet would list nothing.
    plain = {"PIP_QUIET": "0", "PIP_NO_COLOR": "1", "PYTHONIOENCODING": "utf-8"}
    line = [*pip, "config", "list"]
    listed = subprocess.run(line, capture_output=True, encoding="utf-8", env=os.environ | plain)
    found = re.findall(r"^(\S+)\.([\w-]+)=(['\"].*)$", listed.stdout, re.MULTILINE)
    from_files = {
        name: ast.literal_eval(value)
        for wanted in ("global", command)
        for section, name, value in found
        if section == wanted
    }
    # Read here, so that they count even where pip is missing.
    from_variables = {
        name.removeprefix("PIP_").lower().replace("_", "-"): value
        for name, value in os.environ.items()
        if name.startswith("PIP_") and value
    }
    return {name: value for name, value in (from_files | from_variables).items() if value}
