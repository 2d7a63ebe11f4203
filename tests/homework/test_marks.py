"""``skillevo mark``: the exports that it reads, what it reports, and the files that it writes."""

import csv
import datetime
import shutil
import zipfile
from pathlib import Path

import openpyxl
import pandas as pd
import pytest

from skillevo.cli.main import main
from skillevo.teaching import Worksheet
from skillevo.teaching.worksheet.exercises import code_for, exercises_of

FOLDER = Path("build/worksheets")
NUMBERS = list("1234567")
CLASS = "Name,ID,E-mail\nAnn Lee,001,ann@example.org\nBo Wu,002,bo@example.org\n李明,003,\n"


@pytest.fixture(scope="module")
def handed_out(tmp_path_factory):
    with pytest.MonkeyPatch.context() as patch:
        patch.chdir(folder := tmp_path_factory.mktemp("class"))
        Path("class.csv").write_text(CLASS, "utf-8")
        FOLDER.mkdir(parents=True)
        (FOLDER / "seed.txt").write_text("7000000000001\n", "utf-8")
        assert main(["worksheets", "class.csv"]) == 0
    return folder


@pytest.fixture
def right(handed_out, tmp_path, monkeypatch):
    """In a folder with the sheets, each student's code and right answers."""
    shutil.copytree(handed_out, tmp_path, dirs_exist_ok=True)
    monkeypatch.chdir(tmp_path)
    return table("answers/index")[["code", *NUMBERS]].to_numpy().tolist()


def table(name):
    return pd.read_csv(FOLDER / f"{name}.csv", dtype=str, keep_default_na=False)


def save(rows, name="form.csv", **dialect):
    if name.endswith(".xlsx"):
        book = openpyxl.Workbook()
        for row in rows:
            book.active.append(row)
        book.save(name)
    else:
        with open(name, "w", encoding="utf-8", newline="") as file:
            csv.writer(file, **dialect).writerows(rows)
    return name


def scores(rows, *options, **how):
    assert main(["mark", save(rows, **how), *options]) == 0
    return table("marks").score.tolist()


def problems():
    return table("problems")[["row", "problem"]].to_numpy().tolist()


def test_the_marks_the_feedback_and_the_summary(right, capsys):
    sheet = Worksheet.from_code(right[0][0], 7000000000001)
    ann = [*right[0], str(sheet.answer(8))]
    bo = [*right[1][:6], "<mark>1", "", "0.5"]
    assert scores([["code", *NUMBERS, "8"], bo, ann]) == ["8", "5", ""]
    said = capsys.readouterr().out
    assert said.startswith("Read 2 submissions, in rows 2 to 3, for a class of 3.\n")
    assert "Missing: 李明 (003), in row 4 of marks.csv" in said

    marks = table("marks")
    assert marks.ID.tolist() == ["001", "002", "003"] and set(marks["out of"]) == {"8"}
    assert marks.status.tolist() == ["marked", "marked, see note", "missing"]
    assert table("canvas").to_numpy().tolist() == [
        ["Points Possible", "", "", "", "", "8"],
        ["Ann Lee", "", "001", "ann@example.org", "", "8"],
        ["Bo Wu", "", "002", "bo@example.org", "", "5"],
    ]
    pages = [path.read_text("utf-8") for path in sorted(FOLDER.glob("feedback/*"))]
    assert "5 out of 8" in pages[1] and "&lt;mark&gt;1" in pages[1] and "paid once" in pages[1]
    assert "No answers were marked" in pages[2]
    summary = (FOLDER / "summary.html").read_text("utf-8")
    assert "<td>7: learning</td>      <td>1</td>      <td>0</td>      <td>0</td>" in summary
    for secret in ("7000000000001", ann[0], "Ann"):
        assert secret not in pages[1] + summary


def google(rows, tasks):
    asked = ["Sheet code", *(f"{n}. {task}" for n, task in zip(NUMBERS, tasks, strict=True))]
    header = [text + mark for text in asked for mark in ("", " [Score]", " [Feedback]")]
    return [["Timestamp", "Username", "Total score", "Postal code", *header]] + [
        [
            "2026/03/01 9:00:00 AM",
            "",
            "0 / 0",
            "12345",
            *(c for a in row for c in (a, "-- / 0", "")),
        ]
        for row in rows
    ]


