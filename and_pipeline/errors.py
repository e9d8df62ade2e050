"""The one error that is the user's to fix. The CLI prints it without a traceback and exits with 2."""

import errno

# A full disk, a quota or a limit on the size of files. None is a fault of the input.
NO_ROOM = (errno.ENOSPC, errno.EDQUOT, errno.EFBIG)


class InputError(Exception):
    """Bad usage or input, told as `file: place: cause`."""

    def __init__(self, cause: str, file: object = None, place: str | None = None) -> None:
        # All three go to Exception so that the error survives pickling between processes.
        super().__init__(cause, file, place)
        self.cause, self.file, self.place = cause, file, place

    def __str__(self) -> str:
        return ": ".join(str(part) for part in (self.file, self.place, self.cause) if part)


def install_advice(extra: str) -> str:
    return f'run pip install ".[{extra}]" in the clone'
