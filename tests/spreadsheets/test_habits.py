"""Ordinary habits in a planner's spreadsheet, and the remedies that our messages give."""

import csv
import datetime
import math
from dataclasses import replace

import pytest
from makers import renamed
from needs import missing
from openpyxl.cell.rich_text import CellRichText, TextBlock
from openpyxl.cell.text import InlineFont
from openpyxl.comments import Comment
from openpyxl.styles import Font
from sheet_makers import CLEAN, SAVERS, column, error_of, rows_of, save_csv, save_xlsx, yard

from skillevo import InputError, Target, Units, Worker, write_instance
from skillevo.files import read_with_notes
from skillevo.spreadsheets.predecessors import Predecessors


def test_a_plain_line_needs_no_note(read):
    assert read(yard())[1] == ""


SAME = {
    "an average": ([("Workers", ["Average", 0.3, 4.67, 0.78, 0.8])], "5 (Average)"),
    "a total of a type": ([("Activities", ["Barge total", None, 17, None, 5, 2])], "a total"),
    "a total out of date": ([("Activities", [None, "TOTAL:", 15])], "a total"),
    "an unnamed total": ([("Experience", [None, 150, 100])], "a total"),
    "a Chinese total": ([("Sequence", ["合计", None, 3])], "a total"),
    "a total of targets": ([("Targets", ["Total", 5, 2])], "a total"),
    "an average out of date": ([("Workers", ["Average", 0.5, 7, 0.71, 0.75])], "5 (Average)"),
    "a total under predecessors": ([("Activities", [None, None, None, "Total", 5, 2])], "a total"),
    "a total beside a dash": ([("Activities", [None, "Total work", 17, "n/a"])], "a total"),
    "a total of clock times": (
        [("Activities", [None, "Total hours", "17:00"]), ("Activities", "C2", "6:00")],
        "a total",
    ),
    "a total with an ID": (
        [("Activities", [None, "Total work", 17]), *column("Activities", "G", "ID", 1, 2, 3, 4, 5)],
        "a total",
    ),
    "a headcount": ([("Workers", ["No. of people", None, None, 3, 2])], "a total"),
    "the highest": ([("Workers", ["Maximum", 0.4, 9, 0.95, 0.8])], "a total"),
    "a signature": ([("Workers", ["Prepared by:", "Bob", "2027-01-05"])], "as a heading"),
    "a group of skills": ([("Skills", ["Still to come:"])], "as a heading"),
    "two languages": ([("Activities", "C1", "工期 / Duration")], "for duration"),
    "qualified headings": (
        [("Activities", "C1", "Est. hours"), ("Activities", "D1", "Immediate predecessors")],
        "for predecessors",
    ),
    "what is counted": (
        [("Activities", "E1", "Weld (people)"), ("Activities", "E2", "2人")]
        + [("Sequence", "C2", "3 aircraft")],
        "",
    ),
    "at least": (
        [("Targets", "B2", "≥L3"), ("Targets", "C2", "二级"), ("Targets", "B3", "2+")]
        + column("Levels", "B", ..., "<70%", "≥70%", ">= 90%"),
        "",
    ),
    "named levels": (column("Levels", "A", ..., "1 - Beginner", "L2 (skilled)", "Level 3"), ""),
    "and": ([("Activities", "D2", "(none)"), ("Activities", "D5", "Sides and Primer; -")], ""),
    "a carriage return alone": ([("Workers", "E4", "_x000D_")], ""),
    "a phase": ([("Activities", [None, "Phase 2"])], "as a heading: 6 (Phase 2)"),
    "a shift": ([("Workers", ["Night shift"])], "as a heading"),
    "the header again": ([("Targets", ["Target", "weld", "Paint"])], "as a heading"),
    "plurals": ([("Activities", "B1", "Activities"), ("Activities", "D1", "Predecessor")], ""),
    "synonyms": ([("Workers", "A1", "Employee"), ("Sequence", "C1", "Qty.")], "Qty. for count"),
    "Chinese": ([("Sequence", "B1", "交货期"), ("Workers", "C1", "基本工资（元）")], "交货期"),
    "units": ([("Activities", "C1", "duration in hours"), ("Experience", "B1", "Weld [h]")], ""),
    "a strange remark": ([("Activities", "C1", "Duration (man-hours)")], "not understood"),
    "a column with no heading": ([("Sequence", "D2", 7)], "no heading, and so were not read: D"),
    "words for none": ([("Activities", "D2", "n/a"), ("Workers", "E4", "无")], ""),
    "a carriage return": ([("Activities", "D5", "Sides_x000D_\nPrimer")], ""),
    "a range": ([("Activities", "D5", "Sides - Primer")], "as 2 activities"),
    "links": ([("Activities", "D5", "SidesFS, Primer FS+0d")], ""),
    "IDs": (
        column("Activities", "G", "No.", 10, 20, 30, 40)
        + column("Activities", "D", ..., 0, 10, "10FS", "20-30"),
        "by the IDs",
    ),
    "levels": (
        column("Workers", "D", ..., 3, 1, 2) + column("Workers", "E", ..., 2, 2),
        "as levels",
    ),
    "bare percentages": (
        column("Workers", "D", ..., 95, 60, 80) + column("Workers", "E", ..., 80, 80),
        "as percentages",
    ),
    "a target in per cent": ([("Targets", "B2", "90%")], "90% as L3"),
    "thresholds in per cent": (column("Levels", "B", ..., ..., 70, 90), "as percentages"),
    "clock times": (column("Activities", "C", ..., "6:00", "4 h", "4h00", "3:00:00"), "unit h"),
    "money": (column("Levels", "C", ..., "€20", "25 EUR", "30,00 €"), ""),
    "days": (
        [
            ("Activities", "C1", "Duration (h)"),
            ("Sequence", "B2", "4 days"),
            ("Settings", ["Hours per day", 7.5]),
        ],
        "converted to h: days",
    ),
    "a day on the clock": (
        [
            ("Activities", "C1", "Duration (h)"),
            ("Sequence", "B2", "4 days"),
            ("Settings", ["Hours per day", "7:30"]),
        ],
        "converted to h: days",
    ),
}


