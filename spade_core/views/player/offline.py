"""HTML pages that carry their own script and styles, and ask no other host for anything."""

import html
from collections.abc import Mapping

from spade_core.views.player import bundle

PAGE = """<!doctype html>
<html lang="en">
<meta charset="utf-8">
<meta name="viewport" content="width=device-width, initial-scale=1">
<title>{title} · SpadePSO</title>
<link rel="icon" href="data:,">
<style>{styles}</style>
<body>
<noscript>This page needs JavaScript.</noscript>
{body}
{parts}
<script type="module">{script}</script>
</body>
</html>
"""


def page(title: str, entry: str, body: str, parts: Mapping[str, str]) -> str:
    """A whole page. `entry` is a script in `assets`, and `parts` are packets `as_text`."""
    return PAGE.format(
        title=html.escape(title),
        styles=bundle.styles("offline/offline.css"),
        body=body,
        parts="\n".join(
            f'<script type="text/plain" id="{name}">{part}</script>' for name, part in parts.items()
        ),
        script=bundle.script(entry),
    )
