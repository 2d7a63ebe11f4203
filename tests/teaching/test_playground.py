"""The playground, alone in a folder and in a real browser, held to the Python that it mirrors."""

import json
import re
from collections import Counter
from dataclasses import asdict, replace
from decimal import Decimal
from itertools import accumulate, pairwise

import numpy as np
import pytest
from makers import awkward_instance
from playwright.sync_api import expect

from skillevo import Chromosome, check, decode, display, trace
from skillevo.model.plan import makespan, workforces
from skillevo.paper.decoder import key_range, roulette_pick
from skillevo.teaching import Worksheet, explain, playground
from skillevo.teaching.walkthrough import Walkthrough
from skillevo.teaching.worksheet.exercises import exercises_of

PRESETS = {preset.name: preset for preset in playground.presets()}
LAPTOP, PHONE = {"width": 1366, "height": 680}, {"width": 360, "height": 640}


@pytest.fixture(scope="module")
def path(tmp_path_factory):
    path = tmp_path_factory.mktemp("alone") / "playground.html"
    path.write_text(playground.page(), "utf-8")
    return path


@pytest.fixture(scope="module")
def sheets():
    return playground.practice_sheets()


@pytest.fixture(scope="module")
def laptop(browser):
    """One tab for most of the tests, since a new one is slow to start."""
    page = browser.new_page(offline=True)
    yield page
    page.close()


@pytest.fixture
def visit(browser, laptop, path):
    """Loads the page offline. The test fails if it asks for another file or logs anything."""
    pages, requests, errors = set(), set(), []
    listeners = {
        "request": lambda request: requests.add(request.url.partition("#")[0]),
        "pageerror": lambda error: errors.append(error),
        "console": lambda message: errors.append(message.text),
    }

    def visit(fragment="", viewport=LAPTOP, **device):
        page = browser.new_page(offline=True, **device) if device else laptop
        if page not in pages:
            pages.add(page)
            for event, listener in listeners.items():
                page.on(event, listener)
        page.goto("about:blank")
        page.set_viewport_size(viewport)
        page.goto(path.as_uri() + fragment)
        return page

    yield visit
    for page in pages:
        for event, listener in listeners.items():
            page.remove_listener(event, listener)
        if page is not laptop:
            page.close()
    assert requests == {path.as_uri()} and errors == []


def key(page, row, column):
    return page.locator(f".key[data-row='{row}'][data-column='{column}']")


def press(page, name):
    page.get_by_role("button", name=name).click()


def in_browser(page, function, cases):
    """A function's value for each case. As JSON they travel far faster than as objects."""
    script = f"text => JSON.stringify(JSON.parse(text).map({function}))"
    return json.loads(page.evaluate(script, json.dumps(cases)))


def assert_shows(page, instance, chromosome, mode, project=0):
    """The crews, the chart, the cost and the skill levels are those that Python finds."""
    plan = decode(instance, chromosome, mode)
    schedule = plan.projects[project]
    crews = page.locator("#crews tbody tr").all_inner_texts()
    for text, item in zip(crews, schedule, strict=True):
        crew = ", ".join(f"{name}\N{NO-BREAK SPACE}({skill})" for name, skill in item.crew.items())
        assert text.startswith(f"{item.activity}\t{crew}")
        assert text.split()[-2:] == [str(item.start), str(item.finish)]
    bars = page.locator(".bar").evaluate_all(
        """bars => bars.map(bar => [bar.closest(".line").firstChild.textContent,
            bar.textContent.replace("\u00a0", " "), parseFloat(bar.style.left),
            parseFloat(bar.style.width)])"""
    )
    step = 100 / (max(instance.projects[project].deadline, makespan(schedule)) + 1)
    assert sorted((name, text, round(x / step), round(w / step)) for name, text, x, w in bars) == (
        sorted(
            (name, f"{skill} of {item.activity}", item.start, item.finish - item.start)
            for item in schedule
            for name, skill in item.crew.items()
        )
    )
    figures = page.locator("#outcome dd").all_inner_texts()
    timing = "late" if makespan(schedule) > instance.projects[project].deadline else "on time"
    met = plan.projects_to_target <= len(plan.projects)
    assert figures[:3] == [
        f"{plan.summary(instance).cost[project]:g}",
        f"{makespan(schedule)}, {timing}",
        f"met after {plan.projects_to_target}" if met else "not met",
    ]
    assert figures[3:] == ([f"{plan.cost:g}"] if len(plan.projects) > 1 else [])
    growth = plan.skill_growth(instance)
    growth = growth[growth.projects_done.isin([project, project + 1])]
    cells = page.locator("#workers td:has(small)").all_inner_texts()
    for text, (_, held) in zip(cells, growth.groupby(["worker", "skill"]), strict=True):
        efficiencies = dict.fromkeys(f"{value:.3g}" for value in held.efficiency)
        assert re.findall(r"[\d.]+", text) == [*efficiencies, *map(str, held.level.unique())]


def with_key(chromosome, row, column, value, project=0):
    blocks = [block.copy() for block in chromosome.keys]
    blocks[project][row, column] = value
    return Chromosome(chromosome.direction, blocks)


