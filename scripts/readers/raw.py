"""Raw binary samples of a stated type."""

from pathlib import Path
from typing import Literal

import numpy as np

from centerburst.models.errors import InputError
from centerburst.scripts.readers.layout import Array, check_header, from_array
from centerburst.scripts.readers.options import ReadOptions
from centerburst.scripts.readers.recording import Recording


def read_raw(path: Path, options: ReadOptions) -> Recording:
    if options.dtype is None:
        raise InputError('raw binary needs its type and shape, such as input.dtype = "int16", input.shape = [-1, 4096]')
    name = options.dtype.removesuffix("le").removesuffix("be")
    order: Literal["<", ">"] = ">" if options.dtype.endswith("be") else "<"
    packed = name.endswith("24")
    dtype = np.dtype(name.replace("24", "32")).newbyteorder(order)
    width = 3 if packed else dtype.itemsize
    offset, size = options.offset or 0, path.stat().st_size
    if offset >= size:
        raise InputError(f"input.offset = {offset} is past the end of its {size} bytes")
    count, spare = divmod(size - offset, width)
    if spare:
        raise InputError(f"{size - offset} bytes are no whole number of {name}; check input.dtype and input.offset")
    check_header((count,), dtype, options)
    content = np.fromfile(path, np.uint8, offset=offset)
    samples = _unpack_24(content, dtype, order) if packed else content.view(dtype)
    source = f"raw {'big' if order == '>' else 'little'}-endian {name}" + (f" from byte {offset}" if offset else "")
    return from_array(samples, source, options)


def _unpack_24(content: Array, dtype: np.dtype[np.generic], order: str) -> Array:
    """Each three bytes go to the top of a word, so that shifting down extends the sign."""
    words: Array = np.pad(content.reshape(-1, 3), ((0, 0), (0, 1) if order == ">" else (1, 0))).view(dtype)
    return words.ravel() >> 8