@SAVERS
@pytest.mark.parametrize("habit", SAME)
def test_a_habit_gives_the_same_line_and_is_told(read, habit, save):
    changes, note = SAME[habit]
    instance, notes = read(yard(*changes), save)
    assert instance == read(yard())[0]
    assert note in notes if note else not notes


@SAVERS
@pytest.mark.parametrize("title", ["Workers", "Experience", "Targets", "Activities"])
def test_a_header_of_two_rows(read, title, save):
    sheets = yard()
    *ours, weld, paint = sheets[title][0]
    sheets[title][:1] = [
        ["Issued in May"],
        [*ours, "Skills", None],
        [*[None] * len(ours), weld, paint],
    ]
    assert read(sheets, save) == (
        read(yard())[0],
        f"Rows above the header of {title}, which were not read: 1.",
    )


@pytest.mark.parametrize(
    ("title", "cells"),
    [
        ("Activities", "D3:D4"),
        ("Activities", "C3:C4"),
        ("Activities", "E2:E3"),
        ("Activities", "A2:A5"),
        ("Activities", "E5:F5"),
        ("Workers", "E2:E3"),
    ],
)
def test_a_merged_value_holds_for_each_cell(read, title, cells):
    instance, notes = read(yard(), edit=lambda book: book[title.upper()].merge_cells(cells))
    assert instance == read(yard())[0] and f"held the value: {cells[:2]}" in notes


def test_what_is_hidden_is_read_and_what_is_struck_out_is_not(read, resaved):
    def edit(book):
        book["WORKERS"].row_dimensions[3].hidden = True
        book["ACTIVITIES"].column_dimensions["F"].hidden = True
        book["WORKERS"]["A5"].font = book["TARGETS"]["C3"].font = Font(strike=True)
        struck = TextBlock(InlineFont(strike=True), "Sides; ")
        book["ACTIVITIES"]["D4"] = CellRichText(struck, "Keel")
        book.create_sheet("Workers, nights").append(["worker"])
        book["WORKERS"].title = "Staff"

    leaver = ("Workers", ["Lou", 0.3, 0, 0.9]), ("Experience", ["Lou", 5]), ("Targets", "C3", 1)
    instance, notes = read(yard(*leaver), edit=edit, then=resaved)
    assert instance == read(yard())[0]
    for note in (
        "3 (Jon)",
        "same: F.",
        "struck out: 5 (Lou)",
        "out: C3",
        "out: D4",
        "Workers, nights",
    ):
        assert note in notes


