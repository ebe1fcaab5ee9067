"""Prints the seconds of one task with Pygments: `pygments_child.py lex|compile re|glushkov`."""

import importlib
import sys
import time
import warnings
from pathlib import Path


def lex(engine: str) -> float:
    if engine == "glushkov":
        importlib.import_module("glushkov").install()
    from pygments.lexers.python import PythonLexer

    text = Path(importlib.import_module("_pydecimal").__file__ or "").read_text(encoding="utf-8")
    lexer, best = PythonLexer(), float("inf")
    for _ in range(3):
        began = time.process_time()
        for _ in lexer.get_tokens_unprocessed(text):
            pass
        best = min(best, time.process_time() - began)
    return best


def compile_all(engine: str) -> float:
    from pygments import lexer, lexers

    found: dict[tuple[str, int], None] = {}

    def note(_class: type, pattern: object, flags: int, _state: str) -> None:
        found[pattern.get() if isinstance(pattern, lexer.Future) else str(pattern), int(flags)] = (
            None
        )

    lexer.RegexLexerMeta._process_regex = note
    for _, aliases, _, _ in lexers.get_all_lexers(plugins=False):
        if aliases:
            lexers.get_lexer_by_name(aliases[0])
    module = importlib.import_module(engine)
    extra = int(getattr(module, "FALLBACK", 0))
    began = time.process_time()
    kept = [module.compile(pattern, flags | extra) for pattern, flags in found]
    for pattern in kept:
        pattern.match("def main(argv): return 0")
    return time.process_time() - began


if __name__ == "__main__":
    warnings.simplefilter("ignore")
    print({"lex": lex, "compile": compile_all}[sys.argv[1]](sys.argv[2]))
