"""The slides, the lesson plan and the handout, in a real browser."""

import re

import pytest

from skillevo.teaching import lecture

SCREENS = [(1280, 720), (1024, 768), (740, 360)]


@pytest.fixture(scope="module")
def folder(tmp_path_factory):
    folder = tmp_path_factory.mktemp("lecture")
    for name, html in lecture.pages().items():
        (folder / name).write_text(html, "utf-8")
    return folder


@pytest.fixture
def visit(browser, folder):
    """Opens a page of the lecture. It must raise no error, and load nothing but the lecture."""
    contexts, faults = [], []

    def visit(name, width=1280, height=720, **options):
        contexts.append(browser.new_context(viewport={"width": width, "height": height}, **options))
        contexts[-1].route(re.compile("^(?!file:|data:)"), refuse)
        page = contexts[-1].new_page()
        page.on("pageerror", lambda error: faults.append(error))
        page.goto(f"{folder.as_uri()}/{name}")
        return page

    def refuse(route):
        faults.append(route.request.url)
        route.abort()

    yield visit
    for context in contexts:
        context.close()
    assert faults == []


def state(page):
    """The number of the slide on show, and whether an answer is."""
    slide = page.locator(".slide:visible")
    return int(slide.locator("footer").inner_text().split()[0]), slide.locator(
        ".answer"
    ).is_visible()


def sheets(pdf):
    return len(re.findall(rb"/Type /Page\b", pdf))


def test_a_question_comes_before_its_answer_with_keys_or_a_clicker(visit):
    page = visit("slides.html")
    for key, expected in [
        ("ArrowLeft", (1, False)),
        ("ArrowRight", (2, False)),
        ("PageDown", (2, True)),
        ("Space", (3, False)),
        ("PageUp", (2, True)),
        ("ArrowLeft", (2, False)),
        ("End", (page.locator(".slide").count(), False)),
        ("PageDown", (page.locator(".slide").count(), False)),
        ("Home", (1, False)),
    ]:
        page.keyboard.press(key)
        assert state(page) == expected, key


def test_taps_and_swipes_turn_the_slides(visit):
    page = visit("slides.html#4", 740, 360, has_touch=True)
    touch = page.context.new_cdp_session(page)

    def swipe(start, end):
        for kind, xs in [("touchStart", [start]), ("touchMove", [end]), ("touchEnd", [])]:
            points = [{"x": x, "y": 200} for x in xs]
            touch.send("Input.dispatchTouchEvent", {"type": kind, "touchPoints": points})
        return state(page)

    assert swipe(600, 600) == (4, True)
    assert swipe(300, 100) == (5, False)
    assert swipe(300, 500) == (4, True)
    assert swipe(50, 50) == (4, False)


@pytest.mark.parametrize("address", ["#0", "#999", "#x"])
def test_an_address_with_no_such_slide_opens_the_first(visit, address):
    assert state(visit(f"slides.html{address}")) == (1, False)


@pytest.mark.parametrize(("width", "height"), SCREENS)
def test_every_slide_fits_the_screen_in_large_type(visit, width, height):
    page = visit("slides.html", width, height)
    for number in range(1, page.locator(".slide").count() + 1):
        page.evaluate(f"location.hash = {number}")
        slide = page.get_by_label(f"Slide {number}", exact=True)
        slide.wait_for()
        for box, size in slide.locator("*:not(footer)").evaluate_all(
            """parts => parts.map(part =>
                [part.getBoundingClientRect(), parseFloat(getComputedStyle(part).fontSize)])"""
        ):
            assert box["left"] >= 0 and box["right"] <= width and box["bottom"] <= height, number
            # On a slide 7.5 inches tall, this is 17 points.
            assert size >= min(height, width * 9 / 16) * 17 / 540, number


def test_the_slides_print_one_to_a_page_with_their_answers(visit):
    page = visit("slides.html#5")
    assert sheets(page.pdf(prefer_css_page_size=True)) == page.locator(".slide").count()
    assert sheets(page.pdf(format="A4", landscape=True)) == page.locator(".slide").count()
    page.emulate_media(media="print")
    assert page.locator(".answer:visible").count() == page.locator(".question").count() > 15


