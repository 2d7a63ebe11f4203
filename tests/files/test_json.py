"""JSON files, and the validation that every format shares."""

import copy
import json
import os

import pytest
from hypothesis import given, settings
from hypothesis import strategies as st
from makers import awkward_instance

from skillevo import (
    Chromosome,
    InputError,
    Units,
    check,
    decode,
    example_chromosome,
    example_instance,
    read_instance,
    read_plan,
    write_instance,
    write_plan,
)
from skillevo.files import read_with_notes, text

DOCUMENT = {"format": "skillevo-instance", "version": 1, **example_instance().to_dict()}
ACTIVITY = ("project_types", 0, "activities")
GONE = object()


def changed(document, *edits):
    document = copy.deepcopy(document)
    for path, value in edits:
        owner = document
        for step in path[:-1]:
            owner = owner[step]
        if value is GONE:
            del owner[path[-1]]
        else:
            owner[path[-1]] = value
    return document


def paths_in(value, path=()):
    items = (
        value.items()
        if isinstance(value, dict)
        else enumerate(value)
        if isinstance(value, list)
        else ()
    )
    for key, item in items:
        yield (*path, key)
        yield from paths_in(item, (*path, key))


def error_of(tmp_path, content, reader=read_instance):
    path = tmp_path / "line.json"
    path.write_bytes(content if isinstance(content, bytes) else json.dumps(content).encode())
    with pytest.raises(InputError) as caught:
        reader(path)
    assert "line.json" in str(caught.value)
    return caught.value


@pytest.mark.parametrize("name", ["instance.json", "instance.xlsx", "instance"])
def test_version_1_samples_still_open(root, name):
    instance = read_instance(root / "tests/samples/v1" / name)
    plan = read_plan(root / "tests/samples/v1/plan.json")
    assert instance == example_instance(2)
    assert plan == decode(instance, example_chromosome(2))
    assert check(instance, plan) == []


@pytest.mark.parametrize("name", ["instance.json", "instance.xlsx", "instance"])
def test_version_2_samples_still_open(root, name):
    instance = read_instance(root / "tests/samples/v2" / name)
    assert (instance, instance.units) == (example_instance(2), Units("h", 4, "€"))


@pytest.mark.parametrize(
    ("path", "value", "message"),
    [
        (
            (*ACTIVITY, 1, "predecessors"),
            ["3"],
            "precedence cycle in project type 'A': '2' -> '3' -> '2'",
        ),
        ((*ACTIVITY, 0, "predecessors"), ["1"], "'1' -> '1'"),
        (
            (*ACTIVITY, 0, "predecessors"),
            ["9"],
            "activities[0].predecessors[0]: unknown predecessor '9'",
        ),
        ((*ACTIVITY, 0, "demand"), {"S9": 1}, "unknown skill 'S9' in activity '1'"),
        ((*ACTIVITY, 0, "demand"), {"S2": 4}, "needs 4 workers in 'S2', and there are 3"),
        (
            (*ACTIVITY, 0, "demand"),
            {"S1": 3, "S3": 3},
            "needs 6 workers in 'S1', 'S3', and there are 5",
        ),
        ((*ACTIVITY, 0, "duration"), 2.5, "duration of activity '1' must be a whole number"),
        ((*ACTIVITY, 0, "duration"), True, "not True"),
        ((*ACTIVITY, 0, "name"), "2", "duplicate activity name '2'"),
        (("project_types", 0, "deadline"), 5, "is 5, below its critical path of 6"),
        (("sequence",), ["A", "B"], "sequence[1]: unknown project type 'B'"),
        (("sequence",), ["A"] * 10_001, "the limit is 10,000"),
        (("workers", 1, "name"), "W1", "workers[1].name: duplicate worker name 'W1'"),
        (("workers", 1, "name"), "\ud800", "control character"),
        (("workers", 1, "efficiency", "S1"), 1.2, "efficiency of worker 'W2' in 'S1'"),
        (("workers", 1, "efficiency", "S1"), float("nan"), "not nan"),
        (("workers", 1, "experience", "S1"), float("inf"), "not inf"),
        (("workers", 1, "experience", "S1"), GONE, "has no experience in 'S1'"),
        (("workers", 1, "learning_rate"), GONE, "the field 'learning_rate' is missing"),
        (("workers", 1, "base_wages"), 3, "unknown field 'base_wages'"),
        (("targets", 0, "levels", "S1"), 3, "from 1 to 2, not 3"),
        (
            ("targets",),
            [{"name": n, "levels": {"S1": 1, "S2": 1}} for n in "abc"],
            "there are 2 for 3",
        ),
        (("wages",), [20], "2 levels need 2 wages"),
        (("level_thresholds",), [0.7, 0.7], "must rise"),
        (("units",), {"steps": 0}, "steps must be a whole number from 1"),
        (("version",), 4, "4 is newer than this release"),
        (("format",), "skillevo-plan", '"format": "skillevo-instance"'),
    ],
)
def test_each_fault_is_named(tmp_path, path, value, message):
    assert message in str(error_of(tmp_path, changed(DOCUMENT, (path, value))))


