// What both halves of the playground share: its data, and the making of elements and tables.

const DATA = JSON.parse(byId("data").textContent);

function byId(id) {
  return document.getElementById(id);
}

// An element. A child that is not an element becomes text, and is never read as HTML.
function make(tag, attributes = {}, ...children) {
  const element = document.createElement(tag);
  for (const [name, value] of Object.entries(attributes)) element.setAttribute(name, value);
  element.append(...children);
  return element;
}

function fill(id, ...children) {
  byId(id).replaceChildren(...children);
}

// A table whose rows begin with their headings. A cell is one child, or a list of them.
function table(headings, rows) {
  const heading = (scope, cell) => make("th", {scope}, ...[cell].flat());
  const line = ([first, ...rest]) =>
    make("tr", {}, heading("row", first), ...rest.map(cell => make("td", {}, ...[cell].flat())));
  return make("table", {},
    make("thead", {}, make("tr", {}, ...headings.map(cell => heading("col", cell)))),
    make("tbody", {}, ...rows.map(line)));
}

// A radio button that looks like a tab.
function choice(group, value, ...label) {
  const button = make("input", {type: "radio", name: group, value});
  return make("label", {}, button, make("span", {}, ...label));
}

function choose(group, value) {
  for (const button of document.getElementsByName(group)) {
    button.checked = button.value === String(value);
  }
}

function percent(share) {
  return `${100 * share}%`;
}

function activitiesTable(instance, projectType) {
  const rows = projectType.activities.map(activity => [
    activity.name,
    activity.predecessors.join(", "),
    activity.duration,
    ...instance.skills.map(skill => activity.demand[skill] ?? ""),
  ]);
  return table(["activity", "after", "base duration", ...instance.skills], rows);
}

function targetsTable(instance, direction) {
  const rows = Object.entries(direction).map(([trainee, target]) => [
    target,
    trainee,
    ...instance.skills.map(skill => named(instance.targets, target).levels[skill] ?? ""),
  ]);
  return table(["target", "trainee", ...instance.skills], rows);
}

// Some columns of a block of keys, in which cell(row, column) makes what stands for each key.
function keysTable(block, cell, first = 0, end = undefined) {
  const columns = [...block[0].keys()].slice(first, end);
  const rows = block.map((_, row) => [DATA.keyRows[row], ...columns.map(column => cell(row, column))]);
  return table(["column", ...columns.map(column => column + 1)], rows);
}

function keyPlace(row, column) {
  return `row “${DATA.keyRows[row]}”, column ${column + 1}`;
}

function crewText(crew) {
  return [...crew].map(([name, skill]) => `${name}\u00a0(${skill})`).join(", ");
}
