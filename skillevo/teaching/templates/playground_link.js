// The state of the playground, and the link that carries it.
//
// The state has the view ("explore" or "practice"), the practice problem, the preset and its keys,
// the mode, the chosen key's project, row and column, and what to show: the whole "plan", or the
// picks as far as the chosen key's "question" or "answer". It counts from 0, and a link from 1.
// Just after the student has answered, it also has their guess, which no link carries.

class DamagedLink extends Error {}

function startOf(preset) {
  return {
    view: "explore",
    problem: 0,
    preset,
    keys: preset.keys.map(block => block.map(row => [...row])),
    mode: preset.mode,
    project: 0,
    row: preset.row,
    column: preset.column,
    show: "plan",
  };
}

function writeLink(state) {
  if (state.view === "practice") return `#practice=${state.problem + 1}`;
  const parts = new URLSearchParams({
    example: state.preset.name,
    mode: state.mode,
    project: state.project + 1,
    row: state.row + 1,
    column: state.column + 1,
    show: state.show,
  });
  const spelt = keys => keys.flat(2).map(keyText).join("-");
  if (spelt(state.keys) !== spelt(state.preset.keys)) parts.set("keys", spelt(state.keys));
  return `#${parts}`;
}

// The state of a link. Each part only selects among what the page already has, or is a key.
function readLink(fragment) {
  const parts = new URLSearchParams(fragment.slice(1));
  const take = name => {
    const text = parts.get(name);
    parts.delete(name);
    return text;
  };
  const oneOf = (name, allowed, otherwise) => {
    const text = take(name);
    if (text === null) return otherwise;
    if (allowed.includes(text)) return text;
    throw new DamagedLink(`its “${name}” is not one that the page has`);
  };
  const indexIn = (name, items, otherwise) =>
    oneOf(name, items.map((_, index) => String(index + 1)), otherwise + 1) - 1;

  const names = DATA.presets.map(preset => preset.name);
  const state = startOf(named(DATA.presets, oneOf("example", names, names[0])));
  if (parts.has("practice")) state.view = "practice";
  state.problem = indexIn("practice", DATA.problems, state.problem);
  state.mode = oneOf("mode", ["training", "cost"], state.mode);
  state.show = oneOf("show", ["plan", "question", "answer"], state.show);
  state.project = indexIn("project", state.keys, state.project);
  state.row = indexIn("row", state.keys[state.project], state.row);
  state.column = indexIn("column", state.keys[state.project][0], state.column);
  if (parts.has("keys")) state.keys = readLinkedKeys(take("keys").split("-"), state.keys);
  if (String(parts) !== "") throw new DamagedLink("it has a part that the page does not know");
  return state;
}

// Keys in the shape of some blocks. Each has all four decimals, so a link cut short is noticed.
function readLinkedKeys(texts, blocks) {
  const count = blocks.flat(2).length;
  if (texts.length !== count || !texts.every(text => /^(0\.\d{4}|1\.0000)$/.test(text))) {
    throw new DamagedLink(`it does not hold ${count} whole keys from 0 to 1`);
  }
  return blocks.map(block => block.map(row => row.map(() => Number(texts.shift()))));
}
