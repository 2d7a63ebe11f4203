// Practice problems. The steps of exercises 1 to 7 come with their answers and working from the
// worksheets' own code, so each box is only compared with its answer. The last one is decoded.

// As on a worksheet, the third decimal may be rounded either way.
const ANSWER_TOLERANCE = 0.0011;

// A name in capitals. As in the paper, "2" will do for "W2". So will "worker 2", and the forms
// that the page prints, "W2 (S1)" and "S1 of 3".
const NAME = new RegExp(
  "^(ACTIVITY|SKILL|WORKER)? ?(?<letter>[A-Z]?) ?(?<number>\\d+)" +
  "( OF (?<activity>\\d+)| ?\\((?<skill>S\\d+)\\))?$");

// For each problem, the exercise in view and the text in every box. A change of problem keeps them.
const attempts = DATA.problems.map(problem => ({
  exercise: 0,
  answers: problem.exercises.map(exercise => exercise.steps.map(() => "")),
  keys: problem.keys[0].map(row => row.map(() => "")),
}));

// What a box holds: nothing, what is "right" or "wrong", or what is "unreadable" as an answer.
// While the student is typing, a text that may yet become an answer is "unfinished".
function judge(step, typed, typing) {
  const text = typed.normalize("NFKC").trim().toUpperCase().replace(",", ".");
  if (text === "") return "empty";
  const unreadable = typing ? "unfinished" : "unreadable";
  if (typeof step.answer === "string") {
    const item = NAME.exec(text)?.groups;
    const {letter, number} = NAME.exec(step.answer).groups;
    if (!item || !["", letter || "A"].includes(item.letter)) return unreadable;
    const fits = [undefined, step.activity].includes(item.activity) &&
      [undefined, step.skill].includes(item.skill);
    return fits && item.number === number ? "right" : "wrong";
  }
  if (!/^(\d+\.?\d*|\.\d+)$/.test(text)) return unreadable;
  if (Math.abs(Number(text) - step.answer) <= ANSWER_TOLERANCE) return "right";
  const inFull = step.answer.toFixed(Number.isInteger(step.answer) ? 0 : 3);
  return typing && text.replace(/^\./, "0.").length < inFull.length ? "unfinished" : "wrong";
}

// How to type the answer of a step, which does not give it away.
function formOf({answer}) {
  if (typeof answer !== "string") return "Type one number.";
  const letter = answer.replace(/\d+/, "");
  return letter ? `Type ${letter} and a number, or just the number.` : "Type one number.";
}

// The verdict on each box. Then the box of the first mistake, or else of the first open step, with
// its verdict and what to say of it.
function markSteps(steps, texts, typingIn = null) {
  const verdicts = steps.map((step, index) => judge(step, texts[index], index === typingIn));
  const mistake = verdicts.findIndex(verdict => ["wrong", "unreadable"].includes(verdict));
  const index = mistake >= 0 ? mistake : verdicts.findIndex(verdict => verdict !== "right");
  if (index < 0) return {verdicts, verdict: "right", message: "Correct."};
  const step = steps[index];
  const verdict = verdicts[index];
  const several = steps.length > 1;
  let message = `${several ? `Step ${index + 1}. ` : ""}${step.question} ${formOf(step)}`;
  if (verdict === "unfinished") message += " Press Enter when you have finished.";
  if (verdict === "unreadable") message = `“${texts[index].trim()}” cannot be read. ${message}`;
  if (verdict === "wrong") {
    message = `${several ? `Step ${index + 1}` : "That"} is wrong. ${step.question} ` +
      `You gave ${texts[index].trim()}. ${step.working}`;
  }
  return {verdicts, box: index, verdict, message};
}

// The same for the last exercise, whose boxes are keys, row after row. It follows the decoder up to
// the first key that is missing or leaves the goal. These problems never need a repair.
function markKeys({instance, direction, goal}, texts, typingIn = null) {
  const keys = texts.map(row => row.map(text => readKey(text) ?? 0));
  const verdicts = texts.flat().map(() => "empty");
  for (const pick of trace(instance, {direction, keys: [keys]}, "cost").picks) {
    const box = pick.row * texts[0].length + pick.column;
    const text = texts[pick.row][pick.column].trim();
    const place = keyPlace(pick.row, pick.column);
    const stop = (verdict, message) => {
      verdicts[box] = verdict;
      return {verdicts, box, verdict, message};
    };
    // A key such as "0." or "0.0" is only a beginning, even if a key of 0 would do.
    if (text === "" || (box === typingIn && /^0?[.,]?0*$/.test(text) && text.length < 4)) {
      return stop("unfinished", `Give the key in ${place}. ${question(pick)}`);
    }
    if (readKey(text) === null) return stop("unreadable", `See the key in ${place}. ${KEY_FORM}`);
    const wanted = wantedBy(goal, pick);
    if (!wanted.includes(pick.chosen)) {
      // The keys that begin as this one does reach up to here, and may still be meant.
      const most = readKey(text.padEnd(6, "9")) ?? pick.key;
      const mayGrow = ([low, high]) => low < most && pick.key <= high;
      if (box === typingIn && wanted.some(name => mayGrow(keyRange(pick, name)))) {
        return stop("unfinished", `Give the key in ${place}. Press Enter when you have finished.`);
      }
      const ranges = wanted.map(name => keysFor(pick, name)).join(", or ");
      return stop("wrong", `The key in ${place} is wrong. ${question(pick)} ` +
        `${arithmetic(pick)}. ${reason(pick)} The schedule needs a key ${ranges}.`);
    }
    verdicts[box] = "right";
  }
  return {verdicts, verdict: "right", message: "Correct."};
}

