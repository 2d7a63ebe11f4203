"""The site, built once from a wheel in a reader's own folder, and read in a real browser."""

import base64
import os
import re
import shutil
import subprocess
import sys
import zipfile
from functools import cache
from html.parser import HTMLParser
from urllib.parse import unquote, urlsplit

import nbformat
import pytest
from nbformat.v4 import new_code_cell, new_markdown_cell, new_notebook
from playwright.sync_api import expect

from skillevo.book.site import contents
from skillevo.book.site.links import Linker
from skillevo.files import folders

PHONE, LAPTOP = 360, 1366 - 17  # Playwright hides the scroll bar, which a real window has.
CLASSROOM = ["playground.html", "slides.html", "lesson-plan.html", "handout.html"]
OWN_NOTEBOOKS = {
    "Q&A, 线 (2) #1.ipynb": [
        new_markdown_cell("# Mine\n\nIt follows `04_models`.\n\n## A section")
    ],
    "private.ipynb": [
        new_markdown_cell("# Private\n\n[a](../syllabus.txt) [b](../build/worksheets/seed.txt)"),
        new_markdown_cell("[c](../copy.csv) [d](../build/worksheets/answers/01-Ann.html)"),
        new_code_cell("print('unpublishable')", metadata={"tags": ["remove-cell"]}),
        new_markdown_cell("unpublishable", metadata={"tags": ["remove-cell"]}),
    ],
    "playground.ipynb": [new_code_cell("%time 1 + 1")],  # It has no title, and its name is taken.
}
LEFT_BEHIND = ["99_gone.html", "docs/gone.html", "gone.html", "_downloads/1/gone.ipynb"]


@pytest.fixture(scope="module")
def build(root, wheel, tmp_path_factory):
    """The reader's folder, and what ``skillevo site`` said there."""
    installed, here = tmp_path_factory.mktemp("installed"), tmp_path_factory.mktemp("a{b} [c] 线")
    with zipfile.ZipFile(wheel) as archive:
        archive.extractall(installed)

    def skillevo(*command):
        environment = {**os.environ, "PYTHONPATH": str(installed)}
        options = {"cwd": here, "env": environment, "capture_output": True, "text": True}
        return subprocess.run([sys.executable, "-m", "skillevo", *command], **options)

    skillevo("notebooks").check_returncode()
    for name, cells in OWN_NOTEBOOKS.items():
        nbformat.write(new_notebook(cells=cells), here / "notebooks" / name)
    for name in ("CONTRIBUTING.md", "benchmarks/README.md"):  # A clone has these, and a wheel not.
        folders.copy(root / name, here / name)
    earlier = {f"build/site/{name}": "" for name in [*LEFT_BEHIND, "syllabus.html"]}
    for name, text in {"docs/notes.md": "# My notes\n\n## A section\n", **earlier}.items():
        (here / name).parent.mkdir(parents=True, exist_ok=True)
        (here / name).write_text(text, "utf-8")
    (here / "syllabus.txt").write_text("Ann", "utf-8")
    skillevo("worksheets", "syllabus.txt").check_returncode()
    folders.copy(here / "build/worksheets/answers/index.csv", here / "copy.csv")
    done = skillevo("site")
    assert done.returncode == 0, done.stderr
    return here, done.stdout + done.stderr, skillevo


@pytest.fixture(scope="module")
def for_students(build, tmp_path_factory):
    """The students' site, which was written over the teacher's. That is then put back."""
    site, kept = build[0] / "build/site", tmp_path_factory.mktemp("sites")
    shutil.copytree(site, kept / "teacher")
    done = build[2]("site", "--students")
    assert done.returncode == 0 and not done.stderr
    shutil.move(site, kept / "students")
    shutil.move(kept / "teacher", site)
    return kept / "students"


@pytest.fixture(scope="module")
def site(build):
    return build[0] / "build/site"


@pytest.fixture
def page(browser):
    with browser.new_context() as context:
        context.set_default_timeout(90_000)
        expect.set_options(timeout=90_000)
        yield context.new_page()


