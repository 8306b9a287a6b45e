from array import array
from collections.abc import Iterable, Iterator, Mapping
from mmap import mmap
from typing import Any, Literal, Protocol, Self, SupportsBytes, TypeAlias, TypeVar, final, overload

from ._files import Path
from ._grammar import Grammar
from ._run import Run

__all__ = [
    "Index",
    "__version__",
    "bijective_bwt",
    "bijective_unbwt",
    "bwt",
    "compare",
    "count_runs",
    "count_words",
    "extended_bwt",
    "extended_unbwt",
    "factor_array",
    "factor_runs",
    "factorize",
    "fibonacci",
    "grammar",
    "is_galois",
    "is_lyndon",
    "lcp_array",
    "least_rotation",
    "measure",
    "morphic",
    "period_doubling",
    "rotate",
    "sorted_rotations",
    "standard",
    "suffix_array",
    "thue_morse",
    "unbwt",
    "words",
]

class _Array(Protocol):
    """An array such as NumPy's. Results are bytes for an array of uint8, and else lists."""

    def tolist(self) -> Any: ...

class _Sequence(Protocol):
    """Any other sequence. Results are str for Biopython's Seq, and else lists."""

    def __len__(self) -> int: ...
    def __getitem__(self, index: int, /) -> Any: ...

__version__: str

_Kind: TypeAlias = Literal["galois", "lyndon"]
_Bytes: TypeAlias = bytes | bytearray | memoryview | mmap
_Text: TypeAlias = str | _Bytes | _Array | SupportsBytes
_Word: TypeAlias = _Text | _Sequence
_Counts: TypeAlias = _Sequence | Mapping[Any, int]
# The types of word whose results have the same type.
_Kept = TypeVar("_Kept", str, bytes, list[Any], tuple[Any, ...])

def is_galois(word: _Word) -> bool: ...
def is_lyndon(word: _Word) -> bool: ...
def factor_runs(word: _Word, *, kind: _Kind = "galois") -> list[Run]: ...
def factor_array(word: _Word, *, kind: _Kind = "galois") -> array[int]: ...
def sorted_rotations(
    word: _Word, bijective: bool = False, *, kind: _Kind = "galois"
) -> array[int]: ...
def suffix_array(word: _Word, *, kind: _Kind = "galois") -> array[int]: ...
def lcp_array(word: _Word, *, kind: _Kind = "galois") -> array[int]: ...
def measure(
    word: _Word, only: Iterable[str] | None = None, kind: _Kind | None = None
) -> dict[str, Any]: ...
def grammar(word: _Word, *, kind: _Kind = "galois") -> Grammar: ...
def least_rotation(word: _Word, *, kind: _Kind = "galois") -> int: ...
def compare(left: _Word, right: _Word, *, kind: _Kind = "galois") -> int: ...
def count_runs(column: _Word) -> int: ...
def count_words(
    length: int | None = None,
    sigma: int | None = None,
    *,
    content: _Counts | None = None,
    powers: bool = False,
    kind: _Kind = "galois",
) -> int: ...
def fibonacci(length: int) -> str: ...
def thue_morse(length: int) -> str: ...
def period_doubling(length: int) -> str: ...
def morphic(
    rules: dict[str, str], length: int | None = None, *, iterations: int | None = None
) -> str: ...
def standard(
    directive: Iterable[int], length: int | None = None, *, iterations: int | None = None
) -> str: ...
@overload
def factorize(word: _Kept, *, kind: _Kind = "galois") -> list[_Kept]: ...
@overload
def factorize(word: _Word, *, kind: _Kind = "galois") -> list[Any]: ...
@overload
def rotate(word: _Kept, *, kind: _Kind = "galois") -> _Kept: ...
@overload
def rotate(word: _Word, *, kind: _Kind = "galois") -> Any: ...
@overload
def bwt(word: _Kept, *, kind: _Kind = "galois") -> tuple[_Kept, int]: ...
@overload
def bwt(word: _Word, *, kind: _Kind = "galois") -> tuple[Any, int]: ...
@overload
def unbwt(column: _Kept, row: int, *, kind: _Kind = "galois") -> _Kept: ...
@overload
def unbwt(column: _Word, row: int, *, kind: _Kind = "galois") -> Any: ...
@overload
def bijective_bwt(word: _Kept, *, kind: _Kind = "galois") -> _Kept: ...
@overload
def bijective_bwt(word: _Word, *, kind: _Kind = "galois") -> Any: ...
@overload
def bijective_unbwt(column: _Kept, *, kind: _Kind = "galois") -> _Kept: ...
@overload
def bijective_unbwt(column: _Word, *, kind: _Kind = "galois") -> Any: ...
@overload
def extended_bwt(words: Iterable[_Kept], *, kind: _Kind = "galois") -> _Kept: ...
@overload
def extended_bwt(words: Iterable[_Word], *, kind: _Kind = "galois") -> Any: ...
@overload
def extended_unbwt(column: _Kept, *, kind: _Kind = "galois") -> list[_Kept]: ...
@overload
def extended_unbwt(column: _Word, *, kind: _Kind = "galois") -> list[Any]: ...
@overload
def words(
    length: int | None = None,
    alphabet: str = "ab",
    *,
    content: _Counts | None = None,
    powers: bool = False,
    kind: _Kind = "galois",
) -> Iterator[str]: ...
@overload
def words(
    length: int | None = None,
    alphabet: _Word = "ab",
    *,
    content: _Counts | None = None,
    powers: bool = False,
    kind: _Kind = "galois",
) -> Iterator[Any]: ...

@final
class Index:
    def __new__(
        cls,
        text: _Text,
        bijective: bool = False,
        circular: bool = False,
        sample: int = 32,
        *,
        kind: _Kind = "galois",
        run_length: bool = False,
    ) -> Self: ...
    def count(self, pattern: _Text) -> int: ...
    def count_many(self, patterns: Iterable[_Text]) -> list[int]: ...
    def locate(self, pattern: _Text) -> list[Any]: ...
    def save(self, path: Path) -> None: ...
    @staticmethod
    def load(path: Path, *, mmap: bool = False) -> Index: ...
