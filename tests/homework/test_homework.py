"""Worksheets: their checker, their codes, and the command that writes them for a class."""

import re
from pathlib import Path

import numpy as np
import pandas as pd
import pytest
from hypothesis import given
from hypothesis import strategies as st

from skillevo import InputError, example_chromosome
from skillevo.cli.main import main
from skillevo.teaching import Worksheet
from skillevo.teaching.worksheet.exercises import code_for


@pytest.fixture(scope="module")
def sheet(example):
    return Worksheet(example, example_chromosome())


@pytest.mark.parametrize(
    ("exercise", "answer"),
    [
        (1, "2, 1, 3"),
        (2, [2, 3, 2, 1, 1, 3]),
        (3, "w2 w1 w3 w1 w3 w2 w3 w4"),
        (4, [2, 3, 1, 2, 3, 2, 3, 4]),
        (5, [7, 13, 16]),
        (6, 195),
        (7, 0.617),  # 0.5 x (27 / 20) ^ 0.7
    ],
)
def test_answers_worked_on_paper_are_accepted(sheet, exercise, answer):
    assert sheet.check(exercise, answer)


def test_the_checker_finds_the_misprint_in_table_8(sheet):
    feedback = sheet.check(4, [2, 3, 1, 2, 1, 2, 3, 1])
    assert not feedback
    assert feedback.message.startswith("Step 5 is wrong. Who does S1 in activity 1?")
    assert "Of the candidates, only W3 is below target" in feedback.message


def test_the_working_of_a_time_reaches_the_finish(sheet):
    assert sheet.check(5, "7, 12, 16").message.endswith("so it finishes at 7 + 6 = 13.")


def test_short_long_and_senseless_answers(sheet):
    assert "2 to go" in sheet.check(1, [2]).message
    assert "Too many" in sheet.check(1, [2, 1, 3, 1]).message
    assert not sheet.check(6, None) and not sheet.check(8, "keys") and not sheet.check(8, [[1]])


def test_a_wrong_worker_is_told_who_is_already_in_the_crew(sheet):
    assert "Already in this crew: W2, W1. ceil" in sheet.check(3, "W2, W1, W1").message
    assert "Already" not in sheet.check(3, "W2, W1, W3, W2").message


@pytest.mark.parametrize("share", [0.001, 0.5, 1])
def test_following_the_hints_solves_the_inverse_exercise(sheet, share):
    keys = np.full((4, 6), 0.5)
    for _ in range(20):
        if feedback := sheet.check(8, keys):
            break
        hint = re.search(
            r"row “(.*?)”, column (\d).*above ([\d.]+) and up to ([\d.]+)", feedback.message
        )
        key = (1 - share) * float(hint[3]) + share * float(hint[4])
        keys[["activity", "skill", "slot 1", "slot 2"].index(hint[1]), int(hint[2]) - 1] = key
    assert feedback and keys.tolist() != sheet.answer(8)


def test_each_student_gets_their_own_worksheet_and_a_key_that_passes():
    sheets = [Worksheet.for_student(name) for name in ("a", "b", "李", "a")]
    assert sheets[0].html() == sheets[3].html() != Worksheet.for_student("a", seed=2).html()
    assert sheets[0].chromosome != sheets[1].chromosome
    assert all(s.check(n, s.answer(n)) for s in sheets for n in range(1, 9))
    assert "ceil(0" in sheets[0].html(answers=True) and "ceil(0" not in sheets[0].html()


TYPED = [
    "2，1，3",
    "2;1;3",
    "[2,1,3]",
    "2, 1, 3.",
    "(2 1 3)",
    "2、1、3。",
    "２ １ ３",
    "2 -> 1 -> 3",
]


@pytest.mark.parametrize(
    ("exercise", "answer"),
    [
        *((1, answer) for answer in [*TYPED, "2-1-3", "2, 1 and 3", np.array([2.0, 1, 3])]),
        (3, "['W2', 'W1', 'W3', 'W1', 'W3', 'W2', 'W3', 'W4']"),
        (5, "7,13,16"),
        (5, "7；13；16."),
        *((6, answer) for answer in ["195.", "195,0", "cost = 195", [195]]),
        *((7, answer) for answer in ["0,617", "0.617.", ".617", "61.7%", "０．６１７", 0.61688]),
    ],
)
def test_a_right_answer_is_right_however_it_is_typed(sheet, exercise, answer):
    assert sheet.check(exercise, answer)


@pytest.mark.parametrize(
    ("exercise", "answer"),
    [(1, "213"), (1, "2.1, 3"), (1, "2，3，1"), (5, "7, 13, 160"), (6, "1,95"), (6, "-195")]
    + [(7, "0,62"), (7, "617"), (7, "0.617 0.7"), (7, "nan"), (3, "S2 S1 S3 S1 S3 S2 S3 S4")],
)
def test_a_wrong_answer_stays_wrong(sheet, exercise, answer):
    assert not sheet.check(exercise, answer)


