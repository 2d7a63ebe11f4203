"""Every page and view, with names that would be markup if they were not escaped."""

from dataclasses import replace
from html.parser import HTMLParser

import jinja2
import pytest
from makers import renamed

from skillevo import Result, Units, decode, example_chromosome, example_instance, solve
from skillevo.rendering import render
from skillevo.report import Report
from skillevo.teaching import Explorer, Stepper, Worksheet

NAMES = ["<script>", "<mark>&amp;", '"><mark>', "a & b", "'<mark>"]


class Page(HTMLParser):
    """The tags of some HTML, and its text and attributes as a browser would read them."""

    def __init__(self, html):
        super().__init__()
        self.tags, self.text = [], ""
        self.feed(html)

    def handle_starttag(self, tag, attributes):
        self.tags.append(tag)
        self.text += " ".join(value or "" for _, value in attributes)

    def handle_data(self, data):
        self.text += data


def assert_text(html, names, scripts=0):
    page = Page(html)
    assert type(html) is str and "mark" not in page.tags and page.tags.count("script") == scripts
    assert [name for name in names if name not in page.text] == []


@pytest.fixture(scope="module")
def line():
    return replace(renamed(example_instance(4), NAMES), units=Units("<mark>h", 1, "<mark>€"))


def test_an_instance_a_plan_and_a_result(line):
    assert_text(line._repr_html_(), NAMES)
    assert_text(decode(line, example_chromosome(4))._repr_html_(), NAMES[:4])
    assert_text(Result([], 0, reason=NAMES[0], algorithm=NAMES[1])._repr_html_(), NAMES[:2])


def test_chromosomes_and_results_display_as_tables(example):
    assert "<td>0.6127</td>" in example_chromosome()._repr_html_()
    assert "<th>proven</th>" in solve(example, "exact")._repr_html_()


def test_only_the_first_of_many_projects_are_shown():
    html = example_chromosome(27)._repr_html_()
    assert html.count("<details>") == 25 and "and 2 more" in html


def test_the_stepper(line):
    assert_text(Stepper(line, example_chromosome(4))._repr_html_(), NAMES, scripts=1)


@pytest.mark.parametrize("answers", [False, True])
def test_a_worksheet_and_its_page(line, answers):
    sheet = Worksheet(line, example_chromosome(4), "</title><mark>")
    assert_text(sheet.html(answers), [*NAMES, sheet.title])
    page = render("teaching/templates/worksheet.html", "page", sheet=sheet, answers=answers)
    assert_text(page, [*NAMES, sheet.title])


def test_a_worksheet_keeps_a_skill_that_is_named_like_one_of_its_columns():
    names = ["experience", "learning rate", "trains for", "d", "e"]
    html = Worksheet(renamed(example_instance(), names), example_chromosome()).html()
    workers = html.partition("</thead>")[0]
    assert [workers.count(f"<th>{name}</th>") for name in names[:3]] == [2, 2, 2]


def test_the_explorer(line):
    explorer = Explorer(line, example_chromosome(4))
    explorer.mode.value = "cost"
    assert_text(explorer.changes.value, NAMES[:3])
    explorer.directions[1].value, explorer.directions[4].value = 0, 1
    assert_text(explorer.status.value, NAMES[4:])


def test_a_report(line):
    report = Report(line, solve(line, evaluations=5_000, progress=False), notes=["<mark>note"])
    names = [*NAMES, "<mark>note", "<mark>h", "<mark>€"]
    assert_text(render("report/templates/report.html", "page", report=report), names)


def test_a_picture_of_the_site():
    html = render(
        "templates/common.html", "linked_picture", link="a.png", alt=NAMES[2], width=1, height=1
    )
    assert_text(html, [NAMES[2]])


def test_a_missing_argument_is_an_error():
    with pytest.raises(jinja2.UndefinedError, match="alt"):
        render("templates/common.html", "linked_picture", link="a.png", width=1, height=1)
