"""The table of formats, and which of them a file is."""

from collections.abc import Callable
from dataclasses import dataclass
from pathlib import Path

from centerburst.models.errors import InputError
from centerburst.scripts.readers.agilent import read_agilent, sibling
from centerburst.scripts.readers.failures import file_size, naming, printable
from centerburst.scripts.readers.hdf5 import read_hdf5
from centerburst.scripts.readers.matlab import read_matlab
from centerburst.scripts.readers.npy import read_npy, read_npz
from centerburst.scripts.readers.omnic import read_omnic
from centerburst.scripts.readers.options import ReadOptions
from centerburst.scripts.readers.opus import read_opus
from centerburst.scripts.readers.raw import read_raw
from centerburst.scripts.readers.recording import Recording
from centerburst.scripts.readers.text import read_columns
from centerburst.scripts.readers.tiff import read_tiff


@dataclass(frozen=True)
class Format:
    name: str
    read: Callable[[Path, ReadOptions], Recording]
    keys: tuple[str, ...] = ()  # the options that apply to it
    signatures: tuple[bytes, ...] = ()  # how its files begin
    suffixes: tuple[str, ...] = ()  # what a file without a signature is known by


_ARRAY = ("column", "transpose", "shape")
_NAMED = ("dataset", *_ARRAY)

NPY = Format(".npy", read_npy, _ARRAY, (b"\x93NUMPY",), (".npy",))
RAW = Format("raw binary", read_raw, ("dtype", "offset", *_ARRAY))
TEXT = Format("text", read_columns, ("decimal", "encoding", "header_lines", *_ARRAY))
_FORMATS = (
    NPY,
    Format(".npz", read_npz, _NAMED, (b"PK\x03\x04", b"PK\x05\x06"), (".npz",)),
    Format("MATLAB", read_matlab, _NAMED, (b"MATLAB 5.0 MAT", b"MATLAB 7.3 MAT"), (".mat",)),
    Format("HDF5", read_hdf5, _NAMED, (b"\x89HDF\r\n\x1a\n",), (".h5", ".hdf5", ".hdf", ".he5")),
    Format("TIFF", read_tiff, ("page", "transpose"), (b"II*\0", b"MM\0*", b"II+\0", b"MM\0+"), (".tif", ".tiff")),
    Format("OPUS", read_opus, ("dataset",), (b"\n\n\xfe\xfe",)),
    Format("OMNIC", read_omnic, ("dataset",), (b"Spectral Data File",), (".spa",)),
    Format("Agilent", read_agilent, suffixes=(".seq",)),
)
_UNREAD = {
    b"\x1f\x8b\x08": "this is a gzip archive; unpack it first",
    b"\x89PNG": "this is a PNG picture; save the frame as TIFF",
    b"\xff\xd8\xff\xe0": "this is a JPEG picture; save the camera's own frame as TIFF",
    b"Spectral Exte File": "this is an OMNIC series; split it into .spa files",
    b"version https://git-lfs": "this is only a Git LFS pointer; fetch the file with git lfs pull",
}


def read(path: Path, options: ReadOptions | None = None, *, side_file: bool = False) -> Recording:
    """The interferograms in a file of any format.

    An option that does not apply to the format is an error, except for a `side_file`: a calibration view, say, which
    is read with the input's options but may be of another format.
    """
    options = options or ReadOptions()
    with naming(path):
        kind = identify(path, options)
        foreign = [key for key in ReadOptions.model_fields if key not in kind.keys and getattr(options, key)]
        if foreign and not side_file:
            raise InputError(f"input.{foreign[0]} does not apply to {kind.name} files; remove it")
        return kind.read(path, options.model_copy(update=dict.fromkeys(foreign)))


def identify(path: Path, options: ReadOptions) -> Format:
    """A file's first bytes count for more than its name."""
    if not file_size(path):
        raise InputError("the file is empty")
    with path.open("rb") as file:
        head = file.read(32)
    suffix = path.suffix.lower()
    for kind in _FORMATS:
        if head.startswith(kind.signatures):
            return kind
    if options.dtype is not None:
        return RAW
    for signature, advice in _UNREAD.items():
        if head.startswith(signature):
            raise InputError(advice)
    if suffix in (".bsp", ".dat") and b"\0" in head and (interferograms := sibling(path, ".seq")):
        raise InputError(f"an Agilent image's interferograms are in {printable(interferograms.name, 100)}; name that")
    return next((kind for kind in _FORMATS if suffix in kind.suffixes), TEXT)
