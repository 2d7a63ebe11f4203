"""The sample exports beside the benchmark data, which are not part of the repository."""

from sheet_makers import error_of

from skillevo.files import read_with_notes
from skillevo.homework.class_list import read_class_list

REFUSED = {"matrix-people-across": "people across", "matrix-iluo": "write levels as L1"}


def test_each_class_list_gives_the_same_four_students(samples_in):
    assert len(samples_in("exports/classes")) >= 10
    for path in samples_in("exports/classes"):
        students, _ = read_class_list(path)
        assert [s.key.partition("@")[0] for s in students] == [f"0010{n}" for n in range(1, 5)], (
            path
        )
        assert students[0].name == "Ann Alder" or path.stem == "emails-on-one-line", path


def test_each_line_equals_its_clean_one_or_is_refused_for_its_layout(samples_in):
    assert {path.stem for path in samples_in("exports/lines")} > {*REFUSED, "successors-column"}
    for path in samples_in("exports/lines"):
        if path.stem in REFUSED:
            assert REFUSED[path.stem] in error_of(path)
        elif not path.stem.startswith("clean"):
            clean = "clean-levels.xlsx" if path.stem.startswith("matrix") else "clean.xlsx"
            assert read_with_notes(path)[0] == read_with_notes(path.with_name(clean))[0], path


def test_nobody_is_lost_from_the_samples(samples_in):
    counts = {path.stem: len(read_class_list(path)[0]) for path in samples_in("people/classes")}
    assert sorted(counts.values()) == [2, 3, 3, 5], counts
    for path in samples_in("people/lines"):
        line, _ = read_with_notes(path)
        assert len(line.workers) == 4 + (path.name == "worker-named-spare"), path
        assert len(line.projects[0].activities[-1].predecessors) == 1, path
