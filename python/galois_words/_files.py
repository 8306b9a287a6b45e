"""Reading and writing index files. The library does no I/O."""

import importlib
import os
import secrets
import shutil

Path = str | bytes | os.PathLike[str] | os.PathLike[bytes]

# `galois index` packs its file if the name says so.
UNPACKERS = {
    b"\x1f\x8b": "gzip",
    b"BZh": "bz2",
    b"\xfd7zXZ\0": "lzma",
    b"\x28\xb5\x2f\xfd": "compression.zstd",
}


def read(path: Path) -> bytes:
    name = os.fsdecode(path)
    with open(name, "rb") as file:
        content = file.read()
    for magic, module in UNPACKERS.items():
        if content.startswith(magic):
            return unpack(name, module, content)
    return content


def unpack(name: str, module: str, packed: bytes) -> bytes:
    try:
        return bytes(importlib.import_module(module).decompress(packed))
    except ImportError:
        raise ValueError(f"{name}: this Python lacks {module}; unpack the file first") from None
    except MemoryError:
        raise
    # Each module has exceptions of its own.
    except Exception as error:
        raise ValueError(f"{name}: cannot unpack it: {error}") from error


def write(path: Path, content: bytes) -> None:
    target = os.path.realpath(os.fsdecode(path))
    if os.path.exists(target) and not os.path.isfile(target):
        with open(target, "wb") as stream:
            stream.write(content)
        return
    unfinished = os.path.join(os.path.dirname(target), f".galois-{secrets.token_hex(8)}")
    try:
        with open(unfinished, "xb") as file:
            if os.path.exists(target):
                # Renaming would need no right to write it.
                open(target, "ab").close()
                shutil.copymode(target, unfinished)
            file.write(content)
        os.replace(unfinished, target)
    except OSError as error:
        raise OSError(error.errno, error.strerror, os.fsdecode(path)) from None
    finally:
        if os.path.exists(unfinished):
            os.remove(unfinished)
