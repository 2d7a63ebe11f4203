"""The paper's decoder and searches in numba, fast enough for the experiments."""
