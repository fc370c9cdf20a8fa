"""Holds a folder against its manifest, and writes a certificate without ever removing a file that is not ours."""

from __future__ import annotations

import hashlib
import os
from collections.abc import Iterable, Iterator, Mapping
from contextlib import suppress
from pathlib import Path
from typing import NamedTuple

from interlock_fv.source.errors import InputError, Location, refuse
from interlock_fv.verify.certificates.manifest import NAME, Manifest, read_manifest

MISSING = "the file is missing"


class Difference(NamedTuple):
    path: Path
    cause: str


def differences(folder: Path, manifest: Manifest) -> Iterator[Difference]:
    """Only what is found in the folder is opened, never a path from the manifest, and no link is followed."""
    absent = dict(manifest.files)
    subfolders = {name.partition("/")[0] for name in absent}
    try:
        for entry in sorted(folder.iterdir()):
            ours = entry.name in subfolders and entry.is_dir() and not entry.is_symlink()
            for path in sorted(entry.iterdir()) if ours else [entry] * (entry.name != NAME):
                expected = absent.pop(path.relative_to(folder).as_posix(), None)
                if expected is None:
                    yield Difference(path, "this is not in the manifest")
                elif path.is_symlink() or not path.is_file():
                    yield Difference(path, "this is not a plain file")
                elif _digest(path) != expected:
                    yield Difference(path, "the file has changed: its hash is not the one in the manifest")
    except OSError as error:
        at = Location(str(error.filename or folder))
        raise refuse(at, f"cannot read it ({error.strerror})", "check its permissions") from None
    yield from (Difference(folder / name, MISSING) for name in absent)


def check_destination(folder: Path, keep_out: Iterable[str] = ()) -> list[Path]:
    """The files that a new certificate would replace: those of an earlier one, if it is just as it was written.

    Raises `InputError` if the folder holds anything else, or would hold one of the paths in `keep_out`.
    """
    at, elsewhere = Location(str(folder)), "give the certificate a new or empty folder of its own"
    try:
        real = Path(os.path.realpath(folder))
        for other in keep_out:
            if Path(os.path.realpath(other)).is_relative_to(real):
                raise refuse(at, f"the certificate's folder would also hold {other}", elsewhere)
        nearest = next(path for path in (real, *real.parents) if path.exists())
        if not nearest.is_dir():
            raise refuse(at, f"{nearest} is not a folder", elsewhere)
        if not os.access(nearest, os.W_OK | os.X_OK):
            raise refuse(at, f"the folder {nearest} is read-only", elsewhere)
        if nearest != real or not any(real.iterdir()):
            return []
    except (OSError, ValueError) as error:
        raise _unwritable(folder, error) from None
    try:
        manifest = read_manifest(folder)
    except InputError:
        raise refuse(at, "the folder is not empty, and is no earlier certificate", elsewhere) from None
    for path, cause in differences(folder, manifest):
        if cause != MISSING:
            raise refuse(Location(str(path)), f"{cause}, so the earlier certificate is not replaced", elsewhere)
    return [*(folder / name for name in manifest.files), folder / NAME]


def write_folder(folder: Path, manifest: bytes, files: Mapping[str, bytes]) -> None:
    """The manifest goes last and comes first, so what an interruption leaves fails a check and can be replaced."""
    earlier = check_destination(folder)
    try:
        for path in earlier:
            path.unlink(missing_ok=True)
            if path.parent != folder:
                with suppress(OSError):  # It goes with its last file.
                    path.parent.rmdir()
        for name, data in {NAME: manifest, **files}.items():
            _create(Path(os.path.realpath(folder), name), data)
    except OSError as error:
        raise _unwritable(folder, error) from None


def _create(path: Path, data: bytes) -> None:
    path.parent.mkdir(parents=True, exist_ok=True)
    stream = path.open("xb")
    try:
        with stream:
            stream.write(data)
    except BaseException:
        path.unlink()
        raise


def _digest(path: Path) -> str:
    with path.open("rb") as stream:
        return hashlib.file_digest(stream, "sha256").hexdigest()


def _unwritable(folder: Path, error: Exception) -> InputError:
    reason = getattr(error, "strerror", None) or error
    return refuse(Location(str(folder)), f"cannot write the certificate ({reason})", "choose another place")
