"""How large input may be. Each limit is far above real use, and is checked before the memory is spent."""

MEGABYTE = 2**20

RECORD_BYTES = 32 * MEGABYTE
API_PAGE_BYTES = 256 * MEGABYTE
WORKBOOK_BYTES = 512 * MEGABYTE  # unpacked; a sheet is read whole
AUTHORS_PER_PAPER = 50_000
NAME_LENGTH = 1_000
JSON_DEPTH = 100
JSON_VALUES_PER_RECORD = 1_000_000
MACRO_LENGTH = 1_000_000  # the characters that BibTeX's macros add to one value
ARCHIVE_DEPTH = 3
REJECTS_PER_FILE = 100_000

# Real exports pack 5 to 40 times. Small files may pack better, and do no harm.
EXPANSION_RATIO = 250
EXPANSION_ALLOWANCE = 64 * MEGABYTE

RECORD_TOO_LARGE = f"a record is larger than the limit of {RECORD_BYTES // MEGABYTE} MB"
EXPANDS_TOO_MUCH = f"to more than {EXPANSION_RATIO} times its size, which is the limit"


def expansion_of(stored_bytes: int) -> int:
    """How large a file may become."""
    return max(EXPANSION_ALLOWANCE, stored_bytes * EXPANSION_RATIO)
