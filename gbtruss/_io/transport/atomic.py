"""Writes that either finish or leave the old file as it was."""

import contextlib
import errno
import os
import shutil
import signal
import threading
from collections.abc import Iterator
from pathlib import Path

# What a closed terminal, a user or a batch system sends to end a process. Windows has only one.
_ENDINGS = [
    getattr(signal, name)
    for name in ("SIGTERM", "SIGHUP", "SIGQUIT", "SIGXCPU", "SIGALRM", "SIGUSR1", "SIGUSR2")
    if hasattr(signal, name)
]


@contextlib.contextmanager
def _removed_on_termination(draft: Path) -> Iterator[None]:
    """These signals skip every `finally`. One that the caller handles or ignores is left so."""

    def terminate(number: int, _: object) -> None:
        draft.unlink(missing_ok=True)
        signal.signal(number, signal.SIG_DFL)
        signal.raise_signal(number)

    may_handle = threading.current_thread() is threading.main_thread()
    ours = [x for x in _ENDINGS if may_handle and signal.getsignal(x) == signal.SIG_DFL]
    for number in ours:
        signal.signal(number, terminate)
    try:
        yield
    finally:
        for number in ours:
            signal.signal(number, signal.SIG_DFL)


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
        with _removed_on_termination(draft):
            draft.touch(exist_ok=False)
            if target.exists():
                with contextlib.suppress(PermissionError, AttributeError):  # Windows has no owners.
                    os.chown(draft, -1, target.stat().st_gid)
                    os.chown(draft, target.stat().st_uid, -1)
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
