import re
import sys
from collections.abc import Callable, Iterator
from re import ASCII as ASCII
from re import DEBUG as DEBUG
from re import DOTALL as DOTALL
from re import IGNORECASE as IGNORECASE
from re import LOCALE as LOCALE
from re import MULTILINE as MULTILINE
from re import UNICODE as UNICODE
from re import VERBOSE as VERBOSE
from re import A as A
from re import I as I
from re import L as L
from re import M as M
from re import RegexFlag as RegexFlag
from re import S as S
from re import U as U
from re import X as X
from re import error as error
from re import escape as escape
from typing import Any, AnyStr, TypeAlias, overload

from _typeshed import ReadableBuffer

from . import arrow as arrow
from ._analyser import Attack as Attack
from ._analyser import NoRepair as NoRepair
from ._analyser import Repair as Repair
from ._analyser import Report as Report
from ._analyser import check as check
from ._analyser import fix as fix
from ._errors import NotLinear as NotLinear
from ._install import install as install
from ._native import Match as Match
from ._native import Pattern as Pattern
from ._native import _Mode
from ._scanner import Scanner as Scanner

__version__: str
NOFLAG: RegexFlag
FALLBACK: RegexFlag
PatternError = error

_Source: TypeAlias = AnyStr | Pattern[AnyStr] | re.Pattern[AnyStr]

def compile(pattern: _Source[AnyStr], flags: int = 0) -> Pattern[AnyStr]: ...
def purge() -> None: ...
@overload
def match(pattern: _Source[str], string: str, flags: int = 0) -> Match[str] | None: ...
@overload
def match(
    pattern: _Source[bytes], string: ReadableBuffer, flags: int = 0
) -> Match[bytes] | None: ...
@overload
def fullmatch(pattern: _Source[str], string: str, flags: int = 0) -> Match[str] | None: ...
@overload
def fullmatch(
    pattern: _Source[bytes], string: ReadableBuffer, flags: int = 0
) -> Match[bytes] | None: ...
@overload
def search(pattern: _Source[str], string: str, flags: int = 0) -> Match[str] | None: ...
@overload
def search(
    pattern: _Source[bytes], string: ReadableBuffer, flags: int = 0
) -> Match[bytes] | None: ...
@overload
def findall(
    pattern: _Source[str],
    string: str,
    flags: int = 0,
    *,
    overlapped: bool = False,
    mode: _Mode | None = None,
) -> list[Any]: ...
@overload
def findall(
    pattern: _Source[bytes],
    string: ReadableBuffer,
    flags: int = 0,
    *,
    overlapped: bool = False,
    mode: _Mode | None = None,
) -> list[Any]: ...
@overload
def finditer(
    pattern: _Source[str],
    string: str,
    flags: int = 0,
    *,
    overlapped: bool = False,
    mode: _Mode | None = None,
) -> Iterator[Match[str]]: ...
@overload
def finditer(
    pattern: _Source[bytes],
    string: ReadableBuffer,
    flags: int = 0,
    *,
    overlapped: bool = False,
    mode: _Mode | None = None,
) -> Iterator[Match[bytes]]: ...
@overload
def count(
    pattern: _Source[str],
    string: str,
    flags: int = 0,
    *,
    overlapped: bool = False,
    mode: _Mode | None = None,
) -> int: ...
@overload
def count(
    pattern: _Source[bytes],
    string: ReadableBuffer,
    flags: int = 0,
    *,
    overlapped: bool = False,
    mode: _Mode | None = None,
) -> int: ...
@overload
def split(
    pattern: _Source[str], string: str, maxsplit: int = 0, flags: int = 0
) -> list[str | Any]: ...
@overload
def split(
    pattern: _Source[bytes], string: ReadableBuffer, maxsplit: int = 0, flags: int = 0
) -> list[bytes | Any]: ...
@overload
def sub(
    pattern: _Source[str],
    repl: str | Callable[[Match[str]], str],
    string: str,
    count: int = 0,
    flags: int = 0,
) -> str: ...
@overload
def sub(
    pattern: _Source[bytes],
    repl: ReadableBuffer | Callable[[Match[bytes]], ReadableBuffer],
    string: ReadableBuffer,
    count: int = 0,
    flags: int = 0,
) -> bytes: ...
@overload
def subn(
    pattern: _Source[str],
    repl: str | Callable[[Match[str]], str],
    string: str,
    count: int = 0,
    flags: int = 0,
) -> tuple[str, int]: ...
@overload
def subn(
    pattern: _Source[bytes],
    repl: ReadableBuffer | Callable[[Match[bytes]], ReadableBuffer],
    string: ReadableBuffer,
    count: int = 0,
    flags: int = 0,
) -> tuple[bytes, int]: ...

if sys.version_info >= (3, 15):
    prefixmatch = match

if sys.version_info < (3, 13):
    def template(pattern: _Source[AnyStr], flags: int = 0) -> Pattern[AnyStr]: ...
