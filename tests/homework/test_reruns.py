"""A code never changes hands, however the list changes between runs."""

import shutil
from concurrent.futures import ThreadPoolExecutor
from pathlib import Path

import numpy as np
import pandas as pd
import pytest

from skillevo.cli.main import main
from skillevo.homework.worksheets import worksheets

FOLDER = Path("build/worksheets")


@pytest.fixture(autouse=True)
def here(tmp_path, monkeypatch):
    monkeypatch.chdir(tmp_path)


def table(name="index", folder=FOLDER):
    return pd.read_csv(folder / f"answers/{name}.csv", dtype=str, keep_default_na=False)


def run(text, *options):
    Path("class.csv").write_text(text.replace("|", "\n"), "utf-8")
    return main(["worksheets", "class.csv", *options])


def files(folder=FOLDER):
    return {p.relative_to(folder): p.read_bytes() for p in folder.rglob("*") if p.is_file()}


@pytest.mark.parametrize(
    ("before", "after"),
    [
        ("Name,ID|Ann Lee,00101", 'Name,ID|"Lee, Ann",101'),
        ("Name,ID|Ann Lee,20261", "Name,ID|Ann Marie Lee,20261"),
        ("Name,ID,Email|Ann Lee,20261,a@x.org", "Name,ID,Email|Ann Ray,20261,a@x.org"),
        ("Name,ID,Email|Ann Lee,20261,a@x.org", "Name,ID,Email|Ann Lee,20261,b@x.org"),
        ("Name,ID,Email|Ann Lee,1,a@x.org", "Name,ID,Email|Ann Lee,2,a@x.org|Abe Fox,1,b@x.org"),
        ("Name,Login|Ann Lee,alee", "Name,ID|Ann Lee,20261"),
        ("Ann Lee", "Name,ID|Ann Lee,20261|Ann Lee Ray,20262"),
        ("a@x.org", "Name,Email|Ann Lee,A@x.org"),
        ("Wang Li|Li Wang", "Wang Li|Abe Fox|Li Wang"),
    ],
)
def test_a_student_keeps_their_code_and_file_if_nothing_contradicts_it(before, after):
    assert run(before) == 0
    first = table().loc[0, ["code", "file"]].tolist()
    assert run(after) == 0 and table().loc[0, ["code", "file"]].tolist() == first
    assert table().code.is_unique and (FOLDER / "questions" / first[1]).is_file()


@pytest.mark.parametrize(
    ("before", "after"),
    [
        ("ID,Name|1,Ann Lee|2,Bob Ray", "ID,Name|1,Abe Fox|2,Ann Lee|3,Bob Ray"),
        ("ID,Name|1,Ann Lee", "ID,Name|1,Ann Lee Ray"),
        ("ID,Name|20261,Ann Lee", "ID,Name|20261,Bob Ray"),
        ("Name,Email|Ann Lee,a@x.org", "Name,Email|Ann Lee,b@x.org"),
        ("Ann Lee", "Ann Lee Ray"),
        ("Wang Li", "Li Wang"),
        ("Hal|Hal", "Hal"),
        ("Hal", "Hal|Hal"),
    ],
)
def test_a_doubt_stops_the_run_and_says_how_to_settle_it(before, after, capsys):
    assert run(before) == 0
    written, codes = files(), set(table().code)
    assert run(after) == 1 and files() == written
    assert "To settle each of these" in capsys.readouterr().err
    # This is the advice for two people.
    assert run("Zoe Zed") == 0 == run(after)
    assert before.startswith("Hal") or codes.isdisjoint(table().code)


def test_correcting_the_index_settles_a_doubt():
    run("Ann Lee")
    code, index = table().code[0], FOLDER / "answers/index.csv"
    index.write_text(index.read_text("utf-8").replace("Ann Lee,", "Ann Lee Ray,"), "utf-8")
    assert run("Ann Lee Ray") == 0 and table().code[0] == code


def test_a_forgotten_seed_stops_the_run_and_another_keeps_the_old_homework_whole(capsys):
    assert run("Ann Lee", "--seed", "123456789012345") == 0
    assert main(["mark", str(FOLDER / "answers/index.csv"), "--seed", "123456789012345"]) == 0
    written = files()
    assert run("Ann Lee|Bob Ray") == 1 and files() == written
    assert "is for another seed" in capsys.readouterr().err
    assert run("Ann Lee|Bob Ray", "--seed", "123456789012345") == 0
    assert "older than these sheets" in capsys.readouterr().out
    written = files()
    assert run("Ann Lee", "--seed", "5") == 0 and files(Path("build/worksheets-1")) == written
    assert "worksheets-1" in capsys.readouterr().out and not (FOLDER / "marks.csv").exists()


def test_file_names_stay_when_others_join_or_leave_and_keep_their_vowels(capsys):
    run("अनिल कुमार|สมศักดิ์ ใจดี|Bob Ray")
    names = table().file.tolist()
    assert names == ["01-अनिल-कुमार.html", "02-สมศักดิ์-ใจดี.html", "03-Bob-Ray.html"]
    run("Abe Fox")
    assert "WARNING: This list leaves out 3 of the 3" in capsys.readouterr().out
    run("Cy Oak|Bob Ray|Abe Fox")
    assert table().file.tolist() == ["05-Cy-Oak.html", "03-Bob-Ray.html", "04-Abe-Fox.html"]
    assert main(["mark", str(FOLDER / "answers/index.csv")]) == 0
    for part in ("questions", "feedback"):
        assert {path.name for path in (FOLDER / part).iterdir()} == set(table().file)


def test_a_file_name_from_the_index_cannot_leave_the_folder():
    run("Ann Lee")
    index = FOLDER / "answers/index.csv"
    index.write_text(index.read_text("utf-8").replace("01-Ann-Lee", "01-/../../../x"), "utf-8")
    assert run("Ann Lee") == 0 and table().file[0] == "01-Ann-Lee.html"


def test_runs_at_once_lose_no_student():
    names = [f"Student {letter}" for letter in "ABCD"]
    for name in names:
        Path(name).write_text(f"Name,Email\n{name},{name[-1]}@x.org", "utf-8")
    with ThreadPoolExecutor(4) as pool:
        list(pool.map(lambda name: worksheets(name, None), names))
    assert sorted([*table().name, *table("former").name]) == names


@pytest.mark.parametrize("version", ["v2", "v3"])
def test_a_stored_index_and_its_leaver_keep_their_codes(root, version):
    shutil.copytree(root / f"tests/samples/worksheets-{version}", FOLDER)
    rows = pd.concat([table(), table("former")])
    assert run(rows[["name", "ID", "e-mail"]].to_csv(index=False)) == 0
    assert table().code.tolist() == rows.code.tolist() and table("former").empty
    stored = table(folder=root / f"tests/samples/worksheets-{version}")
    assert table()[: len(stored)].equals(stored)


def test_another_stream_of_random_numbers_is_refused_before_anything_is_written(
    monkeypatch, capsys
):
    assert run("Ann Lee") == 0
    written = files()
    monkeypatch.setattr(np.random, "default_rng", lambda n: np.random.Generator(np.random.SFC64(n)))
    assert run("Ann Lee|Bob Ray") == 1 == main(["mark", str(FOLDER / "answers/index.csv")])
    assert capsys.readouterr().err.count("draws other random numbers") == 2 and files() == written
