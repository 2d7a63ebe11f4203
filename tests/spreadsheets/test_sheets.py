"""Workbooks and folders of CSV files, as people really save them."""

import datetime
import shutil
import zipfile
from dataclasses import replace

import openpyxl
import pytest
from hypothesis import given, settings
from hypothesis import strategies as st
from makers import AWKWARD_NAMES, awkward_instance, renamed
from sheet_makers import CLEAN, each_cell, error_of, rows_of, save_csv, save_xlsx, with_cell

from skillevo import InputError, InputNote, read_instance, write_instance
from skillevo.files import read_with_notes
from skillevo.spreadsheets import cells
from skillevo.spreadsheets.predecessors import Predecessors

FORMS = ["line.json", "line.xlsx", "line"]


@pytest.mark.parametrize("form", FORMS)
def test_a_round_trip_loses_nothing(tmp_path, form):
    for seed in range(8):
        instance = awkward_instance(seed)
        odd = replace(instance.workers[0], learning_rate=0.1 + 0.2, base_wage=1.234)
        instance = replace(instance, workers=[odd, *instance.workers[1:]])
        write_instance(instance, tmp_path / form)
        assert read_with_notes(tmp_path / form)[0] == instance


TRICKY = st.text(" ,;\"'=-.0aA_x，\\\xa0", min_size=1, max_size=4).filter(str.strip)


@pytest.mark.slow
@settings(max_examples=40)
@pytest.mark.parametrize("form", FORMS[1:])
@given(st.lists(st.sampled_from(AWKWARD_NAMES) | TRICKY, min_size=5, max_size=5, unique=True))
def test_any_name_survives(tmp_path_factory, form, names):
    instance, path = (
        renamed(awkward_instance(3, 5, 3, 5, 3), names),
        tmp_path_factory.getbasetemp() / form,
    )
    write_instance(instance, path)
    assert read_with_notes(path)[0] == instance


def test_names_are_never_stored_as_formulas_or_numbers(tmp_path):
    instance = renamed(CLEAN, ["=1+1", "007", "@x", "+1", "1-2"])
    write_instance(instance, tmp_path / "line.xlsx")
    column = openpyxl.load_workbook(tmp_path / "line.xlsx")["Workers"]["A"][2:]
    assert [(cell.value, cell.data_type) for cell in column[:2]] == [("=1+1", "s"), ("007", "s")]
    write_instance(instance, tmp_path / "line")
    lines = (tmp_path / "line/workers.csv").read_text("utf-8-sig").splitlines()[1:]
    assert [line.split(",")[0] for line in lines] == ["'=1+1", "'007", "'@x", "'+1", "'1-2"]


HABITS = {
    "a title and empty rows": lambda: {
        t: [["My line"], [], *(r for row in rows for r in (row, []))]
        for t, rows in rows_of().items()
    },
    "reversed and extra columns": lambda: {
        t: [["remark" if not n else "ask me", *row[::-1]] for n, row in enumerate(rows)]
        for t, rows in rows_of().items()
    },
    "stray spaces, and numbers as text": lambda: each_cell(
        lambda c: c if c is None else f" {c}\xa0"
    ),
    "3.0 for 3": lambda: each_cell(lambda c: f"{c}.0" if str(c).isdigit() else c),
    "percentages": lambda: each_cell(
        lambda c: f"{c:.0%}" if isinstance(c, float) and c != 0.7 else c
    ),
    "decimal commas": lambda: each_cell(
        lambda c: str(c).replace(".", ",") if isinstance(c, float) else c
    ),
    "dashes": lambda: each_cell(lambda c: "-" if c is None else c),
    "zeros for skills not held": lambda: {
        **rows_of(),
        "Workers": each_cell(lambda c: c or 0)["Workers"],
    },
    "other letter case": lambda: (
        {t: [[c.swapcase() for c in rows[0]], *rows[1:]] for t, rows in rows_of().items()}
        | {"Sequence": [["TYPE", "Deadline"], ["a", 17], ["a", None]]}
    ),
}


@pytest.mark.parametrize("save", [save_csv, save_xlsx])
@pytest.mark.parametrize("habit", HABITS)
def test_habits_give_the_same_instance(tmp_path, habit, save):
    assert read_with_notes(save(tmp_path, HABITS[habit]()))[0] == CLEAN


@pytest.mark.parametrize("delimiter", [",", ";", "\t"])
@pytest.mark.parametrize(
    ("encoding", "names"),
    [
        ("utf-8-sig", ["钻孔", "铆接", "布线", "甲", "乙"]),
        ("utf-16", ["钻孔", "铆接", "布线", "甲", "乙"]),
        ("gbk", ["钻孔", "铆接", "布线", "甲", "乙"]),
        ("cp1252", ["Perçage", "Câblage", "Nieten, groß", "Jürgen", "Éloïse"]),
    ],
)
def test_encodings_and_delimiters(tmp_path, encoding, names, delimiter):
    instance = renamed(CLEAN, names)
    sheets = each_cell(
        lambda c: str(c).replace(".", ",") if delimiter == ";" and c else c, instance
    )
    assert read_with_notes(save_csv(tmp_path, sheets, encoding, delimiter, "\r\n"))[0] == instance


