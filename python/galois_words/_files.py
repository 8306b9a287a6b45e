"""Reading and writing index files, compressed or not. The Rust library does no I/O."""

import errno
import importlib
import io
import mmap
import os
import secrets
import shutil
from types import ModuleType
from typing import NamedTuple

Path = str | bytes | os.PathLike[str] | os.PathLike[bytes]
Content = bytes | mmap.mmap


class Codec(NamedTuple):
    module: str
    magic: bytes
    extensions: list[str]
    options: dict[str, int]


# The compression formats of `galois index`. Reading goes by `magic`, and writing by the extension.
CODECS = [
    Codec("gzip", b"\x1f\x8b", [".gz", ".gzip"], {"compresslevel": 6, "mtime": 0}),
    Codec("bz2", b"BZh", [".bz2", ".bzip2"], {}),
    Codec("lzma", b"\xfd7zXZ\0", [".xz"], {"preset": 3}),
    Codec("compression.zstd", b"\x28\xb5\x2f\xfd", [".zst", ".zstd"], {}),
]


def read(path: Path, magic: bytes, is_mapped: bool) -> Content:
    """The content of a file that should begin with `magic` once it is decompressed."""
    name = os.fsdecode(path)
    with open(name, "rb") as file:
        head = file.read(len(magic))
        for codec in CODECS:
            if head.startswith(codec.magic):
                module = import_codec(codec, name, "decompress the file first")
                return decompress(name, module, head + file.read())
        if head != magic:
            # These bytes suffice to refuse the file, which may be huge.
            return head
        if is_mapped:
            return mmap.mmap(file.fileno(), 0, access=mmap.ACCESS_READ)
        # Unlike `head + file.read()`, this holds the content only once.
        content = io.BytesIO()
        content.write(head)
        shutil.copyfileobj(file, content)
        return content.getvalue()


def import_codec(codec: Codec, name: str, advice: str) -> ModuleType:
    try:
        return importlib.import_module(codec.module)
    except ImportError:
        raise ValueError(f"{name}: this Python lacks {codec.module}; {advice}") from None


def decompress(name: str, module: ModuleType, content: Content) -> bytes:
    try:
        # `module.decompress` would copy the rest of the file for each member (concatenated stream).
        with module.open(io.BytesIO(content)) as stream:
            return bytes(stream.read())
    except MemoryError:
        raise
    # Each compression module raises its own exception types.
    except Exception as error:
        raise ValueError(f"{name}: cannot decompress it: {error}") from error


def compress(name: str, content: Content) -> Content:
    extension = os.path.splitext(name)[1].lower()
    if extension in [".bgz", ".bgzf"]:
        raise ValueError(f"{name}: Python cannot write BGZF; save it as .gz")
    for codec in CODECS:
        if extension in codec.extensions:
            module = import_codec(codec, name, "save it as .gz")
            return bytes(module.compress(content, **codec.options))
    return content


def write(path: Path, content: Content) -> None:
    name = os.fsdecode(path)
    try:
        # Check first: `realpath` ignores a final slash, and a missing directory before `..`.
        directory, file_name = os.path.split(name)
        os.stat(directory or os.curdir)
        if file_name in ["", os.curdir, os.pardir]:
            raise OSError(errno.EISDIR, os.strerror(errno.EISDIR))
        replace(os.path.realpath(name), compress(name, content))
    except OSError as error:
        raise OSError(error.errno, error.strerror, name) from None


def replace(target: str, content: Content) -> None:
    """Writes a temporary file and renames it to `target`. A device or pipe is written directly."""
    if os.path.exists(target) and not os.path.isfile(target):
        with open(target, "wb") as stream:
            stream.write(content)
        return
    unfinished = os.path.join(os.path.dirname(target), f".galois-{secrets.token_hex(8)}")
    try:
        with open(unfinished, "xb") as file:
            if os.path.exists(target):
                # Fail if the target is not writable. A rename alone would replace it anyway.
                open(target, "ab").close()
                shutil.copymode(target, unfinished)
            file.write(content)
        os.replace(unfinished, target)
    finally:
        if os.path.exists(unfinished):
            os.remove(unfinished)