def awkward_chromosome(instance, mode, rng):
    """Random keys. In half of the chromosomes, some are 0 or 1 or lie on a candidate's edge."""
    chromosome = Chromosome.random(instance, rng)
    if rng.random() < 0.5:
        return chromosome
    edges = [0, 1, 1 / 2, 1 / 3, 2 / 3, 1 / 4, 3 / 4, 1 / 5, 3 / 5]
    blocks = [
        np.where(rng.random(block.shape) < 0.4, rng.choice(edges, block.shape), block)
        for block in chromosome.keys
    ]
    chromosome = Chromosome(chromosome.direction, blocks)
    # Later gaps come from a power, whose last bit differs between libraries, and so do their edges.
    for pick in trace(instance, chromosome, mode)[1]:
        if pick.project == 0 and np.count_nonzero(pick.gaps) > 1:
            edge = min(1, key_range(pick, pick.chosen)[1])
            return with_key(chromosome, pick.row, pick.column, edge)
    return chromosome


def test_the_decoder_agrees_with_pythons_on_1000_chromosomes(visit, sheets):
    rng = np.random.default_rng(0)
    instances = [preset.instance for preset in PRESETS.values()] * 5
    instances += [sheet.instance for sheet in sheets[:10]] + list(map(awkward_instance, range(70)))
    cases = [
        (instance, awkward_chromosome(instance, mode, rng), mode)
        for instance in instances
        for mode in ["training"] * 6 + ["cost"] * 4
    ]
    assert len(cases) == 1000
    decoded = in_browser(
        visit(),
        """({instance, direction, keys, mode}) => {
            const {plan, picks} = trace(instance, {direction, keys}, mode);
            const projects = plan.projects.map(schedule =>
                schedule.map(item => [item.activity, item.start, item.finish, [...item.crew]]));
            const staff = projects.map((_, index) => {
                const now = workforceAfter(instance, plan, index + 1);
                return instance.workers.flatMap(({name, efficiency}) => Object.keys(efficiency)
                    .flatMap(skill => [now.efficiency(name, skill), now.level(name, skill)]));
            });
            return {...plan, projects, picks, staff};
        }""",
        [{**playground.decoder_input(*case[:2]), "mode": case[2]} for case in cases],
    )
    seen = Counter()
    for (instance, chromosome, mode), theirs in zip(cases, decoded, strict=True):
        plan, picks = trace(instance, chromosome, mode)
        assert theirs["projectsToTarget"] == plan.projects_to_target
        assert theirs["cost"] == plan.cost
        assert theirs["projects"] == [
            [[a.activity, a.start, a.finish, list(map(list, a.crew.items()))] for a in schedule]
            for schedule in plan.projects
        ]
        staff = [
            [
                value
                for name, held in now.efficiency.items()
                for skill, efficiency in held.items()
                for value in (efficiency, now.level(name, skill))
            ]
            for now in workforces(instance, plan.projects)
        ]
        assert np.allclose(theirs["staff"], staff[1:], rtol=0, atol=1e-12)
        for pick, other in zip(picks, theirs["picks"], strict=True):
            ours = json.loads(json.dumps(vars(pick)))
            gaps = zip(ours.pop("gaps"), other.pop("gaps"), strict=True)
            assert all(abs(gap - their_gap) < 1e-12 for gap, their_gap in gaps)
            assert other == ours
            trainees = [round(gap, 9) for gap in pick.gaps if gap]
            seen["repairs"] += bool(pick.moves)
            seen["longer repairs"] += len(pick.moves) > 2
            seen["unequal roulettes"] += len(set(trainees)) > 1
            seen["keys of 0"] += pick.key == 0
            seen["keys of 1"] += pick.key == 1
            if len(pick.candidates) > 1 and 0 < pick.key < 1:
                on_edge = pick.key in key_range(pick, pick.chosen)
                seen["edges of roulettes" if trainees else "plain edges"] += on_edge
        seen["changes of mode"] += len({pick.mode for pick in picks}) > 1
    assert len(seen) == 8 and min(seen.values()) >= 20, seen


def unequal_roulette(key):
    preset = PRESETS["gaps"]
    picks = trace(preset.instance, with_key(preset.chromosome, *preset.cell, key))[1]
    return next(pick for pick in picks if (pick.row, pick.column) == preset.cell)


