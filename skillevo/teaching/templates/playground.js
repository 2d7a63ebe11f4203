// What each control of the playground does. Each changes the state, and the page is drawn from it.

// A key that is dragged runs from 0 to 1 over this many pixels, once it has moved by a few.
const DRAG_PIXELS = 200;
const TAP_PIXELS = {mouse: 4, touch: 10, pen: 10};
// The rows and columns by which each arrow moves in the table of keys.
const ARROWS = {ArrowUp: [-1, 0], ArrowDown: [1, 0], ArrowLeft: [0, -1], ArrowRight: [0, 1]};

let state = {};
let linkTimer;
let openedLink; // Reset returns to this link. The history keeps it, as the address follows each change.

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
  clearTimeout(linkTimer);
  const old = state;
  draw({...state, guess: null, ...changes});
  if (state.view !== old.view || state.preset !== old.preset) {
    // Each view and each example has an entry in the history, so that Back returns to it.
    history.replaceState({openedLink}, "", writeLink(old));
    history.pushState({openedLink}, "", writeLink(state));
  } else {
    // Browsers limit how often the address may change, so it waits for a drag to pause.
    linkTimer = setTimeout(() => history.replaceState({openedLink}, "", writeLink(state)), 300);
  }
}

function openLink() {
  clearTimeout(linkTimer);
  for (const id of ["notice", "sharing"]) byId(id).hidden = true;
  openedLink = history.state?.openedLink ?? location.hash;
  try {
    const linked = readLink(location.hash);
    // A link is to one half of the page, and the other half stays as it is.
    if (!state.preset) draw(linked);
    else if (linked.view === "practice") draw({...state, view: "practice", problem: linked.problem});
    else draw({...linked, problem: state.problem});
  } catch (error) {
    if (!(error instanceof DamagedLink)) throw error;
    openedLink = "";
    draw(readLink(""));
    byId("notice").hidden = false;
    fill("notice", `This link is damaged: ${error.message}. Here is the paper's example instead.`);
  }
}

function chosenKey() {
  return state.keys[state.project][state.row][state.column];
}

function isQuestionOpen() {
  return state.show === "question" && sceneOf(state).pick !== undefined;
}

function setKey(key) {
  if (isQuestionOpen()) return;
  const keys = structuredClone(state.keys);
  const inRange = Math.min(1, Math.max(0, key));
  keys[state.project][state.row][state.column] = Number(keyText(inRange));
  change({keys});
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
  const [row, column] = [button.dataset.row, button.dataset.column].map(Number);
  if (row !== state.row || column !== state.column) goTo({...state, row, column}, "question");
  button.focus({preventScroll: true});
}

// Follows a press once it goes sideways. One that goes up or down is a scroll, and changes nothing.
function followDrag(down, element, begin, drag) {
  if (down.button !== 0) return;
  const before = state;
  let dragging = false;
  element.setPointerCapture(down.pointerId);
  element.onpointermove = move => {
    const [across, along] = [move.clientX - down.clientX, move.clientY - down.clientY].map(Math.abs);
    if (!dragging && across > Math.max(TAP_PIXELS[down.pointerType] ?? 4, along)) {
      dragging = true;
      begin();
    }
    if (dragging) drag(move);
  };
  element.onpointerup = () => (element.onpointermove = null);
  element.onpointercancel = () => {
    element.onpointermove = null;
    if (dragging) change(before); // The browser has taken the press for a scroll after all.
  };
}

window.onpopstate = openLink;
byId("views").onchange = event => change({view: event.target.value});
byId("modes").onchange = event => change({mode: event.target.value});
byId("projects").onchange = event => change({project: Number(event.target.value)});
byId("preset").onchange = event =>
  change({...startOf(named(DATA.presets, event.target.value)), problem: state.problem});
byId("reset").onclick = () => {
  const linked = readLink(openedLink);
  const start = linked.preset === state.preset ? linked : startOf(state.preset);
  change({...start, view: "explore", problem: state.problem});
};
byId("random").onclick = () => {
  const drawKey = () => Number(keyText(Math.random()));
  change({keys: state.keys.map(block => block.map(row => row.map(drawKey)))});
};

byId("share").onclick = async () => {
  byId("link").value = new URL(writeLink(state), location.href).href;
  byId("sharing").hidden = false;
  byId("link").select();
  const warning = location.protocol === "file:"
    ? " It will not work for others, since this page was opened from a file on your disk."
    : "";
  fill("copied", `Copy this link.${warning}`);
  try {
    await navigator.clipboard.writeText(byId("link").value);
    fill("copied", `This link is copied.${warning}`);
  } catch {
    // A browser may keep its clipboard from a page.
  }
};

// Stepping.

byId("stepping").onclick = () => {
  change(state.show === "plan" ? {show: "question", row: 0, column: 0} : {show: "plan"});
  byId("pick").scrollIntoView({block: "nearest"});
};
byId("guesses").onclick = event => {
  if (event.target.matches("button:enabled")) answerWith(event.target.value);
};
// The digit of a name also chooses it.
document.addEventListener("keydown", event => {
  if (state.view !== "explore" || event.target.matches("input, select")) return;
  if (event.ctrlKey || event.metaKey || event.altKey || !/^\d$/.test(event.key)) return;
  const button = byId("guesses").querySelector(`button:enabled[value$="${event.key}"]`);
  if (button && isQuestionOpen()) answerWith(button.value);
});

function answerWith(guess) {
  change({show: "answer", guess});
  byId("next").focus({preventScroll: true});
}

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
  if (!button.matches(".key")) return;
  const start = state.keys[state.project][button.dataset.row][button.dataset.column];
  followDrag(down, button, () => chooseKey(button), move =>
    setKey(start + (move.clientX - down.clientX) / DRAG_PIXELS));
};
byId("keys").onkeydown = event => {
  if (event.ctrlKey || event.metaKey || event.altKey) return;
  const move = ARROWS[event.key];
  if (move) {
    event.preventDefault();
    const row = state.row + move[0];
    const column = state.column + move[1];
    if (state.keys[state.project][row]?.[column] !== undefined) {
      goTo({...state, row, column}, "question");
    }
    chosenButton().focus();
  } else if (/^([\d.,]|Enter)$/.test(event.key)) {
    if (event.key === "Enter") event.preventDefault();
    if (!isQuestionOpen()) byId("typed").focus(); // A digit then lands in the box.
    else if (event.key === "Enter") byId("guesses").firstChild.focus();
  }
};

function moveKeyTo(event) {
  const {left, width} = byId("line").getBoundingClientRect();
  setKey((event.clientX - left) / width);
}

byId("line").onclick = moveKeyTo;
byId("line").onpointerdown = down => followDrag(down, byId("line"), () => {}, moveKeyTo);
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
  if (!event.target.closest("#sharing")) byId("sharing").hidden = true;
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