// The candidates of a pick that keep to the goal. Any order of the skills may lead to its crews.
function wantedBy(goal, pick) {
  if (pick.kind === "skill") return pick.candidates;
  if (pick.kind === "activity") return [goal[pick.column].activity];
  const crew = new Map(goal.find(item => item.activity === pick.activity).crew);
  return pick.candidates.filter(name => crew.get(name) === pick.skill);
}

function markExercise(number, exercise, typingIn = null) {
  const problem = DATA.problems[number];
  const {answers, keys} = attempts[number];
  if (exercise === problem.exercises.length) return markKeys(problem, keys, typingIn);
  return markSteps(problem.exercises[exercise].steps, answers[exercise], typingIn);
}

function buildPractice(number) {
  const {instance, direction, levels, exercises} = DATA.problems[number];
  const workers = instance.workers.map(worker => [
    worker.name,
    ...instance.skills.map(skill => worker.efficiency[skill] ?? ""),
    [...new Set(Object.values(worker.experience))].join(", "),
    worker.learning_rate,
  ]);
  byId("problem").value = number;
  fill("given-activities", activitiesTable(instance, projectsOf(instance)[0]));
  fill("given-workers",
    table(["worker", ...instance.skills, "experience", "learning rate"], workers));
  fill("given-targets", targetsTable(instance, direction));
  fill("given-levels", levels);
  fill("exercises", ...[...exercises, "the keys"].map((_, index) =>
    choice("exercise", index, index + 1, make("small"))));
  buildExercise(number);
}

function buildExercise(number) {
  const {exercises, goal} = DATA.problems[number];
  const {exercise, answers, keys} = attempts[number];
  // A box's place counts the steps, or the keys row after row.
  const box = (texts, index, place, label, inputmode) => {
    const input = make("input", {
      "data-place": place,
      "aria-label": label, "aria-describedby": "feedback", value: texts[index], inputmode,
      maxlength: 20, autocomplete: "off", autocapitalize: "characters", spellcheck: false,
    });
    input.oninput = () => {
      texts[index] = input.value;
      drawMarks(number, place);
    };
    input.onchange = () => drawMarks(number);
    input.onkeydown = event => {
      if (event.key !== "Enter") return;
      event.preventDefault();
      drawMarks(number);
      const next = byId("boxes").querySelector(`[data-place="${markExercise(number, exercise).box}"]`);
      (next ?? byId("next-exercise")).focus();
      next?.select();
    };
    return [input, make("span", {class: "mark"})];
  };
  choose("exercise", exercise);
  if (exercise < exercises.length) {
    const {task, steps} = exercises[exercise];
    fill("task", `${exercise + 1}. ${task}`);
    fill("boxes", ...steps.map((step, index) => make("label", {class: "step"},
      make("small", {}, steps.length > 1 ? `step ${index + 1}` : "answer"),
      make("small", {}, step.column ? `col. ${step.column}` : ""),
      ...box(answers[exercise], index, index, `Step ${index + 1}`,
        typeof step.answer === "string" ? "text" : "decimal"))));
  } else {
    fill("task", `${exercise + 1}. This is another schedule. Find new keys that give this order ` +
      "and these crews in cost mode. The order within a crew does not matter. A key that is " +
      "never read may stay blank here, but on a homework sheet, give any number for it.");
    const crews = goal.map(item => [item.activity, crewText(item.crew)]);
    const width = keys[0].length;
    const cell = (row, column) =>
      box(keys[row], column, row * width + column, `Key in ${keyPlace(row, column)}`, "decimal");
    // A phone has room for four whole keys side by side, so the columns come in two halves.
    const half = Math.ceil(width / 2);
    const grids = [keysTable(keys, cell, 0, half), keysTable(keys, cell, half)];
    fill("boxes", table(["activity", "crew"], crews),
      ...grids.map(grid => make("div", {class: "block"}, grid)));
  }
  fill("next-exercise", exercise < exercises.length ? "Next exercise" : "Next problem");
  drawMarks(number);
}

function drawMarks(number, typingIn = null) {
  const {exercises, keys: [keys]} = DATA.problems[number];
  const signs = {right: "✓", wrong: "✗", unreadable: "?"};
  const {verdicts, verdict, message} = markExercise(number, attempts[number].exercise, typingIn);
  byId("boxes").querySelectorAll("input").forEach(input => {
    const index = input.dataset.place;
    input.dataset.verdict = verdicts[index];
    input.setAttribute("aria-invalid", ["wrong", "unreadable"].includes(verdicts[index]));
    input.nextSibling.textContent = signs[verdicts[index]] ?? "";
  });
  byId("feedback").dataset.verdict = verdict;
  fill("feedback", message);

  const isSolved = exercise => markExercise(number, exercise).verdict === "right";
  byId("exercises").querySelectorAll("small").forEach((note, exercise) => {
    note.textContent = isSolved(exercise) ? "✓" : "";
  });
  // The later exercises build on these answers, so they stay in view.
  const solved = exercises.flatMap(({task, steps}, exercise) => {
    const answer = make("b", {}, steps.map(step => step.answer).join(", "));
    return isSolved(exercise) ? [make("li", {value: exercise + 1}, `${task} `, answer)] : [];
  });
  fill("solved", ...solved);
  byId("solved-part").hidden = solved.length === 0;

  // The second exercise finds what each column is for.
  const given = keysTable(keys, (row, column) => keys[row][column].toFixed(2));
  if (isSolved(1)) {
    const uses = exercises[1].steps.map(step =>
      make("td", {}, `${step.skill} `, make("small", {}, `of ${step.activity}`)));
    given.append(make("tfoot", {}, make("tr", {}, make("th", {scope: "row"}, "is for"), ...uses)));
  }
  fill("given-keys", given);
}
