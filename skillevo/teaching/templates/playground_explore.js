// Draws the keys, the chosen key's pick, and all that follows from the keys.

// Below 0 if the decoder reads the first key earlier: two rows in turn, and then down each column.
function readingOrder(one, other) {
  return one.project - other.project ||
    Math.min(one.row, 2) - Math.min(other.row, 2) ||
    one.column - other.column ||
    one.row - other.row;
}

// The decoding of a state, and how much of it the student has reached.
function sceneOf(state) {
  const {instance, direction} = state.preset;
  const {plan, picks: allPicks} = trace(instance, {direction, keys: state.keys}, state.mode);
  const picks = allPicks.filter(pick => pick.project === state.project);
  const pick = picks.find(other => readingOrder(other, state) === 0);
  const before = picks.filter(other => readingOrder(other, state) < 0);
  let made = picks;
  if (state.show === "question") made = before;
  if (state.show === "answer") made = pick ? [...before, pick] : before;
  // An activity's times are known once its crew, and every earlier crew, is complete.
  const schedule = plan.projects[state.project];
  const isOpen = item => picks.slice(made.length).some(other => other.activity === item.activity);
  const settled = schedule.filter((_, index) => !schedule.slice(0, index + 1).some(isOpen));
  const finished = made.length === picks.length;
  const projectsDone = state.show === "plan" ? plan.projects.length : state.project + finished;
  const workforces = Array.from({length: plan.projects.length + 1}, (_, done) =>
    workforceAfter(instance, plan, done));
  return {
    instance, direction, plan, allPicks, picks, pick, before, made, schedule, settled, finished,
    projectsDone, workforces,
    projectType: projectsOf(instance)[state.project],
    workforce: workforces[state.project],
    modes: plan.projects.map((_, index) => allPicks.find(other => other.project === index).mode),
  };
}

// The parts that only another preset changes. All its projects have the same shape of keys.
function buildExplorer(preset) {
  fill("story", preset.story);
  fill("levels", preset.levels);
  fill("targets", targetsTable(preset.instance, preset.direction));
  fill("projects", ...preset.keys.map((_, index) =>
    choice("project", index, index + 1, " ", make("small"))));
  byId("project-choice").hidden = preset.keys.length === 1;
  fill("keys", keysTable(preset.keys[0], (row, column) =>
    make("button", {type: "button", class: "key", "data-row": row, "data-column": column})));
  byId("keys").firstChild.append(make("tfoot", {}, make("tr", {id: "purposes"})));
}

function drawExplorer(state) {
  const scene = sceneOf(state);
  byId("preset").value = state.preset.name;
  choose("mode", state.mode);
  choose("project", state.project);
  byId("projects").querySelectorAll("small").forEach((note, index) => {
    note.textContent = index <= scene.projectsDone ? scene.modes[index] : "?";
  });
  for (const place of document.querySelectorAll(".which-project")) {
    place.textContent = state.keys.length > 1 ? ` of project ${state.project + 1}` : "";
  }
  drawKeys(state, scene);
  drawPick(state, scene);
  drawGuesses(state, scene);
  drawOutcome(scene);
  drawChart(scene);
  drawCrews(scene);
  drawWorkers(state, scene);
  drawProgress(scene);
  fill("activities", activitiesTable(scene.instance, scene.projectType));
}

// The buttons themselves stay, since one of them may have the focus or be dragged.
function drawKeys(state, {picks, made}) {
  for (const button of byId("keys").querySelectorAll(".key")) {
    const row = Number(button.dataset.row);
    const column = Number(button.dataset.column);
    const key = state.keys[state.project][row][column];
    const pick = picks.find(other => other.row === row && other.column === column);
    let result = "";
    if (made.includes(pick)) result = pick.moves.length > 0 ? "repair" : `→ ${pick.chosen}`;
    if (!pick && state.show === "plan") result = "unread";
    const chosen = row === state.row && column === state.column;
    button.replaceChildren(make("b", {}, keyText(key)), make("small", {}, result));
    button.style.setProperty("--key", percent(key));
    button.classList.toggle("read", made.includes(pick));
    button.setAttribute("aria-label", `${keyPlace(row, column)}: ${keyText(key)} ${result}`);
    button.setAttribute("aria-current", chosen);
    button.tabIndex = chosen ? 0 : -1;
  }
  const purposes = picks.filter(pick => pick.kind === "skill").map(pick =>
    make("td", {}, made.includes(pick) ? `${pick.skill} of ${pick.activity}` : "?"));
  fill("purposes", make("th", {scope: "row"}, "is for"), ...purposes);
}