def test_all_faults_come_at_once(tmp_path):
    edits = [
        (("workers", 0, "learning_rate"), -1),
        (("sequence",), ["B"]),
        ((*ACTIVITY, 1, "predecessors"), ["3"]),
    ]
    assert len(error_of(tmp_path, changed(DOCUMENT, *edits)).problems) == 3


@pytest.mark.parametrize(
    ("content", "message"),
    [
        (b"", "cut off"),
        (json.dumps(DOCUMENT).encode()[:300], "cut off"),
        (b"[" * 100_000, "nested deeper"),
        (b"[" + b"0," * 2_000_001, "limit of 2,000,000"),
        (
            json.dumps(DOCUMENT).replace('"wages"', '"wages": 1, "wages"').encode(),
            "duplicate key 'wages'",
        ),
        (json.dumps(DOCUMENT).replace("17", "9" * 5_000).encode(), "deadline"),
    ],
    ids=lambda value: value if isinstance(value, str) else "",
)
def test_broken_files(tmp_path, content, message):
    assert message in str(error_of(tmp_path, content))


def test_missing_and_oversized_files(tmp_path):
    with pytest.raises(InputError, match="cannot be read"):
        read_instance(tmp_path / "none.json")
    (tmp_path / "big.json").touch()
    os.truncate(tmp_path / "big.json", text.LARGEST_FILE + 1)
    with pytest.raises(InputError, match="over the limit"):
        read_instance(tmp_path / "big.json")


@pytest.mark.parametrize(
    ("encoding", "name"),
    [
        ("utf-8-sig", "装配线 [[["),
        ("utf-16", "装配线"),
        ("utf-16-be", "Linie Süd"),
        ("gbk", "装配线"),
        ("gbk", "王喆的A320装配线"),
        ("cp1252", "Linie Süd"),
        ("cp1252", "Größe"),
        ("cp1252", "Chaîne d’assemblage – été"),
    ],
)
def test_encodings_and_line_ends(tmp_path, encoding, name):
    content = json.dumps({**DOCUMENT, "name": name}, ensure_ascii=False, indent=1)
    (tmp_path / "line.json").write_bytes(content.replace("\n", "\r\n").encode(encoding))
    instance, notes = read_with_notes(tmp_path / "line.json")
    assert (instance.name, len(notes)) == (name, encoding in ("gbk", "cp1252"))


@pytest.mark.parametrize(
    ("encoding", "name"), [("cp1250", "Łódź"), ("gbk", "A型"), ("cp1251", "Сборка крыльевой")]
)
def test_an_uncertain_encoding_is_never_guessed(tmp_path, encoding, name):
    content = json.dumps({**DOCUMENT, "name": name}, ensure_ascii=False).encode(encoding)
    assert "encoding is uncertain" in str(error_of(tmp_path, content))
    assert read_instance(tmp_path / "line.json", encoding=encoding).name == name


def test_whole_numbers_may_be_written_as_floats(tmp_path):
    document = changed(DOCUMENT, ((*ACTIVITY, 0, "duration"), 3.0), (("version",), 1.0))
    (tmp_path / "line.json").write_text(json.dumps(document))
    assert type(read_instance(tmp_path / "line.json").projects[0].activities[0].duration) is int


JSON_VALUES = st.recursive(
    st.none()
    | st.booleans()
    | st.integers()
    | st.floats()
    | st.sampled_from(["", "S1", "A", "2", "W1"]),
    lambda inner: (
        st.lists(inner, max_size=3) | st.dictionaries(st.sampled_from(["S1", "name"]), inner)
    ),
    max_leaves=4,
)


@settings(max_examples=400)
@given(st.data(), st.booleans())
def test_fuzzed_documents_load_or_raise_input_error(root, tmp_path_factory, data, is_plan):
    document = (
        json.loads((root / "tests/samples/v1/plan.json").read_text("utf-8"))
        if is_plan
        else DOCUMENT
    )
    for _ in range(2):
        path = data.draw(st.sampled_from(list(paths_in(document))))
        document = changed(document, (path, data.draw(st.just(GONE) | JSON_VALUES)))
    file = tmp_path_factory.getbasetemp() / "fuzzed.json"
    file.write_text(json.dumps(document))
    try:
        loaded = (read_plan if is_plan else read_instance)(file)
    except InputError as error:
        assert "fuzzed.json" in str(error)
    else:
        assert isinstance(
            check(example_instance(2), loaded) if is_plan else loaded.to_dict(), list | dict
        )


def test_plans_round_trip(tmp_path):
    for seed in range(10):
        instance = awkward_instance(seed)
        plan = decode(instance, Chromosome.random(instance, seed))
        write_plan(plan, tmp_path / "plan.json")
        assert read_plan(tmp_path / "plan.json") == plan


@pytest.mark.parametrize("name", ["line.json", "line.xlsx", "line"])
def test_a_failed_write_leaves_the_old_file_and_no_litter(tmp_path, monkeypatch, example, name):
    write_instance(example, tmp_path / name)
    before = sorted(tmp_path.rglob("*"))

    def full_disk(*_):
        raise OSError("no space left")

    monkeypatch.setattr("pathlib.Path.replace", full_disk)
    with pytest.raises(OSError):
        write_instance(example_instance(3), tmp_path / name)
    assert (read_instance(tmp_path / name), sorted(tmp_path.rglob("*"))) == (example, before)
