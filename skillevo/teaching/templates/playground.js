// What each control of the playground does. Each changes the state, and the page is drawn from it.

// A key that is dragged runs from 0 to 1 over this many pixels, once it has moved by a few.
const DRAG_PIXELS = 200;
const TAP_PIXELS = 4;
// The rows and columns by which each arrow moves in the table of keys.
const ARROWS = {ArrowUp: [-1, 0], ArrowDown: [1, 0], ArrowLeft: [0, -1], ArrowRight: [0, 1]};

let state = {};
let linkTimer;

function draw(next) {
  const old = state;
  state = next;
  if (state.preset !== old.preset) buildExplorer(state.preset);
  if (state.problem !== old.problem) buildPractice(state.problem);
  choose("view", state.view);
  byId("explore").hidden = state.view !== "explore";
  byId("practice").hidden = state.view !== "practice";
  drawExplorer(state);
}

function change(changes) {
  for (const id of ["notice", "sharing"]) byId(id).hidden = true;
  showKeyFault(false);
  draw({...state, ...changes});
  // Browsers limit how often the address may change, so it waits for a drag to pause.
  clearTimeout(linkTimer);
  linkTimer = setTimeout(() => history.replaceState(null, "", writeLink(state)), 300);
}

function openLink() {
  clearTimeout(linkTimer);
  byId("notice").hidden = true;
  try {
    draw(readLink(location.hash));
  } catch (error) {
    if (!(error instanceof DamagedLink)) throw error;
    draw(readLink(""));
    byId("notice").hidden = false;
    fill("notice", `This link is damaged: ${error.message}. Here is the paper's example instead.`);
  }
}

function chosenKey() {
  return state.keys[state.project][state.row][state.column];
}

function setKey(key) {
  const inRange = Math.min(1, Math.max(0, key));
  state.keys[state.project][state.row][state.column] = Number(keyText(inRange));
  change({});
}

function chosenButton() {
  return byId("keys").querySelector("[aria-current=true]");
}

function showKeyFault(faulty) {
  byId("typed").setAttribute("aria-invalid", faulty);
  fill("key-fault", faulty ? KEY_FORM : "");
}

function goTo({project, row, column}, show) {
  change({project, row, column, show: state.show === "plan" ? "plan" : show});
}

function chooseKey(button) {
  change({row: Number(button.dataset.row), column: Number(button.dataset.column)});
}

window.onhashchange = openLink;
byId("views").onchange = event => change({view: event.target.value});
byId("modes").onchange = event => change({mode: event.target.value});
byId("projects").onchange = event => change({project: Number(event.target.value)});
byId("preset").onchange = event =>
  change({...startOf(named(DATA.presets, event.target.value)), problem: state.problem});
byId("reset").onclick = () => change({...startOf(state.preset), problem: state.problem});
byId("random").onclick = () => {
  const drawKey = () => Number(keyText(Math.random()));
  change({keys: state.keys.map(block => block.map(row => row.map(drawKey)))});
};

byId("share").onclick = async () => {
  byId("link").value = new URL(writeLink(state), location.href).href;
  byId("sharing").hidden = false;
  byId("link").select();
  try {
    await navigator.clipboard.writeText(byId("link").value);
    fill("copied", "This link is copied:");
  } catch {
    fill("copied", "Copy this link:"); // A browser may keep its clipboard from a page.
  }
};

// Stepping.

byId("stepping").onclick = () => {
  change(state.show === "plan" ? {show: "question", row: 0, column: 0} : {show: "plan"});
};
byId("next").onclick = () => {
  const {allPicks, pick} = sceneOf(state);
  if (pick && state.show === "question") change({show: "answer"});
  else goTo(allPicks.find(other => readingOrder(other, state) > 0) ?? allPicks[0], "question");
};
byId("back").onclick = () => {
  const {allPicks, pick} = sceneOf(state);
  const previous = allPicks.filter(other => readingOrder(other, state) < 0).at(-1);
  if (pick && state.show === "answer") change({show: "question"});
  else if (previous) goTo(previous, "answer");
};

// Changing a key: in its table, on the line, or in its box.

byId("keys").onclick = event => {
  if (event.target.matches(".key")) chooseKey(event.target);
};
byId("keys").onpointerdown = down => {
  const button = down.target;
  if (!button.matches(".key") || down.button !== 0) return;
  chooseKey(button);
  button.focus({preventScroll: true});
  const start = chosenKey();
  let dragging = false;
  button.setPointerCapture(down.pointerId);
  button.onpointermove = move => {
    const pixels = move.clientX - down.clientX;
    // A finger that goes mostly up or down is scrolling the page.
    dragging ||= Math.abs(pixels) > Math.max(TAP_PIXELS, Math.abs(move.clientY - down.clientY));
    if (dragging) setKey(start + pixels / DRAG_PIXELS);
  };
  button.onpointerup = button.onpointercancel = () => (button.onpointermove = null);
};
byId("keys").onkeydown = event => {
  if (event.ctrlKey || event.metaKey || event.altKey) return;
  const move = ARROWS[event.key];
  if (move) {
    event.preventDefault();
    const row = state.row + move[0];
    const column = state.column + move[1];
    if (state.keys[state.project][row]?.[column] !== undefined) change({row, column});
    chosenButton().focus();
  } else if (/^([\d.,]|Enter)$/.test(event.key)) {
    if (event.key === "Enter") event.preventDefault();
    byId("typed").focus(); // A digit then lands in the box.
  }
};

byId("slider").oninput = event => setKey(Number(event.target.value));
byId("slider").onkeydown = event => {
  // The slider's own step, which is one in the fourth decimal, is too fine for a keyboard.
  const step = {ArrowLeft: -0.01, ArrowDown: -0.01, ArrowRight: 0.01, ArrowUp: 0.01}[event.key];
  if (step && !event.altKey) {
    event.preventDefault();
    setKey(chosenKey() + step);
  }
};

// The box sets the key as it is typed. Text that is no key puts back the key that it began with.
let keyBeforeTyping;
byId("typed").onfocus = event => {
  keyBeforeTyping = chosenKey();
  event.target.select();
};
byId("typed").oninput = event => {
  const key = readKey(event.target.value);
  setKey(key ?? keyBeforeTyping);
  showKeyFault(key === null && !/^[.,]?$/.test(event.target.value.trim()));
};
byId("typed").onblur = event => {
  event.target.value = keyText(chosenKey());
  showKeyFault(false);
};
// A touch on a button or a slider does not take the focus in every browser.
document.onpointerdown = event => {
  if (event.target !== byId("typed")) byId("typed").blur();
};
byId("typed").onkeydown = event => {
  if (event.key === "Escape") setKey(keyBeforeTyping);
  if (event.key === "Escape" || (event.key === "Enter" && readKey(event.target.value) !== null)) {
    event.preventDefault();
    chosenButton().focus();
  }
};

// Practice.

byId("problem").onchange = event => change({problem: Number(event.target.value)});
byId("exercises").onchange = event => {
  attempts[state.problem].exercise = Number(event.target.value);
  buildExercise(state.problem);
};
byId("next-exercise").onclick = () => {
  const attempt = attempts[state.problem];
  if (attempt.exercise < attempt.answers.length) {
    attempt.exercise += 1;
    buildExercise(state.problem);
  } else {
    change({problem: (state.problem + 1) % attempts.length});
  }
  byId("boxes").querySelector("input").focus();
};

openLink();