def test_formats_give_numbers_their_meaning(read):
    def edit(book):
        book["WORKERS"]["B2"].number_format = "0%"
        book["LEVELS"]["C2"].number_format = "#,##0.00 [$€-407]"
        book["ACTIVITIES"]["C2"].number_format = "h:mm"  # which shows 1.25 days as 6:00

    changes = ("Workers", "B2", 0.8), ("Activities", "C2", 1.25), ("Sequence", "B2", 90)
    line, _ = read(yard(*changes, ("Activities", "C3", datetime.time(1, 20))), edit=edit)
    assert line.units == Units("h", 3, "€")
    assert [a.duration for a in line.projects[0].activities] == [90, 4, 12, 9]
    assert line.workers[0].learning_rate == pytest.approx(0.3219, abs=1e-4)


@SAVERS
def test_times_that_are_not_whole_keep_their_proportions(read, save):
    line, notes = read(yard(("Activities", "C2", 1.5), ("Sequence", "B2", "37,25")), save)
    assert [a.duration for a in line.projects[0].activities] == [6, 16, 16, 12]
    assert (line.projects[0].deadline, line.workers[0].experience["Weld"]) == (149, 360)
    assert line.units.span(149) == "37.25" and "steps of 1/4" in notes
    line, notes = read(yard(("Activities", "C2", math.pi)), save)
    assert line.projects[0].activities[0].duration == 315 and "rounded up" in notes
    with pytest.raises(InputError, match=r"is 8, below its critical path of 8\.5"):
        read(yard(("Activities", "C2", 1.5), ("Sequence", "B2", 8)), save)


@SAVERS
def test_numbers_that_may_mean_something_else_are_told(read, save):
    curves = column("Workers", "B", "Learning curve (%)", 90, "100%", None)
    changes = ("Experience", "B3", 0), ("Workers", "D3", 1), ("Workers", "D4", "L2")
    line, notes = read(yard(*curves, *changes, ("Activities", ["Barge", "Dry", 5])), save)
    assert [round(w.learning_rate, 3) for w in line.workers] == [0.152, 0, 0.322]
    assert line.workers[1].experience["Weld"] == 6 + 4 + 3
    for note in ("beginner's, 13, for: Jon", "100%, an expert", "80% for: Kit", "waiting: Dry"):
        assert note in notes


def test_a_real_record_with_a_summary_word_is_kept(read):
    survey = ["Barge", "Total station survey", 2, None, 1]
    line, notes = read(yard(("Activities", survey), ("Workers", ["Max", 0.1, 1, 0.5])))
    assert line.projects[0].activities[-1].name == survey[1] and line.workers[-1].name == "Max"
    assert "read as they stand: 5 (Max)" in notes


@SAVERS
def test_people_and_roles_that_agree_with_a_summary_by_chance_are_kept(read, save):
    people = ("Workers", ["Li Min", None, None, 0.6]), ("Workers", ["Max", None, None, None, 0.8])
    line, _ = read(yard(*people, ("Targets", ["Qualified welder", 2])), save)
    assert [w.name for w in line.workers[3:]] == ["Li Min", "Max"] and len(line.targets) == 3


@SAVERS
def test_a_total_above_its_rows(read, save):
    sheets = yard()
    sheets["Workers"].insert(1, ["Team average", 0.3, 4.67, 0.78, 0.8])
    assert read(sheets, save)[0] == read(yard())[0]


def test_every_subtotal_of_a_long_sheet_is_left_out(read):
    sheets = yard()
    for n in range(600):
        sheets["Activities"] += [
            [None, f"Phase {n}"],
            ["Barge", f"Cut {n}", 1, None, 1],
            ["Barge", f"Fit {n}", 2, None, 1],
            [None, f"Subtotal of phase {n}", 3, None, 2],
        ]
    assert len(read(sheets, save_csv)[0].projects[0].activities) == 4 + 2 * 600


def test_a_struck_out_type_or_heading_takes_its_cells_along(read):
    def edit(book):
        for title, cell in ("ACTIVITIES", "A6"), ("WORKERS", "F1"), ("SKILLS", "A4"):
            book[title][cell].font = Font(strike=True)
        book["WORKERS"]["A2"].comment = Comment("Leaves in May", "Bob")

    tug = ("Activities", ["Tug", "Hull", 5, None, 1]), ("Activities", [None, "Deck", 2, None, 1])
    glue = [("Skills", ["Glue"]), *column("Workers", "G", "Glue", 0.5)]
    glue += column("Targets", "D", "Glue", 1)
    line, notes = read(yard(*tug, *glue, *column("Workers", "F", "base wage", 1)), edit=edit)
    assert line == read(yard())[0]
    for note in ("struck out: 6 (Hull), 7 (Deck)", "struck out: F", "with comments"):
        assert note in notes


