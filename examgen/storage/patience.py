"""On Windows, OneDrive, a virus scanner or the search index holds a new file for a moment. Wait, and try again."""

import errno
import time
from collections.abc import Callable
from typing import ParamSpec, TypeVar

_Arguments = ParamSpec("_Arguments")
_Result = TypeVar("_Result")

_PAUSES = (0.02, 0.05, 0.1, 0.2, 0.4, 0.75, 0.75, 0.75)  # 3 s in all: Excel holds a file for longer than that
_WINDOWS_CODES = (5, 32, 33, 1224)  # access denied, sharing violation, lock violation, file mapped into memory


def is_held(error: OSError) -> bool:
    """Whether another program's hold on a file can cause this error."""
    return (
        isinstance(error, PermissionError)
        or error.errno in (errno.EBUSY, errno.ETXTBSY)
        or getattr(error, "winerror", None) in _WINDOWS_CODES
    )


def patiently(action: Callable[_Arguments, _Result], *args: _Arguments.args, **kwargs: _Arguments.kwargs) -> _Result:
    """The result of `action(*args, **kwargs)`. Raises its OSError if a file is still held after about 3 s."""
    for pause in _PAUSES:
        try:
            return action(*args, **kwargs)
        except OSError as error:
            if not is_held(error):
                raise
        time.sleep(pause)
    return action(*args, **kwargs)