def test_without_scripts_every_slide_can_be_read(visit):
    page = visit("slides.html", java_script_enabled=False)
    assert page.locator(".slide:visible").count() == page.locator(".slide").count() > 20


def test_the_slides_give_the_answers_that_a_pencil_does(visit):
    page = visit("slides.html", java_script_enabled=False)
    for title, expected in {
        "How a key picks": ["ceil(0.4200 x 3) = 2, so it picks W2"],
        "backwards": ["above 2/3, and up to 1"],
        "finish the order": ["2, 1, 3"],
        "A second worker": ["ceil(0.1304 x 3) = 1", "W3, W4 and W5"],
        "trainees come first": ["W2 lacks 0.1 in S1 and 0.2 in S2"],
        "unequal gaps": ["gap 0.1", "gap 0.2", "0.4500 x 0.3 = 0.135", "lands on W4"],
        "How long": ["ceil(4 x 3 / (0.5 + 0.6 + 0.8)) = 7"],
        "When it starts": ["At 7,", "ends at 16"],
        "the project costs": ["70 + 40 + 40 + 45 = 195", "W5 does nothing"],
        "the crews learn": ["20 + 4 + 3 = 27", "= 0.617"],
        "one project to many": ["After 3,"],
    }.items():
        slide = page.locator(".slide", has=page.get_by_role("heading", name=title))
        answer = slide.locator(".answer").inner_text().replace("×", "x")
        assert all(part in answer for part in expected), answer


def test_neither_of_the_last_two_plans_dominates_the_other(visit):
    page = visit("slides.html", java_script_enabled=False)
    cells = page.locator(".slide", has_text="Other keys, other plans").locator("td")
    _, soon, dear, _, late, cheap = cells.all_inner_texts()
    assert int(soon) < int(late) and float(dear) > float(cheap)


def test_the_plan_fills_50_minutes_and_covers_each_slide_once(visit):
    plan, slides = visit("lesson-plan.html"), visit("slides.html", java_script_enabled=False)
    minute, covered = 0, []
    for row in plan.locator("#timetable tbody tr").all():
        minutes, title, numbers = row.locator("td").all_inner_texts()
        start, end = map(int, minutes.split(" to "))
        assert start == minute
        assert plan.get_by_role("heading", name=f"{title} ({end - start} minutes)").count() == 1
        minute, ends = end, numbers.split(" to ")
        covered += range(int(ends[0]), int(ends[-1]) + 1)
    titles = slides.locator("h1").all_inner_texts()
    assert minute == 50 and covered == list(range(1, len(titles) + 1))
    numbered = [f"Slide {number}. {title}" for number, title in enumerate(titles, 1)]
    assert plan.locator("h3").all_inner_texts() == numbered
    text = plan.inner_text("main")
    assert all(question in text for question in slides.locator(".question").all_inner_texts())
    plan.get_by_role("link", name="Slide 12").click()
    plan.wait_for_selector(".slide.now")
    assert state(plan) == (12, False)


def test_the_slides_link_to_the_book_and_the_playground_without_turning(visit):
    page = visit("slides.html")
    links = page.locator(".slide.now a")
    assert [link.get_attribute("href") for link in links.all()] == ["index.html", "playground.html"]
    links.first.evaluate("link => link.onclick = event => event.preventDefault()")
    links.first.click()
    links.first.press("Enter")
    assert state(page) == (1, False)


@pytest.mark.parametrize("paper", ["A4", "Letter"])
def test_the_handout_is_one_page(visit, paper):
    assert sheets(visit("handout.html").pdf(format=paper)) == 1


def test_the_handout_has_the_rules_and_the_crews_of_table_8(visit):
    page = visit("handout.html")
    assert page.locator(".rules li").count() == 8
    crews = [row.split("\t")[1:] for row in page.locator("#outcome tr").all_inner_texts()]
    assert crews[1:] == [
        ["W2", "W1, W3", "W1", "W3", "W2", "W3, W4"],
        ["W2", "W3, W1", "W2", "W3", "W2", "W3, W4"],
    ]


@pytest.mark.parametrize("name", ["lesson-plan.html", "handout.html"])
def test_the_plan_and_the_handout_fit_a_phone(visit, name):
    assert visit(name, 360).evaluate("document.documentElement.scrollWidth") <= 360