def test_keys_may_be_typed_as_text_and_bad_ones_are_explained(sheet):
    keys = sheet.answer(8)
    commas = "\n".join("; ".join(str(key).replace(".", ",") for key in row) for row in keys)
    assert all(sheet.check(8, form) for form in (str(keys), commas, np.array(keys), sum(keys, [])))
    assert "The row “skill” has 5" in sheet.check(8, [keys[0], keys[1][1:], *keys[2:]]).message
    assert "row “activity”, column 1 is 7" in sheet.check(8, [[7, *keys[0][1:]], *keys[1:]]).message


ANYTHING = st.recursive(st.none() | st.floats() | st.integers() | st.text(), st.lists)


@given(st.integers(1, 8), ANYTHING)
def test_any_answer_gets_feedback_and_never_an_error(sheet, exercise, answer):
    assert sheet.check(exercise, answer).message


def test_a_practice_code_opens_its_sheet_whatever_the_seed():
    sheet = Worksheet.for_student("Ann Lee", seed=7)
    assert sheet.code in sheet.html()
    opened = Worksheet.from_code(sheet.code.lower().replace("-", " "))
    assert all(opened.check(n, sheet.answer(n)) for n in range(1, 9))
    assert Worksheet.for_student(" ann  LEE ", seed=7).code == sheet.code
    with pytest.raises(InputError, match="mistyped"):
        Worksheet.from_code(sheet.code[:3] + "AB"[sheet.code[3] == "A"] + sheet.code[4:])


def test_a_graded_code_opens_only_with_the_seed():
    sheet = Worksheet.for_student("Ann Lee", seed=7, graded=True)
    assert Worksheet.from_code(sheet.code, 7).chromosome == sheet.chromosome
    for code, seed in ((sheet.code, None), (sheet.code, 1), ("P" + sheet.code[1:], None)):
        with pytest.raises(InputError, match="seed|mistyped"):
            Worksheet.from_code(code, seed)


def test_a_printed_code_keeps_its_sheet():
    sheet = Worksheet.from_code("G-1TD9-MNF9-WGKK-BPPB", seed=5)
    assert [sheet.answer(n) for n in (5, 6, 7)] == [[8, 12, 16, 24], [120], [0.664]]


def written(folder, text, *options):
    Path("class.csv").write_text(text, "utf-8")
    assert main(["worksheets", "class.csv", *options]) == 0
    return pd.read_csv(f"build/{folder}/answers/index.csv", dtype=str)


def test_graded_sheets_are_secret_stable_and_never_stale(tmp_path, monkeypatch):
    monkeypatch.chdir(tmp_path)
    first = written("worksheets", "Name,ID\nAnn Lee,1\nAnn Lee,2\nBo,3\n")
    folder = Path("build/worksheets")
    seed = int((folder / "seed.txt").read_text("utf-8"))
    sheets = [Worksheet.from_code(code, seed) for code in first.code]
    guesses = [Worksheet.for_student(name) for name in ("Ann Lee", "1")]
    assert len({str(sheet.answer(8)) for sheet in sheets + guesses}) == 5
    assert all(sheets[0].check(n, first[str(n)][0]) for n in range(1, 8))
    page = (folder / "questions" / first.file[0]).read_text("utf-8")
    assert first.code[0] in page and str(seed) not in page and "ceil(0" not in page

    (folder / "questions/notes.html").write_text("mine")
    assert written("worksheets", "Name,ID\nBO ,3\n").code[0] == first.code[2]
    assert {path.name for path in folder.glob("questions/*")} == {"03-Bo.html", "notes.html"}


@pytest.mark.parametrize("folder", ["worksheets", "practice"])
def test_the_class_prints_on_one_leaf_each(tmp_path, monkeypatch, browser, folder):
    monkeypatch.chdir(tmp_path)
    names = ["Ann Lee", "李明", "Bo " + "Longname " * 12]
    options = ["--practice"] if folder == "practice" else []
    index = written(folder, "\n".join(["Name", *names]), "--seed", "7000000000001", *options)
    page = browser.new_page()
    page.goto(Path("build", folder, "print.html").resolve().as_uri())
    for paper in ("A4", "Letter"):
        assert len(re.findall(rb"/Type /Page\b", page.pdf(format=paper))) == 2 * len(names)
    for section, row in zip(page.locator("section").all(), index.to_dict("records"), strict=True):
        text = section.text_content()
        assert row["code"] in text and "7000000000001" not in text and "roulette" in text
        assert (row["4"] in text) == (folder == "practice")
        assert section.locator(".ws-box").count() == 7
    page.close()