def test_the_numbers_that_a_roulette_shows_lead_to_its_pick():
    assert explain.arithmetic(unequal_roulette(0.6666)).endswith("0.3 = 0.19998")
    assert explain.arithmetic(unequal_roulette(0.6667)).endswith("0.3 = 0.20001")
    rng, count, model = np.random.default_rng(0), 0, unequal_roulette(0)
    for _ in range(2_000):
        gaps = tuple(rng.choice([0, 0.1, 0.2, rng.random() / 5], 4).tolist())
        if np.count_nonzero(gaps) > 1:
            near_an_edge = np.cumsum(gaps)[rng.integers(4)] / sum(gaps) + rng.choice([-1e-4, 1e-4])
            key = round(float(np.clip(near_an_edge, 0, 1)), 4)
            names = tuple("abcd")
            chosen = names[roulette_pick(key, gaps) - 1]
            pick = replace(model, key=key, gaps=gaps, candidates=names, chosen=chosen)
            pointer = Decimal(explain.arithmetic(pick).split()[-1])
            shown = explain.options(pick)
            totals = accumulate(Decimal(option.note.split()[1]) for option in shown)
            reached = [o for o, total in zip(shown, totals, strict=True) if total >= pointer]
            assert (reached or shown[-1:])[0].chosen
            count += 1
            if count == 300:
                break
    assert count == 300


def test_only_is_said_of_the_candidates_and_not_of_all_workers():
    pick = trace(PRESETS["paper"].instance, PRESETS["paper"].chromosome)[1][13]
    assert explain.reason(pick).startswith("Of the candidates, only W3 is below target in S1")


def test_a_pick_is_explained_in_the_notebooks_words(visit):
    rng = np.random.default_rng(1)
    picks = []
    for preset in PRESETS.values():
        for mode in ["training", "cost"] * 10:
            keys = np.round(rng.uniform(-0.1, 1.1, np.shape(preset.chromosome.keys)).clip(0, 1), 4)
            picks += trace(preset.instance, Chromosome(preset.chromosome.direction, keys), mode)[1]
    assert any(pick.moves for pick in picks)
    picks += [unequal_roulette(key) for key in (0.6, 0.666, 0.6666, 0.6667, 0.667, 0, 1)]
    # Python writes a pointer below 0.0001 with an exponent, and JavaScript does not.
    picks = [pick for pick in picks if "e-" not in explain.arithmetic(pick)]
    words = "pick => [question(pick), arithmetic(pick), reason(pick)]"
    assert in_browser(visit(), words, list(map(asdict, picks))) == [
        [explain.question(pick), explain.arithmetic(pick), explain.reason(pick)] for pick in picks
    ]


def test_the_stories_of_the_presets_are_true():
    def picks_of(name, value=None):
        preset = PRESETS[name]
        chromosome = preset.chromosome
        if value is not None:
            chromosome = with_key(chromosome, *preset.cell, value)
        picks = trace(preset.instance, chromosome, preset.mode)[1]
        return picks, next(pick for pick in picks if (pick.row, pick.column) == preset.cell)

    assert (picks_of("paper")[1].chosen, picks_of("paper", 0.49)[1].chosen) == ("2", "1")
    roulette = picks_of("gaps")[1]
    assert roulette.key > 0.5 and roulette.chosen == "W2"
    assert roulette.gaps == pytest.approx([0, 0.2, 0.1, 0])
    picks, repair = picks_of("repair")
    crew = [(pick.chosen, pick.skill) for pick in picks if pick.kind == "worker"][:3]
    assert crew == [("W1", "S3"), ("W5", "S3"), ("W2", "S2")] and repair.moves[0] == ("W1", "S2")
    series = PRESETS["projects"]
    plan = decode(series.instance, series.chromosome)
    assert picks_of("projects")[0][-1].mode == "cost"
    rng = np.random.default_rng(0)
    others = [
        decode(series.instance, Chromosome(series.chromosome.direction, rng.random((5, 4, 6))))
        for _ in range(100)
    ]
    as_soon = [other for other in others if other.projects_to_target <= plan.projects_to_target]
    assert any(other.cost < plan.cost and not check(series.instance, other) for other in as_soon)


def test_every_preset_shows_pythons_plan_in_both_modes(visit):
    page = visit()
    assert_shows(page, PRESETS["paper"].instance, PRESETS["paper"].chromosome, "training")
    for preset in PRESETS.values():
        page.get_by_label("Example").select_option(label=preset.title)
        for mode in ("cost", "training"):
            page.get_by_role("radio", name=f"{mode} mode").check()
            assert_shows(page, preset.instance, preset.chromosome, mode)


def test_the_targets_get_met_over_several_projects(visit):
    page, preset = visit("#example=projects"), PRESETS["projects"]
    story = explain.story_table(preset.instance, preset.chromosome)
    assert page.locator("#projects small").all_inner_texts() == story["mode"].tolist()
    for project in story.index:
        column = page.locator(f"#progress td:nth-of-type({project + 1})").all_inner_texts()
        *gaps, cost, on_time = column
        assert sum(gap != "✓" for gap in gaps) == story["gaps left"][project]
        assert float(cost) == story["cost"][project]
        assert (on_time == "yes") == (story["makespan"][project] <= 17)
    page.get_by_role("radio", name="5 cost").check()
    expect(page.locator("#pick-heading")).to_contain_text("in cost mode")
    page.locator("#typed").fill("0.9")
    changed = with_key(preset.chromosome, *preset.cell, 0.9, project=4)
    assert_shows(page, preset.instance, changed, "training", project=4)