@SAVERS
def test_doubtful_types_and_counts_are_told(read, save):
    tug = ("Activities", ["Tug"]), ("Activities", [None, "Hull", 5, None, 1])
    _, notes = read(yard(*tug, ("Sequence", "C2", "-")), save)
    assert "belong to Barge: Tug" in notes and "1 and not 0: '-'" in notes


@SAVERS
def test_names_that_are_wrapped_in_their_cells(read, save):
    types = column("Activities", "A", ..., *["Big\nbarge"] * 4) + [("Sequence", "A2", "Big barge")]
    names = ("Activities", "B3", "Both\nsides"), ("Activities", "D5", "Both\nsides; Primer")
    project = read(yard(*types, *names), save)[0].projects[0]
    assert project.name == "Big barge"
    assert list(project.activities[3].predecessors) == ["Both sides", "Primer"]


@pytest.mark.parametrize("form", ["line.xlsx", "line"])
@pytest.mark.parametrize("first", ["h", "%", "€", "people", "Hot work:"])
def test_a_first_skill_that_is_named_like_a_unit(tmp_path, form, first):
    line = renamed(CLEAN, [first, "b", "c", "d", "e"])
    assert line.skills[0] == first
    write_instance(line, tmp_path / form)
    assert read_with_notes(tmp_path / form)[0] == line


@pytest.mark.parametrize("form", ["line.xlsx", "line"])
def test_what_we_wrote_is_read_as_it_was_written(tmp_path, form):
    line = renamed(CLEAN, ["none", "1-2", "2FS", "ID", "quantity"])
    skill = line.skills[0]
    twins = [Worker(name, {skill: 0.5}, {skill: 8}, 0.5) for name in ("Twin", "Average", "Total")]
    workers = [*twins, Worker("Idle", {}, {}, 0), *line.workers]
    line = replace(line, workers=workers, targets=[*line.targets, Target("Spare", {})])
    for units in (Units(), Units("tides", 3, "=shells")):
        write_instance(replace(line, units=units), tmp_path / form)
        instance, _ = read_with_notes(tmp_path / form)
        assert (instance, instance.units) == (line, units)


@pytest.mark.parametrize(
    ("cell", "names"),
    [
        ("Deck, fore; 1", ["Deck, fore", "1"]),
        ("2, Deck, fore, 1", ["2", "Deck, fore", "1"]),
        ("1-3, 5", ["1", "2", "3", "5"]),
        ("1FS 2FS", ["1", "2"]),
        ("2-3", ["2-3"]),
        ("1-3FS", ["1", "2", "3"]),
        ("#1, 02", ["1", "2"]),
        ("1 & 5", ["1", "5"]),
        ("A1-A3", ["A1", "A3", "A2"]),
    ],
)
def test_lists_of_predecessors(cell, names):
    assert (
        Predecessors(["1", "5", "2", "Deck, fore", "3", "2-3", "A1", "A3", "A2"]).split(cell)
        == names
    )


