"""Users' text for a terminal: a title must not move the cursor, recolour the screen or reverse the line."""

import json
import re

_STEERING = "\x7f-\x9f\u2028-\u202e\u2066-\u2069"
_IN_TEXT, _IN_JSON = re.compile(f"[\x00-\x1f{_STEERING}]"), re.compile(f"[{_STEERING}]")


def printable(line: str) -> str:
    return _IN_TEXT.sub(" ", line)


def printable_json(content: object) -> str:
    """The values stay exact."""
    text = json.dumps(content, ensure_ascii=False, indent=2)
    return _IN_JSON.sub(lambda found: f"\\u{ord(found[0]):04x}", text)
