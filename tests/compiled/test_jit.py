"""Compiled code still runs where it cannot be cached."""

import pytest
from numba.core import caching, config

from skillevo.compiled import jit


def no_folder(monkeypatch, tmp_path):
    (tmp_path / "file").touch()  # nobody can make a folder under it, not even root
    monkeypatch.setattr(config, "CACHE_LOCATOR_CLASSES", "UserProvidedCacheLocator")
    monkeypatch.setattr(config, "CACHE_DIR", str(tmp_path / "file/cache"))


def full_disk(monkeypatch, tmp_path):
    def refuse(*_):
        raise OSError(28, "No space left on device")

    monkeypatch.setattr(caching.IndexDataCacheFile, "_load_index", refuse)


@pytest.mark.parametrize("trouble", [no_folder, full_disk])
def test_an_unusable_cache_costs_a_compilation_and_one_hint(monkeypatch, tmp_path, trouble):
    trouble(monkeypatch, tmp_path)
    jit._warn_of_no_cache.cache_clear()
    with pytest.warns(UserWarning, match="Set NUMBA_CACHE_DIR") as hints:
        assert [jit.kernel(lambda n: n + 1)(2), jit.kernel(lambda n: n * 2)(2)] == [3, 4]
    assert len(hints) == 1