@pytest.fixture(scope="module")
def book(site):
    """The pages that Sphinx wrote."""
    others = {*CLASSROOM, "paper.html", "syllabus.html"}
    pages = [path for path in site.rglob("*.html") if "_static" not in path.parts]
    return sorted(path for path in pages if path.name not in others)


def visit(page, path, width=LAPTOP):
    page.set_viewport_size({"width": width, "height": 720})
    page.goto(path.as_uri())
    page.evaluate("window.MathJax?.startup?.promise")
    return page.locator("article.bd-article")


@cache
def tags_of(path):
    """The name and the attributes of each tag of a page."""
    tags = []
    parser = HTMLParser()
    parser.handle_starttag = lambda name, attributes: tags.append((name, dict(attributes)))
    parser.feed(path.read_text("utf-8"))
    return tags


def test_the_command_lists_the_users_own_files_and_sphinx_gives_no_warning(build):
    assert [line.strip() for line in build[1].splitlines()] == [
        "These notebooks and files of your own were published:",
        *(f"notebooks/{name}" for name in sorted(OWN_NOTEBOOKS)),
        "docs/notes.md",
        "syllabus.txt",
        "These hold a homework's seed, keys or marks, and were not:",
        "build/worksheets/answers/01-Ann.html",
        "build/worksheets/seed.txt",
        "copy.csv",
        "Open build/site/index.html",
    ]


def everything_in(site):
    """All the text that a site gives away, with its notebooks' scripts decoded."""
    files = [path for path in site.rglob("*") if path.is_file() and path.suffix != ".png"]
    texts = [path.read_bytes() for path in files]
    texts += [
        base64.b64decode(text.split(b'"')[-2]) for text in texts if text[:12] == b"saveNotebook"
    ]
    return b" ".join(texts).decode(errors="ignore")


def test_neither_site_has_a_removed_cell_or_a_homeworks_secrets(build, site, for_students):
    seed = (build[0] / "build/worksheets/seed.txt").read_text("utf-8").strip()
    (code,) = re.findall(r"G-[\w-]{19}", (build[0] / "copy.csv").read_text("utf-8"))
    for text in map(everything_in, (site, for_students)):
        assert not [secret for secret in ("unpublish", seed, code) if secret in text]


def test_the_students_site_has_the_questions_but_no_solution_or_lesson_plan(site, for_students):
    whole, left = everything_in(site), everything_in(for_students)
    answers = ["Show the solution", "So Bo should drill", "def hourly", "full_overall"]
    answers += ["Likely mistake", 'lesson-plan"', 'href="lesson-plan']
    for answer in [*answers, '"by_the_hour"']:  # The last is in the search index.
        assert answer in whole and answer not in left, answer
    assert "Cheaper, or better?" in (for_students / "04_models.html").read_text("utf-8")
    for path in for_students.glob("_downloads/*/*.ipynb"):
        nbformat.validate(nbformat.read(path, 4))


def test_only_the_pages_of_an_earlier_site_are_removed(site):
    assert not [name for name in LEFT_BEHIND if (site / name).exists()]
    assert (site / "syllabus.html").exists()


@pytest.mark.parametrize("which", ["site", "for_students"])
def test_no_link_or_anchor_is_dead_and_no_part_is_on_a_network(request, which, book):
    site, checked = request.getfixturevalue(which), 0
    for path in (path for path in site.rglob("*.html") if "_static" not in path.parts):
        for name, attributes in tags_of(path):
            url = urlsplit(attributes.get("href") or attributes.get("src") or "data:")
            if url.scheme == "data" or (name == "a" and url.scheme == "https"):
                continue
            target = (path.parent / unquote(url.path)).resolve() if url.path else path
            assert not url.scheme and not url.netloc, (path.name, url)
            assert target.is_file() and target.is_relative_to(site), (path.name, url)
            if url.fragment and target.name not in CLASSROOM:  # Their scripts read their anchors.
                anchors = {tag.get("id") for _, tag in tags_of(target)}
                assert unquote(url.fragment) in anchors, (path.name, url)
            checked += 1
    assert checked > 50 * len(book)


