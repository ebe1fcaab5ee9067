"""The examples of the manual run."""

import re
from pathlib import Path

import pytest

ROOT = Path(__file__).parents[2]


@pytest.mark.parametrize(
    "page", ["README.md", "python/README.md", "docs/python.md", "docs/columns.md"]
)
def test_the_examples_run(python, page):
    examples = re.findall(r"(?s)```python\n(.*?)```", (ROOT / page).read_text(encoding="utf-8"))
    assert examples
    assert python("-c", "\n".join([*examples, "print('done')"])) == "done\n"