def test_stepping_asks_each_pick_and_gives_nothing_away(visit):
    page, preset = visit(), PRESETS["paper"]
    walk = Walkthrough(preset.instance, preset.chromosome, "training", 1)
    seen = """() => ({
        texts: ["pick-heading", "question", "so-far", "reason"].map(id => byId(id).textContent),
        bars: document.querySelectorAll(".bar").length,
        results: [...document.querySelectorAll(".key small")].filter(s => s.textContent).length,
        cost: document.querySelector("#outcome dd").textContent,
    })"""
    press(page, "Ask me each pick")
    page.locator("#next").focus()
    for index, pick in enumerate(walk.picks):
        for made in (index, index + 1):
            now = page.evaluate(seen)
            asked = [walk.heading(index), explain.question(pick), walk.so_far(index)]
            assert now["texts"][:3] == asked
            assert (now["texts"][3] == explain.reason(pick)) == (made > index)
            placed = [item for item in walk.schedule if walk.placed_by[item.activity] < made]
            assert now["bars"] == sum(len(item.crew) for item in placed)
            assert now["results"] == made and (now["cost"] == "?") == (made < len(walk.picks))
            page.keyboard.press("Enter")
    expect(page.locator("#pick-heading")).to_contain_text("Pick 1 of")
    key(page, 0, 5).click()
    expect(page.locator("#question")).to_have_text("This key is not read.")
    press(page, "Back")
    expect(page.locator("#reason")).to_have_text(explain.reason(walk.picks[2]))
    press(page, "Show it all")
    assert_shows(page, preset.instance, preset.chromosome, "training")


def test_the_keyboard_alone_will_do(visit, sheets):
    page, preset = visit(), PRESETS["paper"]

    def type_keys(*names):
        for name in names:
            page.keyboard.press(name)

    def tab_to(selector):
        for _ in range(25):
            type_keys("Tab")
            if page.locator(f"{selector}:focus").count():
                return
        pytest.fail(f"Tab never reaches {selector}")

    tab_to("[name=mode]")
    type_keys("ArrowRight")
    tab_to(".key")
    type_keys("ArrowUp", "ArrowDown", "ArrowDown", "ArrowRight", *"0,97", "Enter")
    expect(key(page, 2, 1)).to_be_focused()
    assert_shows(page, preset.instance, with_key(preset.chromosome, 2, 1, 0.97), "cost")
    type_keys("Enter", *"0.1", "Escape")
    expect(key(page, 2, 1)).to_contain_text("0.9700")
    tab_to("#slider")
    type_keys(*["ArrowRight"] * 4, "ArrowLeft")
    expect(key(page, 2, 1)).to_contain_text("0.9900")
    tab_to("[name=view]")
    type_keys("ArrowRight")
    tab_to("#boxes input")
    sheet = sheets[0]
    for answer in sheet.answer(1):
        type_keys(answer, "Enter")
    expect(page.locator("#feedback")).to_have_text("Correct.")
    type_keys("Enter", *sheet.answer(2)[0])
    expect(page.locator("#feedback")).to_contain_text("Step 2.")


@pytest.mark.parametrize("text", ["1.5", "-0.2", "0.12345", "half"])
def test_what_is_no_key_is_refused_and_the_key_stays(visit, text):
    page = visit()
    page.locator("#typed").click()
    page.keyboard.type(text)
    expect(page.locator("#key-fault")).to_contain_text("from 0 to 1")
    expect(key(page, 0, 0)).to_contain_text("0.6127")
    page.keyboard.press("Tab")
    expect(page.locator("#typed")).to_have_value("0.6127")


def centre(locator):
    box = locator.bounding_box()
    return box["x"] + box["width"] / 2, box["y"] + box["height"] / 2


def test_a_mouse_drags_a_key_and_all_follows_without_scrolling(visit):
    page, preset = visit("#example=gaps"), PRESETS["gaps"]
    x, y = centre(key(page, 0, 0))
    page.mouse.move(x, y)
    page.mouse.down()
    page.mouse.move(x - 60, y + 25, steps=3)
    assert_shows(page, preset.instance, with_key(preset.chromosome, 0, 0, 0.3127), "training")
    page.mouse.up()
    page.mouse.move(x, y)
    expect(key(page, 0, 0)).to_contain_text("0.3127")
    press(page, "Reset")
    line = page.locator("#shares").bounding_box()
    page.mouse.move(*centre(page.locator("#pointer")))
    page.mouse.down()
    for share, name in [(0.65, "W2"), (0.68, "W3")]:
        page.mouse.move(line["x"] + share * line["width"], line["y"])
        expect(page.locator("#shares .chosen")).to_contain_text(name)
    page.mouse.up()
    for part in ("#keys", "#reason", "#outcome", "#chart", "#crews", "#workers", "#progress"):
        expect(page.locator(part)).to_be_in_viewport(ratio=1)


