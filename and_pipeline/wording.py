"""Words that messages share."""


def counted(number: int, one: str, many: str | None = None) -> str:
    """`1 paper`, `1,200 papers`."""
    return f"{number:,} {one if number == 1 else many or f'{one}s'}"


def sentence(text: str) -> str:
    return f"{text[:1].upper()}{text[1:]}."


def percent(share: float) -> str:
    """Only what is certain rounds to 100%."""
    return f"{share if share >= 1 else min(share, 0.99):.0%}"
