"""Answers with the system's PCRE2, in UTF mode and with its optimisations off. mod.rs describes the lines."""

import sys
from ctypes import CDLL, POINTER, byref, c_int, c_size_t, c_uint32, c_void_p

UTF, NO_AUTO_POSSESS, NO_DOTSTAR_ANCHOR, NO_START_OPTIMIZE = 0x80000, 0x4000, 0x8000, 0x10000
FLAGS = {"i": 0x8, "u": 0x20000, "s": 0x20, "x": 0x80, "m": 0x400}

pcre2 = CDLL("libpcre2-8.so.0")
pcre2.pcre2_compile_8.restype = pcre2.pcre2_match_data_create_8.restype = c_void_p
pcre2.pcre2_get_ovector_pointer_8.restype = POINTER(c_size_t)
data = c_void_p(pcre2.pcre2_match_data_create_8(1, None))


def answer(code, text):
    if pcre2.pcre2_match_8(c_void_p(code), text, c_size_t(len(text)), c_size_t(0), 0, data, None) < 0:
        return "none"
    return "%d-%d" % tuple(len(text[:at].decode()) for at in pcre2.pcre2_get_ovector_pointer_8(data)[:2])


for line in sys.stdin:
    flags, pattern, *texts = map(bytes.fromhex, line.rstrip("\n").split(" "))
    options = UTF | NO_AUTO_POSSESS | NO_DOTSTAR_ANCHOR | NO_START_OPTIMIZE | sum(FLAGS[flag] for flag in flags.decode())
    code = pcre2.pcre2_compile_8(pattern, c_size_t(len(pattern)), c_uint32(options), byref(c_int()), byref(c_size_t()), None)
    print(*(answer(code, text) for text in texts) if code else ["invalid"])