def swipe(locator, across, down, wobble=0):
    """Move a finger from the middle of something, and first sideways by the ``wobble``."""
    screen, (x, y) = locator.page.context.new_cdp_session(locator.page), centre(locator)
    points = [(x, y), *((x + wobble + across * n / 5, y + down * n / 5) for n in range(6))]
    for index, (x, y) in enumerate(points):
        kind = "touchMove" if index else "touchStart"
        screen.send("Input.dispatchTouchEvent", {"type": kind, "touchPoints": [{"x": x, "y": y}]})
    screen.send("Input.dispatchTouchEvent", {"type": "touchEnd", "touchPoints": []})


@pytest.mark.parametrize("show", ["plan", "question", "answer"])
def test_a_scroll_changes_nothing(visit, show):
    page = visit(f"#row=3&column=5&show={show}", PHONE, has_touch=True, is_mobile=True)
    link = page.evaluate("writeLink(state)")
    for start in (page.locator("#shares"), key(page, 3, 5), key(page, 2, 4)):
        for wobble in (0, 12):
            start.evaluate("start => start.scrollIntoView({block: 'center'})")
            top = page.evaluate("scrollY")
            swipe(start, 0, -120, wobble)
            page.wait_for_function(f"scrollY > {top}")
            assert page.evaluate("writeLink(state)") == link
            page.wait_for_timeout(300)


def test_a_question_fits_a_phone_with_the_gaps_below_it_and_is_answered_by_touch(visit):
    page = visit(viewport={"width": 390, "height": 720}, has_touch=True, is_mobile=True)
    page.get_by_role("button", name="Ask me each pick").tap()
    for part in ("#question", "#guesses", "#next"):
        expect(page.locator(part)).to_be_in_viewport(ratio=1)
    pick, gaps = (page.locator(part).bounding_box() for part in ("#pick", ".gaps-panel"))
    assert 0 <= gaps["y"] - pick["y"] - pick["height"] < 20
    assert gaps["y"] + gaps["height"] - pick["y"] <= 720
    place = page.locator("#next").bounding_box()
    page.get_by_role("button", name="activity 2", exact=True).tap()
    expect(page.locator("#verdict")).to_have_text("Right.")
    assert page.locator("#next").bounding_box()["y"] == place["y"]


def test_copying_a_link_moves_nothing_and_warns_of_a_file_on_disk(visit):
    page = visit(viewport=PHONE, has_touch=True, is_mobile=True)
    place = centre(key(page, 0, 1))
    page.get_by_role("button", name="Copy a link").tap()
    expect(page.locator("#copied")).to_contain_text("will not work for others")
    assert centre(key(page, 0, 1)) == place
    page.touchscreen.tap(*place)
    expect(key(page, 0, 1)).to_have_attribute("aria-current", "true")


def test_an_open_question_locks_its_key_and_takes_an_answer_by_mouse_or_keyboard(visit):
    page = visit("#row=1&column=2&show=question")
    link = page.evaluate("writeLink(state)")
    expect(page.locator("#typed")).to_be_disabled()
    for start in (key(page, 0, 1), page.locator("#shares")):
        page.mouse.move(*centre(start))
        page.mouse.down()
        page.mouse.move(centre(start)[0] + 60, centre(start)[1], steps=3)
        page.mouse.up()
    assert page.evaluate("writeLink(state)") == link
    key(page, 0, 1).press("1")
    expect(page.locator("#verdict")).to_have_text("Right.")
    expect(key(page, 0, 1)).to_contain_text("0.2863→ 1")
    expect(page.locator("#next")).to_be_focused()
    press(page, "Back")
    page.get_by_role("button", name="activity 3", exact=True).click()
    expect(page.locator("#verdict")).to_contain_text("would have to be above 0.5 and up to 1")
    expect(page.locator("#guesses [data-verdict=wrong]")).to_contain_text("✗")
    page.keyboard.press("Enter")
    page.locator("#guesses button").first.press("Enter")
    expect(page.locator("#verdict")).to_have_text("Not activity 1. Activity 1 is already placed.")


@pytest.mark.parametrize("name", PRESETS)
def test_each_choice_of_each_pick_gets_a_true_verdict(visit, name):
    preset = PRESETS[name]
    picks = trace(preset.instance, preset.chromosome, preset.mode)[1]
    verdicts = in_browser(
        visit(f"#example={name}"),
        """({project, row, column}) => {
            draw({...state, project, row, column, show: "question", guess: null});
            return [...byId("guesses").children].map(button => button.value).map(guess => {
                draw({...state, show: "answer", guess});
                return [guess, byId("verdict").textContent];
            });
        }""",
        list(map(asdict, picks)),
    )
    for index, (pick, found) in enumerate(zip(picks, verdicts, strict=True)):
        earlier = [p for p in picks[:index] if (p.project, p.kind) == (pick.project, pick.kind)]
        taken = {explain.newcomer(p) for p in earlier if p.activity == pick.activity}
        assert [guess for guess, text in found if text == "Right."] == [pick.chosen]
        for guess, text in found:
            holds = pick.kind != "worker" or guess in preset.instance.holders[pick.skill]
            assert ("does not hold" in text) != holds and "undefined" not in text
            assert guess in taken or not re.search("in this crew|has a column", text)
            assert guess in pick.candidates or not re.search("no gap|would have", text)


