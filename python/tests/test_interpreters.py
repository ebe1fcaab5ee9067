"""Interpreters that are exiting, that are not the main one, or that have no GIL."""

import importlib.util
import subprocess
import sys
import sysconfig

import pytest

from strategies import SLOW

AT_EXIT = rf"""
import atexit, os, random, re, glushkov, pyarrow
from glushkov import arrow

class Line(str):
    pass

def outcome(call, error=Exception, kind=type):
    try:
        return call()
    except error as raised:
        return kind(raised).__name__

class Late:
    def __init__(self):
        self.data = bytearray(b"ab 12")
        self.words, self.word = glushkov.compile(rb"(\w)\w"), glushkov.compile(r"(\w)\w")
        self.twice = glushkov.compile(r"(\w+) \1", glushkov.FALLBACK)
        self.slow, self.noise = glushkov.compile({SLOW!r}), "".join(random.choices("ab", k=200_000))
        self.found, self.rest = self.words.search(self.data), self.words.finditer(bytearray(b"cd"))
        self.column = arrow.count(pyarrow.array(["aa", None]), "a")
        self.kept = os.write, outcome, Line("abé"), re.Pattern, re.Match
        self.analyser = glushkov.check, glushkov.fix

    def __del__(self):
        write, outcome, line, pattern_class, match_class = self.kept
        check, fix = self.analyser
        results = [
            self.found.group(1),
            self.found.expand(rb"<\1>"),
            next(self.rest).span(1),
            self.words.sub(rb"\1", self.data),
            self.words.findall(memoryview(self.data)),
            self.data.extend(b"!"),
            self.word.match(line).group(),
            self.twice.sub(lambda m: m[1], "no no"),
            self.slow.search(self.noise),
            isinstance(self.word, pattern_class) and isinstance(self.found, match_class),
            list(self.column),
            (self.word == 1, self.word != None, self.word in [line, self.word]),
            outcome(lambda: self.found.group(2)),
            outcome(lambda: self.word.match(b"")),
            outcome(lambda: self.word.match(1)),
            outcome(lambda: self.word.match("", "0")),
            outcome(lambda: self.word.findall("", mode=1)),
            outcome(lambda: check("a", call=1)),
            outcome(lambda: fix("a", keep=1)),
            outcome(lambda: self.twice.count("", mode="all")),
            outcome(lambda: self.column.__array__(copy=0)),
        ]
        write(1, repr(results).encode())
"""


@pytest.mark.parametrize(
    "keep",
    [
        "late = Late()",
        "late = Late(); late.cycle = late",
        "atexit.register([Late()].clear)",
    ],
)
def test_objects_work_in_a_finalizer_at_exit(python, keep):
    expected = [b"a", b"<a>", (0, 1), b"a 1", [b"a", b"1"], None, "ab", "no", None, True, [2, None]]
    expected += [(False, True, True), "IndexError", *["TypeError"] * 6, "NotLinear", "ValueError"]

    assert python("-c", AT_EXIT + keep) == repr(expected)


@pytest.mark.parametrize(
    "work",
    [
        "slow.search(text)",
        "slow.findall(bytearray(text))",
        "quick.sub(lambda m: time.sleep(0) or b'', bytearray(text))",
        r"glushkov.sub(r'(.+)\1', lambda m: time.sleep(0) or '', 'aa', flags=glushkov.FALLBACK)",
        r"quick.sub(rb'\g<0>%f' % random.random() * 999, bytearray(b'a'))",
        "[m.group() for m in quick.finditer(text)]",
        "glushkov.arrow.count(pyarrow.array([text.decode()] * 4), slow.pattern.decode())",
    ],
)
def test_a_searching_daemon_thread_does_not_spoil_the_exit(python, work):
    script = f"""
import glushkov, pyarrow, random, threading, time
text = bytes(random.choices(b"ab", k=1 << 16)) * 50 + b"!"
slow, quick, begun = glushkov.compile({SLOW!r}.encode()), glushkov.compile(b"a"), threading.Event()

class Slow:
    def __del__(self, sleep=time.sleep):
        sleep(0.2)

def work():
    begun.set()
    while True:
        {work}

threading.Thread(target=work, daemon=True).start()
begun.wait()
time.sleep(0.3)
time.slow = Slow()  # The thread asks for the GIL while the interpreter exits.
print("done")
"""
    assert python("-c", script) == "done\n"


@pytest.mark.skipif(not importlib.util.find_spec("_testcapi"), reason="this Python lacks _testcapi")
@pytest.mark.parametrize("before", ["", "import glushkov"])
def test_a_sub_interpreter_is_refused(python, before):
    """This kind shares the GIL, and so Python itself lets it import any module."""
    inner = f"""
import sys
sys.path[:] = {sys.path!r}
try:
    import glushkov
except ImportError as error:
    print(error, flush=True)
"""
    script = f"""
import _testcapi
{before}
_testcapi.run_in_subinterp({inner!r})
import glushkov
print(glushkov.count("a", "a" * 10**7), glushkov.match("(a)", "a").expand(r"\\1"))
"""
    refusal, result = python("-c", script).splitlines()
    assert "sub-interpreter" in refusal or "subinterpreter" in refusal
    assert result == "10000000 a"


@pytest.mark.skipif(sys.version_info < (3, 14), reason="concurrent.interpreters is new in 3.14")
def test_a_sub_interpreter_with_its_own_gil_is_refused(python):
    script = """
from concurrent import interpreters
inner = interpreters.create()
try:
    inner.exec("import glushkov")
except interpreters.ExecutionFailed as failure:
    print(failure.excinfo.type.__name__)
inner.close()
import glushkov
print(glushkov.findall("a", "aa"))
"""
    assert python("-c", script) == "ImportError\n['a', 'a']\n"


@pytest.mark.skipif(not sysconfig.get_config_var("Py_GIL_DISABLED"), reason="it has a GIL")
def test_a_free_threaded_python_gets_a_gil(python):
    script = "import sys, glushkov; print(sys._is_gil_enabled())"
    assert python("-W", "ignore", "-c", script) == "True\n"
    done = subprocess.run([sys.executable, "-Xgil=0", "-c", script], capture_output=True, text=True)
    assert "ImportError: glushkov needs the GIL" in done.stderr
