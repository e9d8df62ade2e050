"""Put the content, the styles and the scripts into one file that loads nothing else."""

import base64
import hashlib
import re
from typing import Any

from and_pipeline.results.pages import STATIC
from and_pipeline.results.report.size_limits import script_safe_json

_STYLES = ("base.css", "report/report.css")
# Each before those that import it.
_PARTS = ("data", "charts", "table", "search", "people", "checks", "authors", "layout", "map", "scores", "main")
_SCRIPTS = ("dom.js", *(f"report/{name}.js" for name in _PARTS))
_MODULE_SYNTAX = re.compile(r"^(import .*\n|export )", re.MULTILINE)
_PAGE = """<!doctype html>
<html lang="en">
<head>
<meta charset="utf-8">
<meta http-equiv="Content-Security-Policy" content="default-src 'none'; img-src data:; style-src {}; script-src {}">
<meta name="viewport" content="width=device-width, initial-scale=1">
<link rel="icon" href="data:,">
<title>and-pipeline report</title>
<style>{}</style>
</head>
<body>
<noscript>This report is drawn by JavaScript. The same answer is in profiles.csv and mentions.csv.</noscript>
<script id="content" type="application/json">{}</script>
<script type="module">{}</script>
</body>
</html>
"""


def render_report(content: dict[str, Any]) -> bytes:
    style, modules = ("".join((STATIC / name).read_text("utf-8") for name in names) for names in (_STYLES, _SCRIPTS))
    script = _MODULE_SYNTAX.sub("", modules)
    return _PAGE.format(_allowed(style), _allowed(script), style, script_safe_json(content).decode(), script).encode()


def _allowed(source: str) -> str:
    """The policy lets only these exact texts run, so nothing in the data could, even if it got out of its string."""
    return f"'sha256-{base64.b64encode(hashlib.sha256(source.encode()).digest()).decode()}'"
