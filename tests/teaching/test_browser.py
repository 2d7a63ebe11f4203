"""A report and a live JupyterLab, in a real browser."""

import json
import os
import re
import subprocess
import sys
import time

import nbformat
import pytest
from makers import renamed
from playwright.sync_api import expect
from processes import kill

from skillevo import Result, decode, example_chromosome, example_instance, write_instance
from skillevo.cli.main import main
from skillevo.files.shipped import PACKAGE
from skillevo.report import Report


@pytest.fixture
def page(browser):
    page = browser.new_page(viewport={"width": 1280, "height": 720})
    page.set_default_timeout(90_000)
    expect.set_options(timeout=90_000)
    yield page
    page.close()


def test_a_report_shows_names_as_text(page, clone):
    write_instance(
        renamed(example_instance(4), ["<script>", "=1+1", "$x^$", "007", "钻孔"]), "a b.xlsx"
    )
    assert main(["plan", "a b.xlsx", "--evaluations", "50000", "--pick", "1", "--after", "2"]) == 0
    folder = clone / "build/plan/a b"
    assert {path.name for path in folder.iterdir()} == {
        "report.html",
        "plan.xlsx",
        "plan.json",
        "after-2.xlsx",
    }
    page.goto((folder / "report.html").as_uri())
    assert (page.title(), page.locator("script").count()) == ("<script>", 0)
    page.get_by_text("Project 4 (<script>)").click()
    expect(page.get_by_alt_text("Gantt chart of project 4")).to_be_visible()
    assert all(name in page.inner_text("body") for name in ("=1+1", "$x^$", "suggested"))
    assert "import" not in page.inner_text("body")


def test_a_long_report_loses_no_column_on_paper_and_keeps_its_labels_on_a_phone(page):
    line = example_instance(45)
    report = Report(line, Result([decode(line, example_chromosome(45))], 1))
    parts = [report.front(), report.training(), report.costs(), report.load(), report.risks()]
    style = (PACKAGE / "templates/page.css").read_text("utf-8")
    page.set_content(f"<style>{style}</style><main>{''.join(part.data for part in parts)}</main>")
    load = page.locator("table", has=page.get_by_role("columnheader", name="20", exact=True))
    page.set_viewport_size({"width": 360, "height": 720})
    load.evaluate("table => table.parentElement.scrollLeft = 300")
    assert load.locator("td").first.bounding_box()["x"] >= 0
    assert load.locator("td").nth(1).bounding_box()["x"] < 0
    page.emulate_media(media="print")
    page.set_viewport_size({"width": 680, "height": 1000})  # This is A4, less wide margins.
    edges = "tables => tables.map(table => table.getBoundingClientRect().right)"
    assert max(page.locator("table").evaluate_all(edges)) <= 680
    assert page.get_by_role("columnheader", name="45", exact=True).is_visible()


@pytest.fixture
def lab(tmp_path, browser):
    code = "import skillevo as s, skillevo.teaching as t\n"
    code += "t.Explorer(s.example_instance(), s.example_chromosome())"
    notebook = nbformat.v4.new_notebook(cells=[nbformat.v4.new_code_cell(code)])
    notebook.metadata.kernelspec = {"name": "python3", "display_name": "Python 3"}
    nbformat.write(notebook, tmp_path / "try.ipynb")
    private = {
        f"JUPYTER_{name}_DIR": str(tmp_path / name) for name in ("CONFIG", "DATA", "RUNTIME")
    }
    options = [
        *("--no-browser", "--allow-root", "--ip=127.0.0.1", "--port=0", "--LabApp.news_url=None"),
        "--LabApp.check_for_updates_class=jupyterlab.NeverCheckForUpdate",
        "--LabApp.extension_manager=readonly",
    ]
    command = [sys.executable, "-m", "jupyterlab", *options]
    with subprocess.Popen(command, cwd=tmp_path, env={**os.environ, **private}) as server:
        try:
            for _ in range(600):
                time.sleep(0.1)
                if (found := list(tmp_path.glob("RUNTIME/jpserver-*.json"))) and found[
                    0
                ].stat().st_size:
                    break
            info = json.loads(found[0].read_text("utf-8"))
            yield f"http://127.0.0.1:{info['port']}/lab/tree/try.ipynb?token={info['token']}"
        finally:
            kill(server)


def test_a_slider_in_jupyterlab_changes_the_schedule(lab, page):
    page.goto(lab)
    page.get_by_text(re.compile(r"\| Idle")).wait_for()
    page.locator(".jp-Cell .cm-content").first.click()
    page.keyboard.press("Control+Enter")
    page.get_by_text("Cost 195").wait_for()
    picture = page.locator("img.widget-image")
    before = picture.screenshot()
    handle = page.locator(".noUi-handle").last
    box = handle.bounding_box()
    handle.hover()
    page.mouse.down()
    page.mouse.move(box["x"] - 200, box["y"], steps=5)
    page.mouse.up()
    page.get_by_text("Cost 150").wait_for()
    page.get_by_text("Picks changed: 1").wait_for()
    page.wait_for_function("document.querySelector('img.widget-image').complete")
    assert any(picture.screenshot() != before or time.sleep(0.2) for _ in range(50))