def test_the_chapters_are_numbered_in_the_order_of_learning(page, site):
    article = visit(page, site / "index.html")
    sidebar = page.locator(".bd-docs-nav")
    parts = sidebar.locator(".caption").all_inner_texts()
    assert [part.split(".")[0] for part in parts[:5]] == [
        f"Part {numeral}" for numeral in ("I", "II", "III", "IV", "V")
    ]
    links = article.locator(".chapters strong a")
    titles = links.all_inner_texts()
    assert titles[:4] == ["I.1 Start here", "I.2 Decoding", "I.3 The search", "II.1 Instances"]
    assert titles[-3:] == ["V.1 Mine", "V.2 playground", "V.3 Private"]
    assert sidebar.get_by_role("link").all_inner_texts()[: len(titles)] == titles
    assert links.nth(2).get_attribute("href") == "06_the_search.html"
    expect(sidebar.get_by_role("link", name="My notes")).to_have_count(1)


def test_the_playground_and_the_lecture_are_one_click_away(page, site):
    article = visit(page, site / "index.html")
    for name in CLASSROOM:
        assert article.locator(f"a[href='{name}']").count(), name
        assert "bd-article" not in (site / name).read_text("utf-8"), "it is still the stand-in"
    assert "in the repository" not in article.inner_text(), "it names a page that is not there"
    visit(page, site / "docs/terms.html")
    expect(page.locator(".shortcuts")).to_be_in_viewport(ratio=1)
    links = page.locator(".shortcuts a:not(.home)").evaluate_all(
        "links => links.map(link => link.href)"
    )
    assert [unquote(link) for link in links] == [unquote((site / n).as_uri()) for n in CLASSROOM]


def test_every_page_of_the_manual_is_there(site, root):
    for path in [*root.glob("docs/*.md"), root / "CONTRIBUTING.md"]:
        name = path.relative_to(root).with_suffix(".html").as_posix()
        assert name in [tag.get("href") for _, tag in tags_of(site / "index.html")]


def test_every_released_name_is_in_the_api_reference(site, root):
    pages = list(site.glob("api/*.html"))
    anchors = {tag.get("id") for path in pages for _, tag in tags_of(path)}
    text = re.sub(r"<[^>]+>", "", "".join(path.read_text("utf-8") for path in pages))
    released = (root / "tests/released.txt").read_text("utf-8")
    for name in re.findall(r"^python ([\w.]+)", released, re.MULTILINE):
        last = name.rpartition(".")[2]
        is_an_alias = f"This is skillevo.{last}." in text
        is_a_field = name.split(".")[-2][0].isupper() and re.search(rf"\b{last}(, \w+)* – ", text)
        assert name in anchors or is_an_alias or is_a_field, name
    assert "The exponent a of the learning curve" in text
    assert " -- " not in text and "----" not in text and "factory" not in text
    assert "ArrayLike" in text and "_SupportsArray" not in text


def test_each_chapter_offers_its_notebook_as_it_is_stored(build, site):
    notebooks = {path.name: path.read_bytes() for path in build[0].glob("notebooks/*.ipynb")}
    offered = {}
    for path in site.glob("*.html"):
        for _, tag in tags_of(path):
            if "download" in tag and tag["href"].endswith(".ipynb"):
                file = site / unquote(tag["href"])
                assert path.stem == contents.page_name(file.stem)
                offered[file.name] = file.read_bytes()
    assert offered.pop("private.ipynb") != notebooks.pop("private.ipynb")
    assert offered == notebooks


def test_a_click_downloads_the_notebook_from_disk(page, build, site):
    note = visit(page, site / "07_beyond_the_paper.html").locator(".notebook-note")
    expect(note).to_contain_text("skillevo[notebooks,exact]")
    with page.expect_download() as download:
        note.get_by_role("link").first.click()
    assert download.value.suggested_filename == "07_beyond_the_paper.ipynb"
    stored = build[0] / "notebooks/07_beyond_the_paper.ipynb"
    assert download.value.path().read_bytes() == stored.read_bytes()


