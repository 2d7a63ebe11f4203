"""The PSPLIB reader."""

import psplib
import pytest
from hypothesis import given, settings
from hypothesis import strategies as st
from needs import missing

from skillevo import InputError, InputNote, build_instance, read_instance
from skillevo.files.psplib import read_library, read_network
from skillevo.paper.networks import Network

TINY = """\
************
jobs (incl. supersource/sink ):  4
RESOURCES
  - renewable                 :  2   R
  - nonrenewable              :  1   N
  - doubly constrained        :  0   D
************
PRECEDENCE RELATIONS:
jobnr.    #modes  #successors   successors
   1        1          1           2
   2        2          1           3
   3        1          1           4
   4        1          0
************
REQUESTS/DURATIONS:
jobnr. mode duration  R 1  R 2  N 1
------------
  1      1     0       0    0    0
  2      1     3       5    0    9
         2     8       1    0    1
  3      1     2       0    4    0
  4      1     0       0    0    0
************
RESOURCEAVAILABILITIES:
  R 1  R 2  N 1
   9    9   20
************
"""


@pytest.mark.parametrize("encoding", ["ascii", "utf-8-sig", "utf-16"])
@pytest.mark.parametrize("end", ["\n", "\r\n", "\r"])
def test_a_psplib_file_gives_mode_1_without_the_dummies(tmp_path, encoding, end):
    (tmp_path / "a.mm").write_bytes(TINY.replace("\n", end).encode(encoding))
    assert read_network(tmp_path / "a.mm") == Network((3, 2), ((), (0,)), ((5, 0, 9), (0, 4, 0)))


def test_instances_from_a_folder(tmp_path):
    (tmp_path / "a.mm").write_text(TINY)
    first, second = build_instance(4, 2, psplib=tmp_path).projects[0].activities
    assert (first.demand, second.predecessors) == ({"drilling": 2, "wiring": 3}, ("1",))
    with pytest.raises(InputError, match=r"the folder has the sizes \[2\]"):
        build_instance(4, 10, psplib=tmp_path)
    with pytest.raises(InputError, match="not a folder with PSPLIB"):
        build_instance(psplib=tmp_path / "none")


@pytest.mark.parametrize(
    ("old", "new", "message"),
    [
        (TINY[-60:], "", "cut off"),
        ("0    4    0", "0    4", "line 21: expected job 3, mode 1"),
        (
            "3        1          1           4",
            "3        1          1           2",
            "cycle: 2 -> 3 -> 2",
        ),
        ("1           3", "1           7", "cannot have the successor 7"),
        ("5    0    9", "5    x    9", "line 19: expected a whole number, not 'x'"),
    ],
)
def test_a_damaged_psplib_file(tmp_path, old, new, message):
    (tmp_path / "a.mm").write_text(TINY.replace(old, new))
    with pytest.raises(InputError, match=message):
        read_network(tmp_path / "a.mm")


@settings(max_examples=200)
@given(
    st.integers(0, len(TINY)),
    st.integers(0, 40),
    st.sampled_from(["", "0", "9", " 1 ", "\n", "*", "é"]),
)
def test_fuzzed_psplib_files(tmp_path_factory, start, dropped, junk):
    path = tmp_path_factory.getbasetemp() / "fuzzed.mm"
    path.write_bytes((TINY[:start] + junk + TINY[start + dropped :]).encode("cp1252"))
    try:
        assert len(read_network(path).durations) == 2
    except InputError as error:
        assert "fuzzed.mm" in str(error)


def test_every_real_file_agrees_with_the_psplib_package(benchmarks):
    networks = read_library(benchmarks / "psplib").networks
    assert len(networks) == len(list((benchmarks / "psplib").glob("*/*")))
    for path in (benchmarks / "psplib").glob("*/*"):
        network = networks[path.name]
        real = psplib.parse(path, instance_format="psplib").activities[1:-1]
        assert list(network.durations) == [a.modes[0].duration for a in real]
        assert list(map(list, network.requests)) == [a.modes[0].demands for a in real]
        arcs = {(i, j - 1) for i, a in enumerate(real) for j in a.successors if j <= len(real)}
        assert {(i, j) for j, before in enumerate(network.predecessors) for i in before} == arcs


