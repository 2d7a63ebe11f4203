"""What ``Book`` shows and saves."""

import re
import shutil
import subprocess

import pandas as pd
import pytest
from matplotlib.figure import Figure
from needs import missing

from skillevo import InputError
from skillevo.book import Book, book, latex


def test_a_figure_is_shown_as_a_picture_whichever_backend_is_in_use(monkeypatch):
    shown = []
    monkeypatch.setattr(book, "display", lambda bundle, **_: shown.append(bundle))
    Book().figure(Figure(), "bare")
    assert shown[0]["image/png"].startswith(b"\x89PNG")


def test_a_wide_table_is_split_between_its_headings_and_loses_no_cell():
    columns = pd.MultiIndex.from_product([["a", "b", "c"], ["x", "y", "z"]])
    cells = [f"{n} & 50% of a_b" + "." * 10 for n in range(9)]
    panels = latex.to_latex(pd.DataFrame([cells], ["row"], columns)).split("\\bigskip")
    assert [re.findall(r"multicolumn\{3\}\{c\}\{(.)\}", p) for p in panels] == [["a"], ["b"], ["c"]]
    assert re.findall(r"(\d) \\& 50\\% of a\\_b", "".join(panels)) == list("012345678")
    assert all("\nrow & " in panel for panel in panels)


AWKWARD = pd.DataFrame(
    {
        "p ≤ 5%": [0.123456789, 0.0000123, float("nan")],
        "cost": [12345.678, 7.0, float("inf")],
        "half": [0.5, 2.0, 1.25],
        "Δ": ["[1, 2]", "a ≥ b < λ", [("x_1", 2)]],
        "all": ["".join(latex._SYMBOLS), "± × – → µ é", None],
    },
    ["[first]", "[second]", "*third"],
)


def test_numbers_are_rounded_and_no_text_is_taken_for_latex():
    rows = latex.to_latex(AWKWARD.drop(columns="all")).splitlines()
    assert r" & p $\leq$ 5\% & cost & half & $\Delta$ \\" in rows
    assert r"{}[first] & 0.123 & 12346 & 0.50 & {}[1, 2] \\" in rows
    assert r"{}[second] & 1.2e-05 & 7 & 2.00 & a $\geq$ b $<$ $\lambda$ \\" in rows
    assert r"{}*third &  & inf & 1.25 & {}[('x\_1', 2)] \\" in rows


def test_outside_a_clone_a_book_has_the_shipped_data_unless_it_is_given_a_folder(
    root, tmp_path, monkeypatch
):
    (tmp_path / "work").mkdir()
    monkeypatch.chdir(tmp_path / "work")
    assert Book().instance("table10-01") == Book(root / "data").instance("table10-01")
    with pytest.raises(InputError, match="no such results"):
        Book("elsewhere").results("models")
    (tmp_path / "data/results").mkdir(parents=True)
    assert Book().data.resolve() == tmp_path.resolve() / "data"


@pytest.mark.slow
def test_the_stored_tables_compile_with_the_packages_that_they_name(root, tmp_path):
    tables = [path.read_text("utf-8") for path in sorted(root.glob("figures/**/*.tex"))]
    tables.append(latex.to_latex(AWKWARD))
    (packages,) = {re.match(r"% Needs (\S+)", table)[1] for table in tables}
    if not shutil.which("pdflatex"):
        missing("pdflatex is not installed")
    body = "\\clearpage\n".join(tables)
    document = f"\\documentclass{{article}}{packages}\\begin{{document}}\n{body}\\end{{document}}"
    (tmp_path / "all.tex").write_text(document, "utf-8")
    command = ["pdflatex", "-interaction=nonstopmode", "all.tex"]
    done = subprocess.run(command, cwd=tmp_path, capture_output=True)
    assert done.returncode == 0 and b"Overfull" not in done.stdout, done.stdout
