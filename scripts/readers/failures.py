"""Turns whatever goes wrong with a file into one short InputError that names it."""

import contextlib
import importlib
import io
import stat
import warnings
from collections.abc import Iterable, Iterator
from pathlib import Path
from typing import Any

from centerburst.models.errors import InputError
from centerburst.scripts.readers.limits import check_bytes

CUT_SHORT = "the file is cut short; copy or export it again"


@contextlib.contextmanager
def naming(path: Path) -> Iterator[None]:
    """Puts the file's name before the message of each failure."""
    try:
        yield
    except InputError as error:
        raise InputError(f"{printable(str(path), 300)}: {error}") from error
    except OSError as error:
        cause = "no such file" if isinstance(error, FileNotFoundError) else f"cannot be opened ({error.strerror})"
        raise InputError(f"{printable(str(path), 300)}: {cause}") from error


@contextlib.contextmanager
def library(format_name: str) -> Iterator[None]:
    """Runs a format's library in silence. On a damaged file these raise exceptions of every type."""
    chatter = io.StringIO()
    try:
        with warnings.catch_warnings(), contextlib.redirect_stdout(chatter), contextlib.redirect_stderr(chatter):
            warnings.simplefilter("ignore")
            yield
    except InputError:
        raise
    except Exception as error:
        detail = printable(str(error).partition("\n")[0] or type(error).__name__, 100)
        raise InputError(f"this {format_name} file is damaged or cut short ({detail}); export it again") from error


def import_extra(module: str, extra: str, purpose: str) -> Any:
    try:
        return importlib.import_module(module)
    except ImportError as error:
        raise InputError(f"{purpose} needs an extra: pip install 'centerburst[{extra}]'") from error


def file_size(path: Path) -> int:
    """The size of a regular file that is within the limit."""
    status = path.stat()
    if stat.S_ISDIR(status.st_mode):
        raise InputError("this is a folder; name a file in it")
    if not stat.S_ISREG(status.st_mode):
        raise InputError("this is a pipe or a device; save its data to a file first")
    check_bytes(status.st_size)
    return status.st_size


def printable(text: str, length: int = 40) -> str:
    """A file's own text, made short and safe for one line of a terminal."""
    clipped = text if len(text) <= length else text[:length] + "..."
    return "".join(c if c.isprintable() else " " if c.isspace() else "?" for c in clipped)


def listing(items: Iterable[object], most: int = 8) -> str:
    names = [printable(str(item), 60) for item in items]
    return ", ".join(names[:most]) + (f" and {len(names) - most} more" if len(names) > most else "")
