"""What a test may need and a user's machine may lack. It skips there, and fails in CI."""

import os
from pathlib import Path

import pytest

ROOT = Path(__file__).parent.parent


def lacking(reason):
    if os.environ.get("CI"):
        pytest.fail(f"CI must have this: {reason}")
    pytest.skip(reason)


def shared_data(name):
    path = ROOT.parent / "shared" / "data" / name
    if not path.exists():
        lacking(f"needs the outside test data ../shared/data/{name}")
    return path
