"""What a test does when it lacks a program or outside data."""

import os

import pytest


def missing(reason):
    """Skip on a user's machine. CI should have everything, so there the test fails."""
    if os.environ.get("CI"):
        pytest.fail(reason)
    pytest.skip(reason)
