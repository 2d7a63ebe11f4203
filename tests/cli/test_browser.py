"""The exported pages and a live JupyterLab, in a real browser at projector size."""

import json
import os
import re
import shutil
import subprocess
import sys
import time

import nbformat
import pytest
from makers import renamed
from playwright.sync_api import expect, sync_playwright
from processes import kill

from skillevo import example_instance, write_instance
from skillevo.cli.main import main
from skillevo.cli.pages import write_site

QUIET = ["--disable-background-networking", "--disable-component-update", "--disable-sync"]


@pytest.fixture(scope="module")
def browser():
    names = (
        os.environ.get("SKILLEVO_BROWSER", ""),
        "chromium",
        "chromium-browser",
        "google-chrome",
    )
    path = next(filter(None, map(shutil.which, names)), None)
    if not path:
        pytest.skip("no Chromium on PATH; install it, or name one in SKILLEVO_BROWSER")
    with sync_playwright() as playwright:
        yield playwright.chromium.launch(executable_path=path, args=QUIET)


@pytest.fixture
def page(browser):
    page = browser.new_page(viewport={"width": 1280, "height": 720})
    page.set_default_timeout(90_000)
    yield page
    page.close()


@pytest.fixture(scope="module")
def site(root, tmp_path_factory):
    folder = tmp_path_factory.mktemp("site")
    write_site(root / "notebooks", folder)
    return folder


def test_the_stepper_steps_on_the_exported_page(page, site):
    page.goto((site / "index.html").as_uri())
    page.get_by_role("link", name="Decoding").click()
    stepper = page.locator(".stepper").first
    frame = stepper.locator("img:visible")
    assert stepper.bounding_box()["height"] <= 720
    expect(frame).to_have_attribute("alt", re.compile(r"Pick 1\. .*ceil\(0.6127 x 2\) = 2"))
    for number in range(2, 18):
        stepper.get_by_role("button", name="Next").click()
        expect(frame).to_have_attribute("alt", re.compile(rf"Pick {number}\."))
    stepper.get_by_role("button", name="Back").click()
    page.keyboard.press("ArrowLeft")
    expect(frame).to_have_attribute("alt", re.compile(r"Pick 15\. .*pointer lands on W2"))


def test_pages_are_whole_linked_and_self_contained(page, site, root):
    requests = []
    page.on("request", lambda request: requests.append(request.url))
    assert len(list(site.iterdir())) == len(list(root.glob("notebooks/*.ipynb"))) + 1
    for path in site.iterdir():
        page.goto(path.as_uri())
        assert page.evaluate("[...document.images].every(image => image.naturalWidth > 0)")
        assert page.evaluate("document.documentElement.scrollWidth <= 1280"), path.name
        assert "widget-view" not in page.content()
        for link in page.eval_on_selector_all(
            "a", "links => links.map(a => a.getAttribute('href'))"
        ):
            assert (
                page.locator(f'[id="{link[1:]}"]').count()
                if link[0] == "#"
                else (site / link).is_file()
            )
    assert all(url.startswith(("file:", "data:")) for url in requests)


def test_the_explorer_falls_back_on_a_picture(page, site):
    page.goto((site / "01_decoding.html").as_uri())
    expect(page.locator(".code_cell", has_text="teaching.Explorer(").locator("img")).to_be_visible()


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
    assert all(name in page.inner_text("body") for name in ("=1+1", "$x^$", "C_all compromise"))
    assert "import" not in page.inner_text("body")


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