@pytest.mark.parametrize("cell", ["1,2", "1; 2", "1 2", "1，2", "1、2", "1.0, 2.0,", "1\n2"])
def test_predecessor_separators(cell):
    assert Predecessors("123").split(cell) == ["1", "2"]


def test_predecessors_with_spaces_in_their_names():
    names = Predecessors(["Fit wing", "Fit", "Test, final"])
    assert names.split("fit  WING Fit") == ["Fit wing", "Fit"]
    assert names.split("Test, final") == ["Test, final"]
    with pytest.raises(cells.CellError, match="one activity or a list"):
        Predecessors(["a", "b", "a b"]).split("a b")


@pytest.mark.parametrize(
    ("text", "marks", "value"),
    [
        ("1,234", ".", 1234),
        ("1,234", ",", 1.234),
        ("1.234,5", "", 1234.5),
        ("1 234", "", 1234),
        ("0,125", "", 0.125),
        ("７０％", "", 0.7),
    ],
)
def test_numbers(text, marks, value):
    assert cells.number(text, marks) == value


@pytest.mark.parametrize(
    ("where", "value", "message"),
    [
        (
            ("Activities", 4, 4),
            1.2,
            "row 4 (cell D4): the predecessors have become the decimal 1.2",
        ),
        (
            ("Activities", 4, 4),
            datetime.date(2026, 1, 2),
            "(cell D4): the spreadsheet has turned this cell into the date",
        ),
        (("Activities", 4, 4), "02-Jan", "turned into a date"),
        (("Activities", 4, 4), "9", "(cell D4): unknown predecessor '9'"),
        (("Activities", 3, 4), "3", "precedence cycle in project type 'A': '2' -> '3' -> '2'"),
        (("Activities", 2, 3), "=1+2", "(cell C2): a formula without a stored value"),
        (("Activities", 2, 3), "#REF!", "shows the error #REF!"),
        (("Activities", 2, 3), None, "(cell C2): a number is needed"),
        (("Activities", 2, 5), 9, "row 2: the workforce cannot staff activity '1'"),
        (("Activities", 1, 5), "S11", "no column for the skill 'S1'; add the column"),
        (("Activities", 1, 5), "s2", "a second column is headed 'S2'"),
        (("Workers", 3, 1), "W1", "sheet WORKERS, row 3 (cell A3): duplicate worker name 'W1'"),
        (("Workers", 2, 4), 85, "as in 85%"),
        (("Workers", 2, 4), "L7", "the levels are 1 to 2"),
        (("Workers", 2, 2), "nan", "(cell B2): expected a number, not 'nan'"),
        (("Workers", 2, 2), "1e999", "not inf"),
        (("Workers", 2, 3), "1,234", "could be 1234 or a decimal"),
        (("Workers", 1, 2), "lerning rate", "is it 'learning rate'?"),
        (("Experience", 2, 1), "W9", "unknown worker 'W9'"),
        (("Sequence", 2, 1), "B", "(cell A2): unknown project type 'B'"),
        (
            ("Sequence", 2, 2),
            5,
            "(cell B2): the deadline of project type 'A' is 5, below its critical path",
        ),
        (("Sequence", 2, 3), 10**9, "the count must be"),
        (("Settings", 4, 2), 4, "layout version 4 is newer"),
        (("Targets", 1, 1), "traget", "'target' is missing; the nearest is 'traget'"),
    ],
)
def test_each_fault_names_its_cell(tmp_path, where, value, message):
    assert message in error_of(save_xlsx(tmp_path, with_cell(*where, value)))


def test_all_faults_come_at_once_and_only_once(tmp_path):
    sheets = with_cell("Workers", 2, 4, "good")
    sheets["Activities"][3][3], sheets["Targets"][1][1] = "9", 7
    assert error_of(save_csv(tmp_path, sheets)).startswith("3 problems")


@pytest.mark.parametrize(
    ("tail", "message"),
    [
        (b"A,4,2,1,2,1,,\n", "row 5: has 8 cells under 7 headings"),
        (b"A,4,2", "row 5: stops short; the file is cut off"),
        (b'A,4,2,"1; ', "never closed"),
        ("A,型A,2,,,,\n".encode("gbk"), "row 5 (cell B5): the text encoding is uncertain"),
    ],
)
def test_damaged_csv_files(tmp_path, tail, message):
    file = save_csv(tmp_path, rows_of()) / "Activities.csv"
    file.write_bytes(file.read_bytes() + tail)
    assert message in error_of(tmp_path)


def test_a_missing_sheet_and_a_cut_off_workbook(tmp_path):
    sheets = rows_of()
    del sheets["Targets"]
    path = save_xlsx(tmp_path, sheets)
    assert "no sheet Targets" in error_of(path)
    path.write_bytes(path.read_bytes()[:-200])
    assert "cut off" in error_of(path)


