"""Answers with the PCRE2 that is installed beside this Python. ../engine.rs describes the lines."""

import sys
import time
from ctypes import CDLL, POINTER, byref, c_int, c_size_t, c_void_p, create_string_buffer
from functools import partial
from timeit import repeat

UTF, NOT_EMPTY_AT_START, NO_UTF_CHECK, GLOBAL = 0x80000, 0x8, 0x40000000, 0x100
# Possessive repeats, anchors and start positions that it works out itself should change no answer.
NO_OPTIMISATIONS = 0x4000 | 0x8000 | 0x10000
FLAGS = {"i": 0x8, "s": 0x20, "x": 0x80, "m": 0x400, "u": 0x20000, "U": 0x40000, "b": 0}
NO_MATCH, CAPTURE_COUNT, UNSET = -1, 4, c_size_t(-1).value

pcre2 = CDLL(f"{sys.prefix}/lib/libpcre2-8.so.0")
pcre2.pcre2_compile_8.restype = pcre2.pcre2_match_data_create_8.restype = c_void_p
pcre2.pcre2_get_ovector_pointer_8.restype = POINTER(c_size_t)
data = c_void_p(pcre2.pcre2_match_data_create_8(100, None))
offsets = pcre2.pcre2_get_ovector_pointer_8(data)


def answer(code: c_void_p, text: bytes) -> str:
    groups = c_int()
    pcre2.pcre2_pattern_info_8(code, CAPTURE_COUNT, byref(groups))
    matches, at, options = [], 0, 0
    while True:
        found = pcre2.pcre2_match_8(
            code, text, c_size_t(len(text)), c_size_t(at), options | NO_UTF_CHECK, data, None
        )
        if found < 0:
            return ";".join(matches) if found == NO_MATCH else "failed"
        spans = [(offsets[2 * group], offsets[2 * group + 1]) for group in range(groups.value + 1)]
        matches.append(",".join("?" if start == UNSET else f"{start}-{end}" for start, end in spans))
        at, options = offsets[1], NOT_EMPTY_AT_START if offsets[0] == offsets[1] else 0


def cost(code: c_void_p, text: bytes) -> str:
    call = partial(replace_all if sys.argv[1] == "all" else find_first, code, text)
    return str(min(repeat(call, timer=time.process_time_ns, repeat=2, number=1)))


def find_first(code: c_void_p, text: bytes) -> None:
    pcre2.pcre2_match_8(code, text, c_size_t(len(text)), c_size_t(0), 0, data, None)


def replace_all(code: c_void_p, text: bytes) -> None:
    output, room = create_string_buffer(len(text) + 1), c_size_t(len(text) + 1)
    subject = (text, c_size_t(len(text)), c_size_t(0))
    pcre2.pcre2_substitute_8(code, *subject, GLOBAL, data, None, b"", c_size_t(0), output, byref(room))


reply = cost if sys.argv[1:] else answer
texts: list[bytes] = []
for line in sys.stdin:
    flags, pattern, *given = map(bytes.fromhex, line.rstrip("\n").split(" "))
    texts = given or texts
    options = NO_OPTIMISATIONS | sum(FLAGS[flag] for flag in flags.decode())
    options |= 0 if b"b" in flags else UTF
    error, place = c_int(), c_size_t()
    length = c_size_t(len(pattern))
    code = c_void_p(pcre2.pcre2_compile_8(pattern, length, options, byref(error), byref(place), None))
    print(" ".join(reply(code, text) for text in texts) if code else "invalid")
    pcre2.pcre2_code_free_8(code)