def test_reset_returns_to_a_teachers_link_and_back_undoes_a_change_of_view_or_example(visit):
    page = visit("#example=gaps&mode=cost&keys=" + "-".join(["0.2500"] * 24))
    shown = page.locator("#explore").inner_text()
    press(page, "Random keys")
    expect(page).not_to_have_url(re.compile("0.2500-0.2500"))
    page.reload()
    changed = page.locator("#explore").inner_text()
    page.get_by_label("Example").select_option("repair")
    page.get_by_role("radio", name="Practise").check()
    page.go_back()
    expect(page.get_by_label("Example")).to_have_value("repair")
    expect(page.locator("#explore")).to_be_visible()
    page.go_back()
    expect(page.get_by_label("Example")).to_have_value("gaps")
    assert page.locator("#explore").inner_text() == changed != shown
    press(page, "Reset")
    assert page.locator("#explore").inner_text() == shown


@pytest.mark.parametrize("width", [360, 390, 800, 1366])
def test_the_widest_problem_shows_whole_keys_and_labels_that_stand_apart(visit, sheets, width):
    widest = max(range(len(sheets)), key=lambda number: sheets[number].chromosome.keys[0].size)
    page = visit(f"#practice={widest + 1}", {"width": width, "height": 720})
    page.get_by_role("radio", name="2").check()
    for box, answer in zip(
        page.locator("#boxes input").all(), sheets[widest].answer(2), strict=True
    ):
        box.fill(answer)
    edges = """cells => cells.map(cell => {
        const range = document.createRange();
        const texts = document.createTreeWalker(cell, NodeFilter.SHOW_TEXT), parts = [];
        while (texts.nextNode()) {
            range.selectNodeContents(texts.currentNode);
            parts.push(range.getBoundingClientRect());
        }
        const [lefts, rights] = ["left", "right"].map(side => parts.map(part => part[side]));
        return {left: Math.min(...lefts), right: Math.max(...rights)};
    })"""
    for row in page.locator("#given-keys :is(tbody, tfoot) tr").all():
        texts = row.locator("td").evaluate_all(edges)
        assert all(b["left"] - a["right"] >= 4 for a, b in pairwise(texts))
    page.get_by_role("radio", name="8").check()
    cut_off = """boxes => boxes.filter(box => {
        box.value = "0.8888";
        return box.scrollWidth > box.clientWidth;
    }).length"""
    assert page.locator("#boxes input").evaluate_all(cut_off) == 0


def test_a_finger_drags_a_key_and_can_still_scroll(visit):
    page = visit(viewport=PHONE, has_touch=True, is_mobile=True)
    page.locator("#keys").evaluate("keys => keys.scrollIntoView()")
    expect(page.locator("#chart")).to_be_in_viewport(ratio=1)
    swipe(key(page, 0, 1), 100, 0)
    expect(key(page, 0, 1)).to_contain_text("0.7863")
    page.locator("#shares").scroll_into_view_if_needed()
    swipe(page.locator("#pointer"), -230, 0)
    expect(key(page, 0, 1)).to_contain_text("0.0000")
    page.locator("#keys").evaluate("keys => keys.scrollIntoView()")
    top = page.evaluate("scrollY")
    swipe(key(page, 3, 3), 10, -120)
    page.wait_for_function(f"scrollY > {top}")
    expect(key(page, 3, 3)).to_contain_text("0.8630")


def test_a_link_carries_the_state(visit):
    page = visit()
    page.get_by_label("Example").select_option("projects")
    page.get_by_role("radio", name="Cost mode").check()
    page.get_by_role("radio", name="3 cost").check()
    press(page, "Random keys")
    press(page, "Ask me each pick")
    key(page, 2, 3).click()
    press(page, "Show the answer")
    shown = page.locator("#explore").inner_text()
    press(page, "Copy a link")
    link = page.locator("#link").input_value()
    expect(page).to_have_url(link)
    assert visit("#" + link.partition("#")[2]).locator("#explore").inner_text() == shown
    page.evaluate("location.hash = 'practice=7'")
    expect(page.locator("#problem")).to_have_value("6")
    expect(page.locator("#boxes")).to_be_visible()


def test_a_damaged_link_says_so_and_opens_the_papers_example(visit):
    default = visit().locator("#explore").inner_text()
    keys = "-".join(["0.5000"] * 24)
    page = visit(f"#example=paper&mode=cost&project=1&row=3&column=2&show=answer&keys={keys}")
    expect(page.locator("#notice")).to_be_hidden()
    expect(page.locator("#arithmetic")).to_have_text("ceil(0.5000 x 2) = 1")
    follow = """async fragment => {
        for (const link of ["example=gaps", fragment]) {
            location.hash = link;
            await new Promise(done => addEventListener("hashchange", done, {once: true}));
        }
        const notice = byId("notice").hidden ? "" : byId("notice").innerText;
        return [notice, byId("explore").innerText, document.images.length];
    }"""
    markup = "<img src=x>"
    for fragment in [
        *(f"{name}={markup}" for name in ("example", "mode", "show", "row", "keys", "practice")),
        *(markup, "%", "example=constructor", "project=2", "row=0", "column=7", "row=1.5"),
        *(f"keys={keys[:-2]}", f"keys={keys[:-7]}", f"keys=1.{keys[2:]}", "practice=21"),
        *("example=gaps&mode=co", "instance={}", "practice=G-7K3M-Q2XA-9BTD-4HWN"),
    ]:
        notice, shown, images = page.evaluate(follow, fragment)
        assert notice.startswith("This link is damaged") and (shown, images) == (default, 0)
    assert page.evaluate(follow, "example=paper") == ["", default, 0]


