import os
import subprocess
import sys

import pytest
from hypothesis import HealthCheck, settings

# GLUSHKOV_SEED picks other cases, and GLUSHKOV_SCALE multiplies their number.
settings.register_profile(
    "seeded",
    max_examples=int(400 * float(os.environ.get("GLUSHKOV_SCALE", "1"))),
    deadline=None,
    database=None,
    derandomize=False,  # Under CI it would be on, and overrule the seed.
    suppress_health_check=list(HealthCheck),
)
settings.load_profile("seeded")


@pytest.hookimpl(tryfirst=True)
def pytest_configure(config):
    if config.option.hypothesis_seed is None:
        config.option.hypothesis_seed = os.environ.get("GLUSHKOV_SEED", "1")


@pytest.fixture
def python():
    """Runs an interpreter of its own, and returns what that prints."""

    def run(*arguments):
        done = subprocess.run(
            [sys.executable, *map(str, arguments)], capture_output=True, text=True, timeout=600
        )
        assert done.returncode == 0 and "panicked" not in done.stderr, done.stderr
        return done.stdout

    return run