WAIT = ["Barge", "Wait", 2, "Keel"]
REMEDIES = {
    "add an activity of that duration that needs nobody": (
        [("Activities", "D3", "Keel FS+2d")],
        [("Activities", WAIT), ("Activities", "D3", "Wait")],
    ),
    "split that one in two": (
        [("Activities", "D4", "SidesSS")],
        [
            ("Activities", ["Barge", "Start sides", 1, "Keel", 1]),
            ("Activities", "D4", "Start sides"),
        ],
    ),
    "time allowed for each aircraft": (
        [("Sequence", "B2", "2027-03-01")],
        [("Sequence", "B2", 30)],
    ),
    "add 'hours per day' to Settings": (
        [("Activities", "C1", "Hours"), ("Activities", "C2", "1 day")],
        [("Settings", ["hours per day", 8])],
    ),
    "add the setting 'time unit', which": (
        [("Activities", "C2", "6 h"), ("Activities", "C3", "90 min")],
        [("Settings", ["time unit", "h"])],
    ),
    "add the setting 'time unit' to name theirs": (
        [("Experience", "B2", "90 h")],
        [("Settings", ["time unit", "hours"])],
    ),
    "cannot be converted; give this time in h": (
        [("Settings", ["time unit", "h"]), ("Experience", "B2", "2 years")],
        [("Experience", "B2", "3000 h")],
    ),
    "'Kit' a low efficiency in 'Paint', which in a sheet is L1": (
        [("Targets", "C3", 2), ("Targets", ["Third", None, 2])],
        [("Workers", "E4", "L1")],
    ),
    "Add a worker, or remove a target": (
        [("Targets", ["Third", 1]), ("Targets", ["Fourth", 1])],
        [("Workers", ["Lou", None, None, "L1"])],
    ),
    "a level with an L, from L1 to L3": ([("Workers", "D2", 3)], [("Workers", "D2", "L3")]),
    "L3 for 90% and more": ([("Targets", "B2", "100%")], [("Targets", "B2", "L3")]),
    "write L1 for the lowest, or L3": (
        column("Targets", "B", ..., 1, 0.7),
        [("Targets", "B2", "L3")],
    ),
    "or 'Total' if the row is a total": (
        [("Sequence", [None, None, 3])],
        [("Sequence", "A3", "Total")],
    ),
    "try 80%": (
        column("Workers", "B", "learning curve", 0.3, None, None),
        [("Workers", "B2", "80%")],
    ),
    "leave one of the two blank": (
        column("Workers", "F", "learning curve", "80%"),
        [("Workers", "B2", None)],
    ),
    "give it in €": (column("Levels", "C", ..., "€20", "$25"), [("Levels", "C3", "€25")]),
    "with a fourth decimal": (
        [("Workers", "C2", "1,234"), ("Workers", "C3", "2,5"), ("Workers", "C4", "2.5")],
        [("Workers", "C2", "1,2340")],
    ),
    "the nearest is 'Duraton'. Rename that": (
        [("Activities", "C1", "Duraton")],
        [("Activities", "C1", "duration")],
    ),
    "name the activities that must finish first": (
        [("Activities", [None, "Phase 1"]), ("Activities", "D5", "Phase 1")],
        [("Activities", "D5", "Sides")],
    ),
    "type the list again with semicolons": (
        [("Activities", "D5", "01/02/2027")],
        [("Activities", "D5", "Keel;Sides")],
    ),
    "in double quotes, with semicolons": (
        [("Activities", ["Barge", "Keel Sides", 1, None, 1]), ("Activities", "D5", "Keel Sides")],
        [("Activities", "D5", '"Keel"; "Sides"')],
    ),
}


@SAVERS
@pytest.mark.parametrize("advice", REMEDIES)
def test_each_remedy_works_when_it_is_followed(tmp_path, read, advice, save):
    fault, remedy = REMEDIES[advice]
    assert advice in error_of(save(tmp_path, yard(*fault)))
    assert read(yard(*fault, *remedy), save)[0].name == "Yard"


def test_a_number_typed_over_a_date_is_that_number(tmp_path, read):
    dated = yard(("Sequence", "B2", datetime.date(2027, 3, 1)))
    assert "(cell B2): this is a date" in error_of(save_xlsx(tmp_path, dated))

    def retype(book):
        book["SEQUENCE"]["B2"].value = 30  # and the cell keeps its format

    assert read(dated, edit=retype) == read(yard())
    assert "under dates: 46447" in read(yard(("Sequence", "B2", 46447)))[1]


@pytest.mark.parametrize("named", [None, "gbk"])
def test_a_file_of_gbk_that_passes_for_utf8_is_judged_with_its_folder(tmp_path, named):
    instance = renamed(CLEAN, ["小", "钻孔", "铆接", "布线", "甲"])
    folder = save_csv(tmp_path, rows_of(instance), "gbk")
    assert "小" not in (folder / "Sequence.csv").read_text("utf-8")
    (folder / "night shift.csv").write_text("worker")
    line, notes = read_with_notes(folder, named)
    assert line == instance and "Files that were not read: night shift.csv." in notes


def test_a_named_encoding_wins_over_a_guess(tmp_path):
    instance = renamed(CLEAN, ["Łódź", "Żuraw", "a", "b", "c"])
    assert read_with_notes(save_csv(tmp_path, rows_of(instance), "cp1250"), "cp1250") == (
        instance,
        [],
    )


def test_the_outside_samples(benchmarks):
    folder = benchmarks.parent / "sheets"
    if not folder.is_dir():
        missing("the sample spreadsheets are not beside the benchmark data")
    for case in csv.DictReader((folder / "expected.csv").read_text("utf-8").splitlines()):
        try:
            instance, said = read_with_notes(folder / case["file"])
        except InputError as error:
            instance, said = None, [problem.message for problem in error.problems]
        if case["outcome"] == "same":
            assert instance == read_with_notes(folder / case["detail"])[0], case
        else:
            assert case["detail"] in " ".join(said), case
            assert case["outcome"] == "told" or bool(instance) == (case["outcome"] == "read"), case