def test_practice_marks_as_the_student_types(visit, sheets):
    page, sheet = visit("#practice=2"), sheets[1]
    boxes, feedback = page.locator("#boxes input"), page.locator("#feedback")
    marks = page.locator(".mark")
    page.get_by_role("radio", name="4").check()
    first, second, third = exercises_of(sheet)[3].steps[:3]
    boxes.nth(0).fill(first.answer.lower())
    boxes.nth(1).fill("W")
    assert marks.all_inner_texts()[:2] == ["✓", ""] and "wrong" not in feedback.inner_text()
    boxes.nth(1).press("9")
    boxes.nth(2).fill("8")
    assert marks.all_inner_texts()[:4] == ["✓", "✗", "✗", ""]
    expect(feedback).to_have_text(
        f"Step 2 is wrong. {second.question} You gave W9. {second.working}"
    )
    boxes.nth(1).fill(second.answer[1:])
    expect(feedback).to_contain_text(third.working)
    boxes.nth(2).fill("<b>who</b>")
    boxes.nth(2).press("Enter")
    expect(feedback).to_contain_text("“<b>who</b>” cannot be read")

    page.get_by_role("radio", name="6").check()
    boxes.fill("1")
    assert marks.all_inner_texts() == [""]
    boxes.press("Enter")
    expect(feedback).to_contain_text(exercises_of(sheet)[5].steps[0].working)
    for exercise in (6, 7):
        page.get_by_role("radio", name=str(exercise)).check()
        boxes.fill("")
        for character in f"{sheet.answer(exercise)[0]:g}":
            boxes.press(character)
            assert "wrong" not in feedback.inner_text()
        expect(feedback).to_have_text("Correct.")

    page.get_by_label("Problem").select_option("0")
    expect(page.locator("#solved li")).to_have_count(0)
    page.get_by_label("Problem").select_option("1")
    expect(page.locator("#solved li")).to_have_count(2)
    page.get_by_role("radio", name="8").check()
    boxes.first.focus()
    solution = Chromosome(sheet.chromosome.direction, [sheet.answer(8)])
    for pick in trace(sheet.instance, solution, "cost")[1]:
        page.keyboard.insert_text(str(pick.key))
        page.keyboard.press("Enter")  # It leads to the next key that the decoder reads.
    expect(feedback).to_have_text("Correct.")


def test_a_practice_problem_shows_the_tables_of_its_sheet(visit, sheets):
    page, sheet = visit("#practice=5"), sheets[4]
    instance = sheet.instance

    def shown(name):
        rows = page.locator(f"#given-{name} tbody tr").all_inner_texts()
        return [row.split("\t") for row in rows]

    def texts(frame):
        return frame.astype(str).to_numpy().tolist()

    assert shown("activities") == texts(display.activities_table(instance, instance.projects[0]))
    assert shown("workers") == [
        [*row, "20", "0.7"] for row in texts(display.workers_table(instance))
    ]
    assert shown("targets") == [["T1", "W2", "2", "2", ""], ["T2", "W3", "2", "", "2"]]
    assert [list(map(float, row[1:])) for row in shown("keys")] == sheet.chromosome.keys[0].tolist()


def test_the_keys_say_what_each_column_is_for_once_the_student_has_found_it(visit, sheets):
    page, steps = visit("#practice=1"), exercises_of(sheets[0])[1].steps
    page.get_by_role("radio", name="2").check()
    uses = page.locator("#given-keys tfoot td")
    for box, step in zip(page.locator("#boxes input").all(), steps, strict=True):
        expect(uses).to_have_count(0)
        box.fill(step.answer)
    expect(uses).to_have_text([f"{step.answer} of {step.activity}" for step in steps])


