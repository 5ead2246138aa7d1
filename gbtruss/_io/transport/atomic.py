"""Writes that either finish or leave the old file as it was."""

import contextlib
import errno
import os
import shutil
from collections.abc import Iterator
from pathlib import Path


@contextlib.contextmanager
def replacing(path: str | os.PathLike[str]) -> Iterator[Path]:
    """Yield an empty file beside `path`, with the same extension, and rename it on success.

    A pipe or device cannot be replaced, and is yielded itself.
    """
    given = Path(path)
    if given.is_dir():
        raise OSError(errno.EISDIR, os.strerror(errno.EISDIR), str(given))
    if given.exists() and not os.access(given, os.W_OK):
        raise OSError(errno.EACCES, os.strerror(errno.EACCES), str(given))
    if given.exists() and not given.is_file():
        yield given
        return
    target = Path(os.path.realpath(given))
    draft = target.with_name(f".{os.urandom(6).hex()}.{given.name[-40:]}")
    try:
        draft.touch(exist_ok=False)
        if target.exists():
            shutil.copymode(target, draft)
        yield draft
        with draft.open("rb+") as written:
            os.fsync(written.fileno())
        draft.replace(target)
    except OSError as error:
        if error.errno and error.filename in (None, draft, str(draft)):
            raise OSError(error.errno, os.strerror(error.errno), str(given)) from None
        raise
    finally:
        with contextlib.suppress(OSError):
            draft.unlink()