def test_practice_sheets_stand_apart_and_carry_their_seed(tmp_path, monkeypatch):
    monkeypatch.chdir(tmp_path)
    index = written("practice", "../one\n\n李\n", "--practice", "--seed", "7")
    assert index.file.tolist() == ["01-one.html", "02-李.html"]
    assert Worksheet.from_code(index.code[1]).check(4, index["4"][1])
    assert not Path("build/worksheets").exists()


def test_the_class_is_summed_up_before_anything_is_written(tmp_path, monkeypatch, capsys):
    monkeypatch.chdir(tmp_path)
    Path("class.csv").write_text("Name,ID,Quiz\nAnn Lee,1,8\nBo,2,8\nCy,3,8\n", "utf-8")
    assert main(["worksheets", "class.csv", "--seed", "-1"]) == 1
    first, *notes = capsys.readouterr().out.splitlines()
    assert first == "Read 3 students. The first is Ann Lee (1), and the last is Cy (3)."
    assert "Columns that were not read: 'Quiz'." in notes and not Path("build").exists()


@pytest.mark.parametrize(
    "code", ["#00101", "00101", "101", "101.0", "'00101", '="00101"', "１０１"]
)
def test_decoration_does_not_change_a_sheet(tmp_path, monkeypatch, code):
    monkeypatch.chdir(tmp_path)
    index = written("worksheets", f"Name,ID\nAnn Lee,{code}\n", "--seed", "7")
    assert index.code[0] == code_for("101", 7, graded=True)


def test_two_students_whose_ids_differ_only_in_zeros_get_two_sheets(tmp_path, monkeypatch):
    monkeypatch.chdir(tmp_path)
    alone = written("worksheets", "Name,ID\nAnn Lee,00101\n")
    both = written("worksheets", "Name,ID\nBo Wu,101\nAnn Lee,00101\n")
    assert both.code[1] == alone.code[0] != both.code[0]
    assert written("practice", "Name,ID\nBo Wu,101\nAnn Lee,00101\n", "--practice").code.is_unique


@pytest.mark.parametrize("folder", ["worksheets", "practice"])
def test_a_rerun_keeps_the_codes_of_an_index_of_version_1(tmp_path, monkeypatch, folder):
    monkeypatch.chdir(tmp_path)
    graded = folder == "worksheets"
    options = ["--seed", "7"] if graded else ["--seed", "7", "--practice"]
    people = [
        ("Ann Lee", "#00101", "", "#00101"),
        ("Bo Wu", "bwu", "", "bwu"),
        ("Cy", "", "cy@example.org", "cy@example.org"),
        ("Elm, Di", "", "", "Elm, Di"),
        ("efir", "efir", "", "efir"),
        ("6. Gil Ash (00107)", "", "", "6. Gil Ash (00107)"),
        ("Hal", "", "", "Hal"),
        ("Hal", "", "", "Hal (2)"),
    ]
    codes = [code_for(key, 7, graded) for *_, key in people]
    rows = [[*who, code] for (*who, _), code in zip(people, codes, strict=True)]
    Path("build", folder, "answers").mkdir(parents=True)
    earlier = pd.DataFrame(rows, columns=["name", "ID", "e-mail", "code"])
    earlier.to_csv(f"build/{folder}/answers/index.csv", index=False, sep=";")
    text = (
        "Name,Student ID,Login,E-mail\nAnn Lee,101,,\nBo Wu,102,,\nCy Oak,103,,cy@example.org\n"
        "Di Elm,104,,\nEve Fir,105,efir,\nGil Ash,107,,\nHal,,,\nHal,,,\n"
    )
    assert written(folder, text, *options).code.tolist() == codes
    # The codes outlast a run for another section, but not a change of seed.
    assert written(folder, "Name,ID\nFlo Ash,106\n", *options).code[0] not in codes
    assert written(folder, text, *options).code.tolist() == codes
    options[1] = "8"
    assert written(folder, text, *options).code[0] == code_for("101", 8, graded)


def test_a_namesake_in_another_section_gets_another_sheet(tmp_path, monkeypatch):
    monkeypatch.chdir(tmp_path)
    first = written("worksheets", "Name,ID\nAnn Lee,101\n")
    assert written("worksheets", "Name,ID\nAnn Lee,202\n").code[0] != first.code[0]


def test_an_index_that_has_lost_its_codes_is_not_written_over(tmp_path, monkeypatch, capsys):
    monkeypatch.chdir(tmp_path)
    index = Path("build/worksheets/answers/index.csv")
    written("worksheets", "Ann Lee\n")
    index.write_text("name,mark\nAnn Lee,8\n", "utf-8")
    assert main(["worksheets", "class.csv"]) == 1
    assert "mend it, or move it away" in capsys.readouterr().err
    assert index.read_text("utf-8").endswith("Ann Lee,8\n")