def microsoft(rows, tasks):
    asked = ["Code", *(f"Exercise {n}: {task}" for n, task in zip(NUMBERS, tasks, strict=True))]
    header = [mark + text for text in asked for mark in ("", "Points - ", "Feedback - ")]
    # Its ID counts the responses, and so is here another student's ID.
    return [["ID", "Start time", "Completion time", "Email", "Name", *header]] + [
        [n, "3/1/26 9:00", "3/1/26 9:10", "anonymous", "", *(c for a in row for c in (a, 0, ""))]
        for n, row in enumerate(reversed(rows), 1)
    ]


def moodle(rows, tasks):
    header = [
        f"{word} {n}" for n in range(1, 9) for word in ("Question", "Response", "Right answer")
    ]
    names = [["Lee", "Ann"], ["Wu", "Bo"], ["李", "明"]]
    return [["Last name", "First name", "Grade/8.00", *header]] + [
        [*name, "-", *(c for q, a in zip(["Code?", *tasks], row, strict=True) for c in (q, a, "x"))]
        for name, row in zip(names, rows, strict=True)
    ]


def canvas(rows, tasks):
    asked = ["Your code", *(f"{n}. {task}" for n, task in zip(NUMBERS, tasks, strict=True))]
    header = [text for n, question in enumerate(asked) for text in (f"9041{n}: {question}", "1.0")]
    return [["name", "id", "sis_id", "attempt", *header, "score"]] + [
        ["", 7000 + n, f"00{n}", 1, *(c for a in row for c in (a, "0.0")), "0.0"]
        for n, row in enumerate(rows, 1)
    ]


def by_hand(rows, tasks):
    header = ["Q1", "q 2", "#3", "4)", "第5题", "Ex. 6", 7, "Q1 (points)", "Partner", "10", ""]
    return [["Homework 1"], [], header] + [
        [*row[1:], 1, "Bo Wu", 1, row[0].lower()] for row in rows
    ]


def numbered_throughout(rows, tasks):
    header = ["1. Your name", "2. Code", *(f"{n}. {task}" for n, task in enumerate(tasks, 3))]
    return [header] + [["", f"Graded sheet {row[0]}.", *row[1:]] for row in rows]


@pytest.mark.parametrize(
    "export", [google, microsoft, moodle, canvas, by_hand, numbered_throughout]
)
@pytest.mark.parametrize("how", [{}, {"delimiter": ";"}, {"name": "form.xlsx"}], ids=str)
def test_the_exports_of_forms(right, export, how):
    tasks = [exercise.task for exercise in exercises_of(Worksheet.for_student("a"))]
    assert scores(export(right, tasks), **how) == ["7"] * 3 and problems() == []
    assert set(table("marks")["out of"]) == {"7"}


def test_the_last_of_repeated_submissions_counts(right):
    worse = [*right[0][:-1], "0.1"]
    assert scores([["code", *NUMBERS], right[0], right[1], right[2], worse]) == ["6", "7", "7"]
    assert problems() == [["2", "a repeated submission"]]
    assert "row 5, which counts and earns 6. This row would earn 7" in table("marks").note[0]


def test_a_row_without_a_code_of_the_class_is_not_marked(right):
    code, *answers = right[0]
    mistyped = code[:-1] + "AB"[code[-1] == "A"]
    rows = [[text, *answers] for text in (mistyped, "", code_for("a", 1, False), "=1+1")]
    assert scores([["code", *NUMBERS], *rows, right[1], right[2]]) == ["", "7", "7"]
    kinds = ["a mistyped code", "no code", "a practice code", "a mistyped code"]
    assert problems() == [[str(row), kind] for row, kind in enumerate(kinds, 2)]
    assert f"The nearest code is {code}, of Ann Lee (001)" in table("marks").note[0]


@pytest.mark.parametrize(
    ("heading", "bo"),
    [("Name", "WU, Bo"), ("Student ID", 2), ("Email Address", "Bo@example.org")],
)
def test_somebody_elses_code_is_marked_for_neither(right, heading, bo):
    rows = [[heading, "code", *NUMBERS], [bo, right[0][0], *right[1][1:]], ["", *right[2]]]
    assert scores(rows) == ["", "", "7"]
    assert problems() == [["2", "somebody else's code"], ["", "a missing student"]]
    assert table("marks").status.tolist() == ["missing", "not marked, see note", "marked"]
    assert "would earn 7 on the first one's sheet" in table("problems").details[0]