function drawPick(state, {allPicks, picks, pick, before, made}) {
  const key = state.keys[state.project][state.row][state.column];
  const answered = made.includes(pick);
  if (pick) {
    const mode = pick.kind === "worker" ? `, in ${pick.mode} mode` : "";
    const count = `Pick ${before.length + 1} of ${picks.length}`;
    fill("pick-heading", `${count}. ${PASSES[pick.kind]}${mode}`);
    fill("question", question(pick));
    fill("so-far", soFar(pick, before));
    fill("arithmetic", answered ? arithmetic(pick) : "");
    fill("reason", answered ? reason(pick) : "Work it out on paper, and then choose.");
  } else {
    fill("pick-heading", `The key in ${keyPlace(state.row, state.column)}`);
    fill("question", "This key is not read.");
    fill("so-far");
    fill("arithmetic");
    fill("reason", whyUnread(state, picks));
  }

  const parts = (answered ? options(pick) : []).map(({name, note, share, chosen}) =>
    make("span", {class: chosen ? "chosen" : "", style: `width: ${percent(share)}`},
      make("b", {}, chosen ? `✓ ${name}` : name), make("small", {}, note)));
  const blank = make("span", {class: "blank"}, pick && !answered ? "?" : "no candidates");
  fill("shares", ...(parts.length > 0 ? parts : [blank]));
  fill("line-end", answered && isRoulette(pick) ? rouletteNumber(pick, sum(pick.gaps)) : 1);
  byId("pointer").style.left = percent(key);
  byId("slider").value = key;
  const isOpen = Boolean(pick) && !answered;
  byId("slider").disabled = byId("typed").disabled = isOpen;
  byId("explore").classList.toggle("locked", isOpen);
  // What the student is typing stays as it is, so that "0." does not turn into "0.0000".
  if (document.activeElement !== byId("typed")) byId("typed").value = keyText(key);

  const stepping = state.show !== "plan";
  let next = allPicks.some(other => readingOrder(other, state) > 0) ? "Next pick" : "Start again";
  if (pick && !answered) next = "Show the answer";
  fill("next", next);
  fill("stepping", stepping ? "Show it all" : "Ask me each pick");
}

// While the student is asked, a button for everything of the pick's kind, and then their mark.
function drawGuesses({show, guess}, scene) {
  const {instance, projectType, pick} = scene;
  byId("guessing").hidden = show === "plan";
  const names = {
    activity: projectType.activities.map(activity => activity.name),
    skill: instance.skills,
    worker: instance.workers.map(worker => worker.name),
  };
  fill("guesses", ...(names[pick?.kind] ?? []).map(name => {
    const button = make("button", {type: "button", value: name}, candidateName(pick, name));
    button.disabled = show === "answer";
    if (name === guess) {
      button.dataset.verdict = name === pick.chosen ? "right" : "wrong";
      button.prepend(name === pick.chosen ? "✓\u00a0" : "✗\u00a0");
    }
    return button;
  }));
  if (!guess) fill("verdict");
  else if (guess === pick.chosen) fill("verdict", "Right.");
  else fill("verdict", `Not ${candidateName(pick, guess)}. ${whyNot(guess, scene)}`);
}

function whyUnread({row, column}, picks) {
  if (row === 0) return "Every activity is placed before this column, so the key is left over.";
  const {skill, activity} = picks.find(pick => pick.kind === "skill" && pick.column === column);
  const count = picks.filter(pick => pick.kind === "worker" && pick.column === column).length;
  return `This column is for ${skill} of activity ${activity}, which needs only ${count} ` +
    `${count === 1 ? "worker" : "workers"}. Other keys may give the column another skill.`;
}

function drawOutcome({plan, schedule, projectType, workforce, finished, projectsDone}) {
  const figure = (label, value) => make("div", {}, make("dt", {}, label), make("dd", {}, value));
  const count = plan.projects.length;
  const length = makespan(schedule);
  const timing = length > projectType.deadline ? "late" : "on time";
  let targets = projectsDone === count ? "not met" : "?";
  if (plan.projectsToTarget <= projectsDone) targets = `met after ${plan.projectsToTarget}`;
  const figures = [
    figure("Cost", finished ? projectCost(workforce, schedule) : "?"),
    figure("Makespan", finished ? `${length}, ${timing}` : "?"),
    figure("Targets", targets),
  ];
  if (count > 1) figures.push(figure("Total cost", projectsDone === count ? plan.cost : "?"));
  fill("outcome", ...figures);
}