@pytest.mark.parametrize(
    ("filler", "count", "message"),
    [(b" ", 65 * 2**20, "unpacks to"), (b"<c />", 10**6, "the limit is 1,000,000")],
)
def test_workbooks_past_the_limits_are_not_parsed(tmp_path, filler, count, message):
    path = save_xlsx(tmp_path, rows_of())
    with zipfile.ZipFile(path, "a", zipfile.ZIP_DEFLATED, compresslevel=1) as archive:
        archive.writestr("xl/worksheets/more.xml", filler * count)
    assert message in error_of(path)


@pytest.mark.parametrize("save", [save_csv, save_xlsx])
def test_reading_stops_at_the_limit_on_rows(tmp_path, save):
    sheets = rows_of()
    sheets["Targets"] += [[f"t{number}"] for number in range(5_100)]
    assert "more than the limit of 5,000 rows" in error_of(save(tmp_path, sheets))


def test_defaults_are_used_and_told(tmp_path):
    sheets = rows_of()
    del sheets["Experience"], sheets["Levels"]
    sheets["Workers"][1][1], sheets["Workers"][1][3] = None, "Level 2"
    with pytest.warns(InputNote) as caught:
        worker = read_instance(save_xlsx(tmp_path, sheets)).workers[0]
    assert (worker.learning_rate, worker.efficiency["S1"], worker.experience["S1"]) == (
        0.7,
        0.8,
        50,
    )
    told = " ".join(str(warning.message) for warning in caught)
    for note in (
        "No levels are given",
        "rate is taken as 0.7, which is a fast curve of 62%, for: W1.",
        "0.8 for: W1.",
        "S1 is taken as 50",
    ):
        assert note in told


def test_a_wrapped_name_is_joined_and_a_stray_footer_is_told(tmp_path):
    sheets = with_cell("Targets", 2, 1, "Lead\nfitter")
    sheets["Workers"].append(["Printed on Monday"])
    instance, notes = read_with_notes(save_xlsx(tmp_path, sheets))
    assert instance.targets[0].name == "Lead fitter"
    assert "Rows of Workers that were left out as a heading: 7 (Printed on Monday)." in notes


def test_one_type_may_have_two_deadlines(tmp_path):
    sheets = rows_of()
    sheets["Sequence"].append(["A", 12, 1])
    instance, notes = read_with_notes(save_csv(tmp_path, sheets))
    assert [kind.deadline for kind in instance.projects] == [17, 17, 12]
    assert "A (deadline 12)" in notes[0]


def test_the_shipped_examples_load(root):
    folder = root / "data/examples"
    assert read_with_notes(folder / "kestrel.xlsx") == read_with_notes(folder / "kestrel")
    assert len(read_with_notes(folder / "template.xlsx")[0].workers) == 2


def test_libreoffice_saves_formulas_and_awkward_names_that_we_read(tmp_path, resaved):
    instance = renamed(CLEAN, ["=1+1", "<script>", "$x$", "007", "钻孔"])
    write_instance(instance, tmp_path / "line.xlsx")
    book = openpyxl.load_workbook(tmp_path / "line.xlsx")
    book["Activities"]["C3"], book["Activities"]["G3"] = "=1+2", '=IF(1,"","x")'
    book.save(tmp_path / "line.xlsx")
    assert read_instance(resaved(tmp_path / "line.xlsx")) == instance


CELLS = (
    st.sampled_from([None, "-", "L2", "1,2", "S1", "A", "type", '"', "=A1", True, datetime.time(1)])
    | TRICKY
)
CELLS |= (
    st.integers(-2, 10**15)
    | st.floats(allow_nan=False, allow_infinity=False)
    | st.sampled_from(["1e999", "-1e999", "Total", "8:00", "1-2", "2 days", "€5", "80%", "1FS"])
)


def loads_or_raises_input_error(path):
    try:
        assert read_with_notes(path)[0].workers
    except InputError as error:
        assert path.name in str(error)


@pytest.mark.slow
@settings(max_examples=120)
@given(st.data(), st.sampled_from([save_csv, save_csv, save_xlsx]))
def test_fuzzed_cells(tmp_path_factory, data, save):
    sheets = rows_of()
    for _ in range(3):
        rows = sheets[data.draw(st.sampled_from(list(sheets)))]
        row = rows[data.draw(st.integers(0, len(rows) - 1))]
        row[data.draw(st.integers(0, len(row) - 1))] = data.draw(CELLS)
    loads_or_raises_input_error(save(tmp_path_factory.mktemp("cells"), sheets))


@settings(max_examples=200)
@given(st.data(), st.sampled_from(FORMS), st.binary(max_size=4), st.integers(0, 400))
def test_fuzzed_bytes(root, tmp_path_factory, data, form, junk, dropped):
    folder = shutil.copytree(root / "tests/samples/v1", tmp_path_factory.mktemp("bytes") / "v1")
    path = folder / form.replace("line", "instance")
    file = data.draw(st.sampled_from(sorted(path.iterdir()))) if path.is_dir() else path
    content = file.read_bytes()
    cut = data.draw(st.integers(0, len(content)))
    file.write_bytes(content[:cut] + junk + content[cut + dropped :])
    loads_or_raises_input_error(path)