def test_without_names_the_answers_tell_that_a_code_is_somebody_elses(right):
    with_anns_code = [right[0][0], *right[1][1:]]
    assert scores([["code", *NUMBERS], right[0], right[2], with_anns_code]) == ["7", "", "7"]
    assert problems() == [["4", "somebody else's code or answers"], ["", "a missing student"]]
    assert int(scores([["code", *NUMBERS], with_anns_code, right[1], right[2]])[0]) < 3
    assert problems() == [["2", "somebody else's code or answers"]]


def test_a_stranger_does_not_displace_the_owner_of_a_code(right):
    rows = [["Ann M. Lee", *right[0]], ["Cy", right[0][0], *"0000000"]]
    rows += [["Di", *right[1]], ["Ed", *right[1]], ["Ming Li", *right[2]]]
    assert scores([["name", "code", *NUMBERS], *rows]) == ["7", "", "7"]
    expected = [[row, "somebody else's code"] for row in "345"]
    assert problems() == [*expected, ["6", "a sender who is not on the list"]]


def test_an_answer_in_a_notation_that_we_do_not_know_is_reported(right):
    order, times = (right[0][number].split(", ") for number in (1, 5))
    right[0][5] = ", ".join(f"{time} ({name})" for name, time in zip(order, times, strict=True))
    assert scores([["code", *NUMBERS], *right]) == ["6", "7", "7"]
    assert problems() == [["2", "an answer that could not be read"]]


def test_a_student_who_has_left_the_list_is_named(right):
    Path("class.csv").write_text(CLASS.replace("Bo Wu,002,bo@example.org\n", ""), "utf-8")
    assert scores([["code", *NUMBERS], *right]) == ["7"] * 3
    assert main(["worksheets", "class.csv"]) == 0
    assert scores([["code", *NUMBERS], *right]) == ["7"] * 2
    assert problems() == [["3", "a student who has left the list"]]
    assert len(list(FOLDER.glob("feedback/*"))) == 2


def test_what_a_spreadsheet_made_of_an_answer_is_restored_or_reported(right):
    ann, bo, ming = right
    ann[1], ann[7] = int(ann[1].replace(", ", "")), round(1000 * float(ann[7]))
    bo[5], bo[6], bo[7] = datetime.date(2016, 8, 12), int(bo[6]), float(bo[7])
    ming[5], ming[6], ming[7] = "8/12/2016", " #DIV/0!", "0.6 or 0.7"
    assert scores([["code", *NUMBERS], *right], name="form.xlsx") == ["7", "6", "4"]
    restored = [["2", "an answer that lost its commas"]] * 2
    spoilt = [[row, "a spoilt answer"] for row in "344"]
    assert problems() == [*restored, *spoilt, ["4", "an answer that could not be read"]]


@pytest.mark.parametrize(
    ("text", "cause"),
    [
        ("", "is empty"),
        ("code,1,2\n", "has no submissions"),
        ("{code},1,2\n", "has no header"),
        ("Postal code,1\n12345,1\n", "no column holds a code"),
        ("code,Order\n{code},1\n", "no column is headed by an exercise's number"),
        ("code,1. Order,Q1\n{code},1,2\n", "columns B ('1. Order') and C ('Q1') could both"),
        ("code,1\n{code},2, 1, 3, 4\n", "row 2: has more cells than the header"),
    ],
)
def test_a_file_that_cannot_be_read_leaves_the_earlier_marks(right, capsys, text, cause):
    scores([["code", *NUMBERS], *right])
    Path("form.csv").write_text(text.format(code=right[0][0]), "utf-8")
    assert main(["mark", "form.csv"]) == 1
    assert cause in capsys.readouterr().err and table("marks").score.tolist() == ["7"] * 3


def test_marking_needs_the_seed_and_a_sound_index(right, capsys):
    def refusal(*options):
        assert main(["mark", "form.csv", *options]) == 1
        return capsys.readouterr().err

    (FOLDER / "seed.txt").unlink()
    assert scores([["code", *NUMBERS], *right], "--seed", "7000000000001") == ["7"] * 3
    assert "seed.txt: is missing" in refusal() and not (FOLDER / "seed.txt").exists()
    assert "have another seed" in refusal("--seed", "8")
    index = FOLDER / "answers/index.csv"
    index.write_text(index.read_text("utf-8").replace(right[1][0], "G-1"), "utf-8")
    assert "the code of 'Bo Wu' is mistyped" in refusal("--seed", "7000000000001")
    index.unlink()
    assert "index.csv: is missing" in refusal()