# One call asks all this, since Playwright's own selectors are slow on pages of this size.
MEASURE = """() => {
    const all = selector => [...document.querySelectorAll(selector)];
    const shown = selector => all(selector).filter(part => part.checkVisibility()).length;
    const cutOff = part => part && (part.scrollWidth > part.clientWidth + 1
        || cutOff(part.parentElement));
    return {
        text: document.querySelector("article").textContent,
        width: document.documentElement.scrollWidth,
        untypeset: all("article .math").length - all("article .math > mjx-container > svg").length
            + all("[data-mml-node=merror], mjx-container [fill=red]").length,
        numberedEquations: all("[data-mml-node=mlabeledtr]").length,
        undescribed: all("article img").filter(i => !i.naturalWidth || i.alt.length <= 20).length,
        tablesCutOff: all("article table").filter(cutOff).map(t => t.textContent.slice(0, 80)),
        searchBoxes: shown(".search-button__button, input[type=search]"),
        sections: all("article section > h2").length,
        contents: shown("nav.contents a"),
    };
}"""


def test_every_page_is_typeset_offline_and_fits_a_phone_and_a_laptop(page, book):
    requests, errors, numbered_equations = [], [], 0
    page.route(re.compile("^(?!file:|data:)"), lambda route: route.abort())
    page.on("request", lambda request: requests.append(request.url))
    page.on("pageerror", lambda error: errors.append(error))
    for path in book:
        if path.name == "search.html":
            continue
        visit(page, path, LAPTOP)
        laptop = page.evaluate(MEASURE)
        page.set_viewport_size({"width": PHONE, "height": 720})
        phone = page.evaluate(MEASURE)
        assert laptop["width"] <= LAPTOP and phone["width"] <= PHONE, path.name
        assert laptop["untypeset"] == laptop["undescribed"] == 0, path.name
        assert laptop["tablesCutOff"] == [], path.name
        assert laptop["searchBoxes"] == phone["searchBoxes"] == 1, path.name
        if path.name != "index.html":
            assert laptop["contents"] == phone["contents"] == laptop["sections"], path.name
        if path.name[0].isdigit():
            numbered_equations += laptop["numberedEquations"]
            assert not re.search(r"\$|say\(|widget-view", laptop["text"]), path.name
        if path.name == "05_algorithms.html":
            assert phone["tablesCutOff"], "on a phone Table 10 must scroll, and that must be seen"
    assert numbered_equations == 23
    assert not errors and all(url.startswith(("file:", "data:")) for url in requests)


def test_a_wide_screen_has_the_contents_beside_a_whole_table_10(page, site):
    visit(page, site / "05_algorithms.html", 1680)
    assert page.evaluate(MEASURE)["tablesCutOff"] == []
    expect(page.locator(".bd-toc").get_by_role("link", name="Table 10")).to_be_visible()


def test_a_phone_opens_the_list_of_chapters(page, site):
    visit(page, site / "index.html", PHONE)
    page.locator(".primary-toggle:visible").click()
    page.locator(".bd-docs-nav").get_by_role("link", name="II.4 Algorithms").click()
    page.locator("nav.contents").get_by_role("link", name="Table 10").click()
    expect(page.get_by_role("heading", name="Table 10")).to_be_in_viewport()


@pytest.mark.parametrize(
    ("query", "found"),
    [
        ("roulette", "Decoding"),
        ("紧前作业", "Chinese-English key"),
        ("gantt", "skillevo.plots.gantt"),
    ],
)
def test_the_search_works_from_disk(page, site, query, found):
    visit(page, site / "docs/references.html")
    page.locator(".search-button__button:visible").click()
    page.get_by_role("searchbox").fill(query)
    page.keyboard.press("Enter")
    expect(page.locator("#search-results").get_by_role("link", name=found).first).to_be_visible()
    assert page.locator("input[type=search]:visible, .search-button__button:visible").count() == 1


def search(page, site, query):
    page.goto(f"{(site / 'search.html').as_uri()}?q={query}")
    return page.locator("#search-results")