// The Gantt chart of the activities whose times are settled.
function drawChart({instance, projectType, schedule, settled, pick, made}) {
  const horizon = Math.max(projectType.deadline, makespan(schedule)) + 1;
  const at = time => `left: ${percent(time / horizon)}`;
  const line = (label, parts) => make("div", {class: "line"},
    make("span", {}, label), make("div", {class: "lane"}, ...parts));
  const bar = (name, {activity, start, finish, crew}) => {
    const skill = crew.get(name);
    const picked = made.includes(pick) && pick.activity === activity && pick.chosen === name;
    const width = percent((finish - start) / horizon);
    return make("span", {
      class: picked ? "bar picked" : "bar",
      style: `${at(start)}; width: ${width}; background: ${DATA.colours[skill]}`,
    }, `${skill} of\u00a0${activity}`);
  };
  const lines = instance.workers.map(({name}) => line(name, [
    ...settled.filter(item => item.crew.has(name)).map(item => bar(name, item)),
    make("span", {class: "deadline", style: at(projectType.deadline)}),
  ]));
  const ticks = [];
  for (let time = 0; time < horizon; time += 2) {
    ticks.push(make("span", {class: "tick", style: at(time)}, time));
  }
  const label = make("small", {}, `deadline ${projectType.deadline}`);
  lines[0].querySelector(".deadline").append(label);
  fill("chart", ...lines, line("time", ticks));
}

function drawCrews({projectType, schedule, settled, made, workforce, finished}) {
  const rows = schedule.map((item, index) => {
    if (!settled.includes(item)) {
      // The first picks are the order, so the activity is known once it has had its own.
      const begun = made.filter(pick => pick.kind === "worker" && pick.activity === item.activity);
      const crew = new Map(begun.flatMap(pick => [[pick.chosen, pick.skill], ...pick.moves]));
      return [index < made.length ? item.activity : "?", `${crewText(crew)} …`, "?", "?"];
    }
    const base = named(projectType.activities, item.activity).duration;
    const takes = durationText(base, item, workforce);
    const crew = [crewText(item.crew), make("small", {}, takes)];
    return [item.activity, crew, item.start, item.finish];
  });
  fill("crews", table(["activity", "crew", "start", "finish"], rows));
  const wages = onDuty(schedule).sort().map(name => `${workforce.wage(name)}\u00a0(${name})`);
  fill("paid", finished ? `Cost = ${wages.join(" + ")} = ${projectCost(workforce, schedule)}` : "");
}

// Eq. 1 with its numbers. They get more digits if rounding would seem to change the duration.
function durationText(base, {crew, start, finish}, workforce) {
  const exact = [...crew].map(([name, skill]) => workforce.efficiency(name, skill));
  const rounded = digits => exact.map(efficiency => Number(efficiency.toFixed(digits)));
  const agrees = shown => duration(base, crew.size, sum(shown)) === finish - start;
  const shown = [3, 4, 6].map(rounded).find(agrees) ?? exact;
  return `takes ceil(${base} x ${crew.size} / (${shown.join(" + ")})) = ${finish - start}`;
}

function drawWorkers(state, {instance, direction, workforce, workforces, finished}) {
  const after = finished ? workforces[state.project + 1] : workforce;
  const change = (was, now) => (was === now ? [was] : [was, make("b", {}, ` →\u00a0${now}`)]);
  const cell = (name, skill) => {
    const efficiencies = [workforce, after].map(now => threeDigits(now.efficiency(name, skill)));
    const levels = [workforce, after].map(now => now.level(name, skill));
    return [...change(...efficiencies), make("small", {}, "level ", ...change(...levels))];
  };
  const rows = instance.workers.map(({name, efficiency}) => [
    [name, make("small", {}, direction[name] ? `for ${direction[name]}` : "")],
    ...instance.skills.map(skill => (skill in efficiency ? cell(name, skill) : "")),
    change(workforce.wage(name), after.wage(name)),
  ]);
  fill("workers", table(["worker", ...instance.skills, "wage"], rows));
}

// What each trainee lacks at the start and after each project, as a number and as a bar.
function drawProgress({instance, direction, plan, workforces, modes, projectsDone}) {
  const rows = Object.entries(direction).flatMap(([name, target]) =>
    Object.keys(named(instance.targets, target).levels).map(skill => ({
      label: `${name}\u00a0in\u00a0${skill}`,
      gaps: workforces.map(workforce => workforce.gap(direction, name, skill)),
    })));
  const widest = Math.max(...rows.map(row => row.gaps[0]));
  const cell = (gap, done) => {
    if (done > projectsDone) return "?";
    if (gap === 0) return make("b", {}, "✓");
    const bar = `--gap: ${percent(gap / widest)}`;
    return make("span", {class: "gap", style: bar}, Number(gap.toFixed(3)));
  };
  const headings = ["gap", "start", ...modes.map((_, index) => `after ${index + 1}`)];
  const lines = rows.map(({label, gaps}) => [label, ...gaps.map(cell)]);
  if (modes.length > 1) {
    const known = (value, index) => (index < projectsDone ? value : "?");
    const costs = plan.projects.map((schedule, index) => projectCost(workforces[index], schedule));
    const timings = projectsOf(instance).map(({deadline}, index) =>
      (makespan(plan.projects[index]) > deadline ? make("b", {}, "no") : "yes"));
    lines.push(["cost", "", ...costs.map(known)], ["on time", "", ...timings.map(known)]);
  }
  fill("progress", table(headings, lines));
}