@pytest.mark.parametrize("version", ["v1", "v2", "v3"])
def test_stored_sheets_are_marked(root, tmp_path, monkeypatch, version):
    monkeypatch.chdir(tmp_path)
    shutil.copytree(root / f"tests/samples/worksheets-{version}", FOLDER)
    # The index has a column of codes and one for each exercise, and so is a perfect class's form.
    assert main(["mark", str(FOLDER / "answers/index.csv")]) == 0
    assert set(table("marks").score) == {"7"} and problems() == []
    assert table("marks").ID[0] == "00101"
    assert {path.name for path in FOLDER.glob("feedback/*")} == set(table("answers/index").file)


def test_only_a_formula_gets_an_apostrophe(tmp_path, monkeypatch):
    monkeypatch.chdir(tmp_path)
    Path("class.csv").write_text("Name,ID\nAnn Lee,00101\n=Bo Wu,00102\n", "utf-8")
    assert main(["worksheets", "class.csv"]) == 0
    assert main(["mark", str(FOLDER / "answers/index.csv")]) == 0
    for name in ("answers/index", "marks", "canvas"):
        assert [cell for cell in table(name).to_numpy().flat if "'" in cell] == ["'=Bo Wu"]


def attempts(right, heading, *cells):
    """Ann's rows, of which the first is right and the others lack an answer."""
    ann = [[cells[0], *right[0]], *([cell, *right[0][:-1], ""] for cell in cells[1:])]
    return [[heading, "code", *NUMBERS], *ann]


@pytest.mark.parametrize(
    ("heading", "cells", "basis"),
    [
        ("attempt", [10, 9, 1], "numbers"),
        ("submitted", ["2026-10-09 18:20:11 UTC", "2026-09-10 19:00:00 UTC"], "times"),
        ("Timestamp", ["1/11/2026 9:00:00", "13/10/2026 9:00:00"], "times"),
        ("Timestamp", ["11/1/2026 9:00:00", "10/13/2026 9:00:00"], "times"),
        ("Timestamp", ["2026/10/09 1:00:00 PM GMT+1", "2026/10/09 11:00:00 AM GMT+1"], "times"),
        ("Timestamp", ["2026/10/25 2:10:00 AM GMT+1", "2026/10/25 2:50:00 AM GMT+2"], "times"),
        ("Completed", ["5 October 2026  1:50 PM", "30 September 2026  9:50 AM"], "times"),
        ("Időbélyeg", ["01.11.2026 09:00", "02.10.2026 09:00"], "times"),
        ("提交时间", ["2026/10/9 下午1:00:00", "2026/10/9 上午11:00:00"], "times"),
    ],
)
def test_the_latest_attempt_counts_wherever_it_stands(right, heading, cells, basis):
    assert scores(attempts(right, heading, *cells))[0] == "7"
    assert f"told by their {basis}" in table("marks").note[0]
    assert f"going by their {basis}" in table("marks").feedback[0]
    assert "We marked your attempt" in (FOLDER / "feedback/01-Ann-Lee.html").read_text("utf-8")


def test_a_workbooks_own_times_order_the_attempts(right):
    times = [datetime.datetime(2026, 10, 9, hour) for hour in (11, 9)]
    assert scores(attempts(right, "Completion time", *times), name="form.xlsx")[0] == "7"


def test_other_rows_settle_whether_the_day_comes_first_and_a_doubt_is_told(right):
    rows = attempts(right, "Timestamp", "2/11/2026 9:00", "3/10/2026 9:00")
    assert scores(rows)[0] == "6" and ["3", "unclear dates"] in problems()
    assert scores([*rows, ["13/10/2026 9:00", *right[1]]])[0] == "7"
    assert scores([*rows, ["10/13/2026 9:00", *right[1]]])[0] == "6"
    assert "unclear dates" not in str(problems())
    assert scores(attempts(right, "Timestamp", "2/10/2026 9:30", "2/10/2026 9:00"))[0] == "7"
    assert "unclear dates" not in str(problems())


