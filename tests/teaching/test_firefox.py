"""The main paths of the playground and the slides, in a second browser."""

import shutil

import pytest
from needs import missing

from skillevo import decode
from skillevo.teaching import lecture, playground

pytestmark = pytest.mark.slow
ENTER, LEFT, RIGHT = "\ue007", "\ue012", "\ue014"  # WebDriver has these codes for the keys.


class Firefox:
    """Playwright drives only its own build of Firefox, so this uses Mozilla's Marionette."""

    def __init__(self, driver, folder):
        self.driver, self.folder = driver, folder

    def open(self, name):
        self.driver.navigate("about:blank")
        self.driver.navigate(f"{self.folder.as_uri()}/{name}")
        self.run("window.faults = []; addEventListener('error', e => faults.push(e.message))")

    def run(self, script):
        return self.driver.execute_script(script, sandbox=None)

    def find(self, selector):
        return self.driver.find_element("css selector", selector)

    def text(self, selector):
        return self.find(selector).text

    def press(self, *keys):
        self.driver.actions.sequence("key", "keyboard").send_keys("".join(keys)).perform()

    def drag(self, selector, pixels):
        mouse = self.driver.actions.sequence("pointer", "mouse", {"pointerType": "mouse"})
        mouse.pointer_move(0, 0, origin=self.find(selector)).pointer_down()
        mouse.pointer_move(pixels, 0, origin="pointer").pointer_up().perform()


@pytest.fixture(scope="module")
def started(tmp_path_factory):
    from marionette_driver.marionette import Marionette

    binary = shutil.which("firefox-esr") or shutil.which("firefox")
    if not binary:
        missing("no Firefox on PATH")
    folder = tmp_path_factory.mktemp("firefox")
    for name, html in {"playground.html": playground.page(), **lecture.pages()}.items():
        (folder / name).write_text(html, "utf-8")
    offline = {"network.dns.disabled": True, "network.connectivity-service.enabled": False}
    driver = Marionette(bin=binary, headless=True, gecko_log=str(folder / "log"), prefs=offline)
    try:
        driver.start_session()
        driver.set_window_rect(width=1366, height=900)
        yield Firefox(driver, folder)
    finally:
        driver.cleanup()


@pytest.fixture
def firefox(started):
    yield started
    assert started.run("return window.faults") == []


def test_each_example_shows_pythons_cost(firefox):
    for preset in playground.presets():
        firefox.open(f"playground.html#example={preset.name}")
        plan = decode(preset.instance, preset.chromosome, preset.mode)
        assert firefox.text("#outcome dd") == f"{plan.summary(preset.instance).cost[0]:g}"


def test_a_key_is_dragged_typed_and_reset(firefox):
    firefox.open("playground.html")
    firefox.drag(".key", -60)
    assert firefox.text(".key").split() == ["0.3127", "→", "1"]
    firefox.press(*"0.9", ENTER)
    assert firefox.text(".key b") == "0.9000"
    firefox.drag("#shares", -40)
    assert 0.3 < float(firefox.text(".key b")) < 0.5
    firefox.find("#reset").click()
    assert firefox.text(".key b") == "0.6127"


def test_questions_are_answered_and_back_returns_from_the_practice(firefox):
    firefox.open("playground.html")
    firefox.find("#stepping").click()
    firefox.find("#guesses [value='3']").click()
    assert "must wait for activity 2" in firefox.text("#verdict")
    firefox.press(ENTER, "1")
    assert firefox.text("#verdict") == "Right."
    firefox.find("#share").click()
    assert "will not work for others" in firefox.text("#copied")
    firefox.find("[name=view][value=practice]").click()
    firefox.find("#boxes input").click()
    for answer in playground.practice_sheets()[0].answer(1):
        firefox.press(answer, ENTER)
    assert firefox.text("#feedback") == "Correct."
    firefox.driver.go_back()
    assert firefox.text("#pick-heading").startswith("Pick 2 of 17")


def test_the_slides_turn_and_fit_the_window(firefox):
    firefox.open("slides.html")
    answer = "return getComputedStyle(document.querySelector('.now .answer')).visibility"
    firefox.press(RIGHT)
    assert firefox.text(".now footer").startswith("2 /") and firefox.run(answer) == "hidden"
    firefox.find(".now h1").click()
    assert firefox.run(answer) == "visible"
    firefox.press(LEFT, LEFT)
    assert firefox.text(".now footer").startswith("1 /")
    too_large = """steps.filter((_, step) => {
        show(step);
        return [...document.querySelectorAll(".now *")].some(part =>
            part.getBoundingClientRect().bottom > innerHeight);
    }).length"""
    assert firefox.run(f"return window.eval(`{too_large}`)") == 0