@pytest.mark.parametrize(
    ("query", "chapter", "shown"),
    [
        ("Eq. 22", "00_start_here", "#paper-eq-22 + .math"),
        ("Eq. 4", "00_start_here", "#paper-eq-4 + .math"),
        ("equation 19", "06_the_search", "#paper-eq-19 + .math"),
        ("Table 9", "04_models", "#table-9 > h2"),
        ("Figure 5", "05_algorithms", "#the-fronts-on-one-instance-figure-5 > h2"),
        ("Wilcoxon", "12_your_own_algorithm", "#could-it-be-luck .highlighted >> nth=0"),
    ],
)
def test_a_search_leads_first_to_the_item_and_opens_at_its_place(page, site, query, chapter, shown):
    search(page, site, query).get_by_role("link").first.click()
    expect(page).to_have_url(re.compile(chapter))
    page.evaluate("window.MathJax?.startup?.promise")
    expect(page.locator(shown)).to_be_in_viewport(timeout=10_000)


def test_every_item_of_the_paper_can_be_found_and_no_other(page, site):
    expect(search(page, site, "Eq. 99")).to_have_text("This book has no Eq. 99.")
    counts = {"Eq.": 23, "Table": 10, "Figure": 5}
    places = page.evaluate("PLACES")
    assert set(places) == {
        f"{kind} {n + 1}" for kind, count in counts.items() for n in range(count)
    }
    for address, _ in places.values():
        name, anchor = address.split("#")
        assert anchor in {tag.get("id") for _, tag in tags_of(site / name)}


def test_the_page_of_results_and_the_code_of_an_equation_are_a_click_away(page, site):
    visit(page, site / "index.html").get_by_role("link", name="the page of results").click()
    page.wait_for_load_state()
    assert page.evaluate("[...document.images].map(image => image.naturalWidth > 0)") == [True] * 5
    chapter = visit(page, site / "00_start_here.html")
    chapter.get_by_role("link", name="skillevo.model.plan.learn_from").click()
    expect(page.locator("pre", has_text="def learn_from")).to_be_in_viewport()


def test_no_table_loses_a_column_on_a4(page, book, site):
    page.emulate_media(media="print")
    page.set_viewport_size({"width": 680, "height": 1000})  # This is A4, less wide margins.
    lost = """[...document.querySelectorAll("main table")].filter(table =>
        table.getBoundingClientRect().right > 681 || table.scrollWidth > table.clientWidth + 1
    ).map(table => table.textContent.slice(0, 80))"""
    for path in [*book, site / "paper.html"]:
        page.goto(path.as_uri())
        assert page.evaluate(lost) == [], path.name


@pytest.mark.parametrize("name", ["05_algorithms.html", "paper.html"])
def test_on_a_phone_table_10_keeps_its_row_labels_in_view(page, site, name):
    visit(page, site / name, PHONE)
    table = page.locator("table", has_text="NSGA-II", has=page.locator("th[rowspan]")).first
    last = table.locator("tbody td").last
    last.scroll_into_view_if_needed()
    label = table.locator("tbody tr").last.locator("th").last.bounding_box()
    assert 0 <= label["x"] < label["x"] + label["width"] < last.bounding_box()["x"] < PHONE


def test_code_unfolds(page, site):
    visit(page, site / "01_decoding.html")
    expect(page.locator("pre", has_text="def roulette")).to_be_visible()
    explorer = page.locator(".cell", has_text="teaching.Explorer(")
    expect(explorer.locator("img")).to_be_visible()  # the widget falls back on a picture
    expect(explorer.locator("pre")).to_be_hidden()
    explorer.get_by_text("Show the code").click()
    expect(explorer.locator("pre")).to_be_visible()