@pytest.mark.parametrize(
    ("heading", "done", "not_done"),
    [("State", "Finished", state) for state in ("In progress", "Never submitted", "Overdue")]
    + [("Completed", "5 October 2026 9:50 AM", "-")],
)
def test_an_unfinished_attempt_never_counts(right, heading, done, not_done):
    rows = [*attempts(right, heading, done, not_done), [not_done, *right[1]]]
    assert scores(rows) == ["7", "", ""]
    assert problems()[:2] == [[row, "an unfinished attempt"] for row in "34"]
    assert "not finished does not count" in table("marks").feedback[0]


def test_canvas_keys_are_taken_neither_for_students_nor_for_exercises(right):
    rows = canvas(right, ["a"] * 7)
    rows[0] = [text.removeprefix("9041") for text in rows[0]]  # Its questions' IDs are 0 to 7.
    for row, key in zip(rows[1:], (2, 3, 1), strict=True):
        row[1:3] = key, ""
    assert scores(rows) == ["7"] * 3 and problems() == []


def test_a_zip_with_one_export_is_read_and_one_with_two_is_refused(right, capsys):
    save([["code", *NUMBERS], *right])
    with zipfile.ZipFile("form.zip", "w") as archive:
        archive.write("form.csv")
        archive.writestr("__MACOSX/._form.csv", "")
    assert main(["mark", "form.zip"]) == 0 and table("marks").score.tolist() == ["7"] * 3
    with zipfile.ZipFile("form.zip", "a") as archive:
        archive.write("form.csv", "other.csv")
    assert main(["mark", "form.zip"]) == 1 and "holds 2 tables" in capsys.readouterr().err


def test_answers_in_html_or_with_working_or_remarks_are_read(right):
    ann, bo, ming = right
    ann[:] = [f'<p dir="ltr"><span>{cell.replace(" ", "&nbsp;")}</span><br></p>' for cell in ann]
    bo[2:5] = [cell.replace(", ", "") for cell in bo[2:5]]
    bo[6:] = f"{bo[6]} (4 workers, at 20 + 25)", f"0.6 x (27 / 20)^0.7 ≈ {bo[7]}"
    ming[1] += " I think"
    ming[6:] = f"{ming[6]} because W2 = 45", f"{ming[7]}, rounded to 3 decimals"
    assert scores([["code", *NUMBERS], *right]) == ["7"] * 3 and problems() == []


def test_an_answer_that_cannot_be_read_is_never_called_wrong(right):
    row = [
        right[0][0],
        "first two, then one",
        "?",
        "see paper",
        "#REF!",
        "8/12/2016",
        "1 or 2",
        "e",
    ]
    assert scores([["code", *NUMBERS, "8"], [*row, "0.5"]])[0] == "0"
    page = (FOLDER / "feedback/01-Ann-Lee.html").read_text("utf-8")
    assert "wrong" not in page + table("marks").feedback[0] and page.count("could not read") == 8


def test_moodle_gets_no_row_without_its_identifier(tmp_path, monkeypatch, capsys):
    monkeypatch.chdir(tmp_path)
    Path("class.csv").write_text("Name,ID\nAnn Lee,00101\nBo Wu,\n", "utf-8")
    assert main(["worksheets", "class.csv"]) == 0
    assert main(["mark", str(FOLDER / "answers/index.csv")]) == 0
    assert table("moodle")[["ID number", "score"]].to_numpy().tolist() == [["00101", "7"]]
    assert "by hand in Moodle, since they have no ID number: Bo Wu." in capsys.readouterr().out


def test_an_export_that_empties_most_scores_gets_a_warning(right, capsys):
    scores([["code", *NUMBERS], *right])
    assert "WARNING" not in capsys.readouterr().out
    scores([["code", *NUMBERS], right[0]])
    assert "WARNING: This export empties 2 of the 3 scores" in capsys.readouterr().out


def test_the_sample_exports_earn_full_marks(samples_in, tmp_path, monkeypatch):
    monkeypatch.chdir(tmp_path)
    samples = {path.name: str(path) for path in samples_in("answers") if path.suffix != ".md"}
    assert main(["worksheets", samples.pop("class.csv"), "--seed=7"]) == 0 and len(samples) >= 5
    for name, path in samples.items():
        assert main(["mark", path, "--seed=7"]) == 0
        assert table("marks").score.tolist() == [*"777", "" if "moodle" in name else "7"], name
