"""Fills numba's cache on two cores before the tests, whose processes would each compile it all."""

from concurrent.futures import ProcessPoolExecutor

import skillevo


def fill(runs):
    for algorithm, workers in runs:
        size = 60 if workers is None else 2  # a large project has a search of its own
        line = skillevo.build_instance(projects=1, activities=size, workers=workers or 20)
        skillevo.solve(line, algorithm, evaluations=9, seconds=9)  # a clock makes it compile all


if __name__ == "__main__":
    searches = [("hmotlbo", 20), ("nsga2", 20), ("random", 20), ("random", 65)]  # 65: wide bit sets
    with ProcessPoolExecutor(2) as pool:
        list(pool.map(fill, [[("planner", 20), ("planner", None)], searches]))