LIST = "Instance Set: J10\n=====\n Par Inst Makespan CPU-Time[sec.]\n-----\n 1 1 16384 0.00\n"


@pytest.fixture
def unpacked(tmp_path):
    (tmp_path / "j10.mm").mkdir()
    (tmp_path / "j10.mm/j102_2.mm").write_text(TINY, "ascii")
    return tmp_path


@pytest.mark.parametrize(
    ("name", "text"),
    [
        ("j10opt.mm", LIST),
        ("j10.mm/J30HRS.MM", ""),
        ("j120lb.sm", "Bounds by M\xfcller\n 1 1 104\n"),
        ("j30_opt.sm", "Paramter Instance Makespan\n 1 1 43\n"),
        ("j10opt (1).mm", LIST),
        ("optima.mm", LIST.replace(" ", "\xa0")),
    ],
)
def test_a_list_of_solutions_is_skipped_with_a_note(unpacked, name, text):
    (unpacked / name).write_text(text, "latin-1")
    with pytest.warns(InputNote, match="Skipped as lists of solutions") as notes:
        assert build_instance(4, 2, psplib=unpacked).sequence == ("j102_2.mm",) * 4
    assert len(notes) == 1 and name.split("/")[-1] in str(notes[0].message)


@pytest.mark.parametrize("length", [0, 5, 30, 200, len(TINY) - 20])
def test_an_instance_cut_off_anywhere_is_an_error_and_never_a_list(unpacked, length):
    (unpacked / "j10.mm/j102_4.mm").write_text(TINY[:length], "ascii")
    with pytest.raises(InputError, match=r"j102_4\.mm.*(cut off|expected a count)"):
        read_library(unpacked)


def test_a_folder_of_lists_alone_says_so(tmp_path):
    (tmp_path / "j10opt.mm").write_text(LIST, "ascii")
    with pytest.raises(InputError, match=r"only lists of solutions \(j10opt.mm\)"):
        read_library(tmp_path)


def test_the_spelling_and_the_spacing_of_mmlib_are_read(tmp_path):
    text = TINY.replace("RESOURCEAVAIL", "\n RESOURCE AVAIL").replace("DURATIONS:", "DURATIONS")
    (tmp_path / "a.mm").write_text(text.replace("    ", "\t").replace("jobs (", "jobs  ("))
    assert read_network(tmp_path / "a.mm") == Network((3, 2), ((), (0,)), ((5, 0, 9), (0, 4, 0)))


def test_a_line_is_built_on_files_in_the_layout_of_mmlib(benchmarks):
    if not (benchmarks / "mmlib-layout").is_dir():
        missing("the outside data has no folder mmlib-layout")
    line = build_instance(20, 4, psplib=benchmarks / "mmlib-layout", largest_demand=10)
    assert [a.predecessors for a in line.projects[0].activities] == [(), (), ("1", "2"), ("2",)]


@pytest.mark.parametrize(
    ("name", "text", "message"),
    [
        ("a.sm", TINY, "no workers.*psplib="),
        ("a.json", TINY, "no workers.*psplib="),
        ("a.mm", TINY[:20], "no workers.*psplib="),
        ("a.rcp", "4 2\n9 9\n0 0 0 1 2\n", "no format that skillevo reads"),
        ("a.msrcp", "\\* Project Module *\\\n32 4 4 5\n", "no format that skillevo reads"),
        ("a.def", "=====\nFile name: a.def\n", "no format that skillevo reads"),
        ("a.dzn", "% seed = 0\nnActs = 22;\n", "no format that skillevo reads"),
    ],
)
def test_a_file_of_another_library_is_told_what_a_line_is(tmp_path, name, text, message):
    (tmp_path / name).write_text(text, "ascii")
    with pytest.raises(InputError, match=message) as caught:
        read_instance(tmp_path / name)
    assert "JSON file, an .xlsx workbook, or a folder of CSV files" in str(caught.value)
