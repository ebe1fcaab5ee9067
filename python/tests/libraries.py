"""Prints a digest of what each of many libraries makes of some texts: `libraries.py re|glushkov`."""

import importlib
import sys

if sys.argv[1] == "glushkov":
    importlib.import_module("glushkov").install()
# A module that the interpreter has loaded already would keep `re`.
for name in "textwrap", "fnmatch", "tokenize", "string":
    sys.modules.pop(name, None)

SAMPLE = """#!/bin/sh
<?xml version="1.0"?><a href='x.html' id=1>T&amp;é</a> <!-- no -->
def f(x, *y): return {"k": [1.5e3, 0xFF, 'a\\n']}  # ключ 😀
/* c */ int main(void) { printf("%d\\n", a->b << 2); } // end
SELECT * FROM t WHERE n >= :n; $var = @list =~ s/a+/b/g; \\section{X} (defun g (z) z)
  - item: **bold** `code` [link](http://example.org/?q=1)
[section]
key = value
\t@decorator <<EOF
text $x ${y}
EOF
"""


def outputs():
    from pygments import lexers

    for name, aliases, _, _ in lexers.get_all_lexers(plugins=False):
        lexer = lexers.get_lexer_by_name(aliases[0]) if aliases else lexers.find_lexer_class(name)()
        yield name, list(lexer.get_tokens_unprocessed(SAMPLE))

    import _strptime
    import configparser
    import csv
    import difflib
    import email.header
    import fnmatch
    import fractions
    import html.parser
    import http.cookies
    import shlex
    import string
    import textwrap

    parser = configparser.ConfigParser()
    parser.read_string("[a]\nk = v\nl: %(k)s é")
    yield "configparser", dict(parser["a"])
    yield "csv", csv.Sniffer().sniff('a;"b;c"\n1;"2"\n').delimiter
    yield "difflib", list(difflib.ndiff(["a b\n", "#\n"], ["a c\n"], difflib.IS_LINE_JUNK))
    yield "email", email.header.decode_header("=?utf-8?q?=C3=A9?= x")
    yield "fnmatch", fnmatch.filter(["a.py", "ab.txt", "é.py"], "*[!b].p*")
    yield "fractions", fractions.Fraction(" -10.5e1 ")
    yield "html", html.unescape(SAMPLE)
    yield "cookies", http.cookies.SimpleCookie('a="b c"; Path=/; d=e').output()
    yield "shlex", shlex.join(SAMPLE.split())
    yield "string", string.Template(SAMPLE).safe_substitute(x=1, y=2)
    yield "strptime", _strptime._strptime_time("10 Oct 1961", "%d %b %Y")
    yield "textwrap", textwrap.wrap(textwrap.dedent(SAMPLE), 17)


if __name__ == "__main__":
    import hashlib
    import json
    import re

    digests = {
        name: hashlib.sha256(ascii(output).encode()).hexdigest() for name, output in outputs()
    }
    print(json.dumps(digests | {"engine": re.__name__}))