@pytest.mark.parametrize("width", [1280, PHONE])
def test_the_stepper_asks_and_then_answers(page, site, width):
    page.set_viewport_size({"width": width, "height": 720})
    page.goto((site / "01_decoding.html").as_uri())
    stepper = page.locator(".stepper")
    pick, working = stepper.locator(".st-now"), stepper.locator(".st-now .st-sum")
    assert width < 1280 or stepper.bounding_box()["height"] <= 720
    expect(pick).to_contain_text("Pick 1 of 17")
    expect(working).to_be_hidden()
    expect(stepper.locator(".st-lit")).to_have_text("0.6127")
    stepper.get_by_role("button", name="Show the answer").click()
    expect(working).to_be_visible()
    expect(working).to_have_text("ceil(0.6127 x 2) = 2")
    for _ in range(28):
        page.keyboard.press("ArrowRight")
    expect(pick).to_contain_text(re.compile("Pick 15 of.*pointer lands on W2"))
    stepper.get_by_role("button", name="Back").click()
    expect(working).to_be_hidden()
    sizes = "parts => parts.map(part => parseFloat(getComputedStyle(part).fontSize))"
    assert min(stepper.locator(":visible").evaluate_all(sizes)) >= 13
    for panel in stepper.locator(".st-panel").all():
        assert panel.evaluate("panel => panel.getBoundingClientRect().right") <= width


def test_without_scripts_the_stepper_is_a_list_of_questions(browser, site):
    with browser.new_context(java_script_enabled=False) as context:
        page = context.new_page()
        page.goto((site / "01_decoding.html").as_uri())
        picks = page.locator(".stepper details:visible")
        assert picks.count() == 17 and not picks.first.locator(".st-sum").is_visible()
        picks.first.locator("summary").press("Enter")
        assert picks.first.locator(".st-sum").is_visible()


def test_computed_prose_reaches_the_site_without_its_code(site, root):
    checked = 0
    for path in root.glob("notebooks/*.ipynb"):
        text = re.sub(r"<[^>]+>", "", (site / f"{path.stem}.html").read_text("utf-8"))
        assert "say(" not in text
        for cell in nbformat.read(path, 4).cells:
            if cell.cell_type == "code" and cell.source.startswith("say("):
                prose = cell.outputs[0].data["text/markdown"]
                assert max(re.findall("[A-Za-z ]+", prose), key=len).strip() in text, path.name
                checked += 1
    assert checked > 0


@pytest.mark.parametrize(
    ("written", "shown"),
    [
        ("[a](../notebooks/04_models.ipynb#Table-9)", "[a](/04_models.ipynb#table-9)"),
        (
            "[`04_models`](../notebooks/04_models.ipynb)",
            "[`04_models` (chapter II.3)](/04_models.ipynb)",
        ),
        ("See `04_models`.", "See [`04_models` (chapter II.3)](/04_models.ipynb)."),
        ("notebooks 04 and 77", "notebooks [04](/04_models.ipynb) and 77"),
        ("[a\nb](../CONTRIBUTING.md#docstrings)", "[a\nb](/CONTRIBUTING.md#docstrings)"),
        ("[a](#the-site)", "[a](/docs/commands.md#the-site)"),
        ("[a](../build/site/slides.html)", "[a](/slides.md)"),
        ("[a](../data/paper/table9.csv)", "[a](path:/files/data/paper/table9.csv)"),
        ("![a](../figures/figure1.png)", "![a](/files/figures/figure1.png)"),
        ("[a](../skillevo/model)", "a (`skillevo/model` in the repository)"),
        ("[`model/`](../skillevo/model/)", "`model/`"),
        ("[a](../../outside.txt)", "a (`../outside.txt` in the repository)"),
        ("[a](https://example.org/b_(c))", None),
        ("`f[a](b)` and $f[a](b)$ and `04_other`", None),
        ("```\n[a](b) `04_models`\n```", None),
    ],
)
def test_links_are_rewritten_for_the_site(root, tmp_path, written, shown):
    linker = Linker(root, contents.chapters(root) + contents.documents(root), tmp_path)
    assert linker.rewrite(written, "docs/commands.md") == (shown or written)
    copied = [f"/{path.as_posix()}" for path in folders.listed(tmp_path, ["**/*"])]
    assert copied == re.findall(r"/files/[^)]*", shown or "")


def test_every_notebook_of_ours_has_its_place(root):
    assert not [page.path for page in contents.chapters(root) if page.number.startswith("V.")]