def test_practice_gives_the_verdicts_of_the_worksheet(visit, sheets):
    page, rng = visit(), np.random.default_rng(2)
    cases, verdicts = [], []
    for number, sheet in enumerate(sheets):
        for exercise in range(1, 8):
            right = sheet.answer(exercise)
            last = right[-1]
            if isinstance(last, str):
                endings = [last, last.lower(), last[-1], f"{last[:-1]}{int(last[-1]) % 3 + 1}"]
                if exercise == 2:
                    endings += [f"{last} of {activity}" for activity in "1234"]
                if exercise in (3, 4):
                    endings += [f"{last} ({skill})" for skill in sheet.instance.skills]
            else:
                endings = [f"{last + error:g}" for error in (0, 0.001, -0.001, 0.002, 1)]
            for ending in endings:
                texts = [*map(str, right[:-1]), ending]
                cases.append([number, exercise - 1, texts])
                verdicts.append(sheet.check(exercise, texts).correct)
    by_steps = "([n, e, texts]) => markSteps(DATA.problems[n].exercises[e].steps, texts).verdict"
    assert in_browser(page, by_steps, cases) == ["right" if ok else "wrong" for ok in verdicts]

    cases, verdicts = [], []
    for number, sheet in enumerate(sheets):
        for _ in range(15):
            keys = np.array(sheet.answer(8))
            keys = np.where(rng.random(keys.shape) < 0.1, rng.random(keys.shape).round(2), keys)
            cases.append([number, keys.astype(str).tolist()])
            verdicts.append(sheet.check(8, keys).correct)
    by_keys = "([n, texts]) => markKeys(DATA.problems[n], texts).verdict"
    assert in_browser(page, by_keys, cases) == ["right" if ok else "wrong" for ok in verdicts]
    assert 50 < sum(verdicts) < 250


def test_the_hints_of_the_last_exercise_lead_to_a_solution(visit, sheets):
    """Follow each hint to the very top of its range, and never be scolded on the way there."""
    solutions = in_browser(
        visit(),
        """number => {
            const problem = DATA.problems[number];
            const texts = problem.keys[0].map(row => row.map(() => "0.5"));
            let scolded = false;
            for (let turn = 0; turn < 40; turn++) {
                const {verdict, verdicts, message} = markKeys(problem, texts);
                if (verdict === "right") break;
                const box = verdicts.indexOf("wrong"), width = texts[0].length;
                const top = /up to ([\\d.]+)/.exec(message)[1];
                for (let length = 1; length <= top.length; length++) {
                    texts[Math.floor(box / width)][box % width] = top.slice(0, length);
                    scolded ||= markKeys(problem, texts, box).verdicts[box] === "wrong";
                }
            }
            return [texts.map(row => row.map(Number)), scolded];
        }""",
        list(range(len(sheets))),
    )
    for sheet, (keys, scolded) in zip(sheets, solutions, strict=True):
        assert sheet.check(8, keys) and not scolded


def test_the_pool_has_unequal_roulettes_and_nothing_of_a_graded_sheet(path, sheets):
    def has_unequal_gaps(sheet):
        picks = trace(sheet.instance, sheet.chromosome)[1]
        return any(len({round(gap, 9) for gap in pick.gaps if gap}) > 1 for pick in picks)

    assert sum(map(has_unequal_gaps, sheets)) >= 4
    assert all(Worksheet.from_code(sheet.code).chromosome == sheet.chromosome for sheet in sheets)
    text = path.read_text("utf-8")
    assert not re.search(r"(?i)seed|sha-?256|crypto|\b[PG](-\w{4}){4}", text)
    assert not re.search(r"innerHTML|insertAdjacentHTML|document\.write|\beval\(", text)


@pytest.mark.parametrize("width", [360, 800, 1366])
def test_nothing_sticks_out_sideways(visit, sheets, width):
    page = visit(viewport={"width": width, "height": 700})
    page.locator("summary").click()
    expect(page.locator(".rules li").first).to_be_visible()
    too_wide = """() => [document.documentElement, ...document.querySelectorAll(
            ".panel, .key, .bar, #pick, #outcome, #shares span, td")]
        .filter(part => part.scrollWidth > part.clientWidth + 1).map(part => part.outerHTML)"""
    for name in PRESETS:
        page.get_by_label("Example").select_option(name)
        assert page.evaluate(too_wide) == []
    press(page, "Ask me each pick")
    assert page.evaluate(too_wide) == []
    widest = max(range(len(sheets)), key=lambda number: sheets[number].chromosome.keys[0].size)
    page.get_by_role("radio", name="Practise").check()
    page.get_by_label("Problem").select_option(str(widest))
    for exercise in "48":
        page.get_by_role("radio", name=exercise).check()
        assert page.evaluate(too_wide) == []


def test_what_a_colour_says_is_also_written(visit):
    """With the page's colours overridden, the words, signs and borders still tell all."""
    page = visit("#example=gaps", forced_colors="active")
    parts = page.locator("#shares span").all_inner_texts()
    assert [" ".join(part.split()) for part in parts] == ["✓ W2 gap 0.2", "W3 gap 0.1"]
    assert_shows(page, PRESETS["gaps"].instance, PRESETS["gaps"].chromosome, "training")
    expect(key(page, 0, 5)).to_contain_text("unread")
    expect(key(page, 2, 4)).to_have_css("outline-style", "solid")
    expect(key(page, 2, 3)).to_have_css("outline-style", "none")
    modes = page.locator("#modes span")
    expect(modes.first).to_have_css("text-decoration-line", "underline")
    expect(modes.last).to_have_css("text-decoration-line", "none")


def test_without_scripts_the_page_says_why_it_is_empty(visit):
    page = visit(java_script_enabled=False)
    assert "needs JavaScript" in page.inner_text("body")
