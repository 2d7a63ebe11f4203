"""What ``Book`` shows and saves."""

import re
import shutil
import subprocess

import pandas as pd
import pytest
from matplotlib.figure import Figure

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


def test_the_stored_tables_compile_with_the_packages_that_they_name(root, tmp_path):
    tables = [path.read_text("utf-8") for path in sorted(root.glob("figures/**/*.tex"))]
    (packages,) = {re.match(r"% Needs (\S+)", table)[1] for table in tables}
    if not shutil.which("pdflatex"):
        pytest.skip("pdflatex is not installed")
    body = "\\clearpage\n".join(tables)
    document = f"\\documentclass{{article}}{packages}\\begin{{document}}\n{body}\\end{{document}}"
    (tmp_path / "all.tex").write_text(document, "utf-8")
    command = ["pdflatex", "-interaction=nonstopmode", "all.tex"]
    done = subprocess.run(command, cwd=tmp_path, capture_output=True)
    assert done.returncode == 0 and b"Overfull" not in done.stdout, done.stdout
