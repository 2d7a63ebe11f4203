// A pick in words, as in teaching/explain.py. A test holds the two to the same sentences.

const PASSES = {
  activity: "Pass 1: order the activities",
  skill: "Pass 2: order the skills",
  worker: "Pass 3: pick the workers",
};

// The page keeps every key to four decimals, so this is exact.
function keyText(key) {
  return key.toFixed(4);
}

// The key that a student has typed, or null if the text is no key.
function readKey(text) {
  const plain = text.normalize("NFKC").trim().replace(",", ".");
  return /^(\d|\d\.|\d?\.\d{1,4})$/.test(plain) && Number(plain) <= 1 ? Number(plain) : null;
}

const KEY_FORM = "A key is a number from 0 to 1, with at most four decimals.";

function threeDigits(number) {
  return String(Number(number.toPrecision(3)));
}

// The significant digits with which a roulette's gaps and pointer show who is picked.
function digits(pick) {
  const noise = 1e-13;
  const exact = pick.key * sum(pick.gaps);
  for (let count = 3; count < 12; count++) {
    const [pointer, ...gaps] = [exact, ...pick.gaps].map(value => Number(value.toPrecision(count)));
    const edges = [0, ...accumulate(gaps)];
    const [low, high] = edges.slice(pick.candidates.indexOf(pick.chosen));
    const isAbove = low === 0 || pointer > low + noise;
    const isBelow = high === edges.at(-1) || pointer < high - noise;
    const isOnTheEdge = Math.abs(exact - high) + Math.abs(pointer - high) < noise;
    if (isAbove && (isBelow || isOnTheEdge)) return count;
  }
  return 12;
}

function rouletteNumber(pick, number) {
  return String(Number(number.toPrecision(digits(pick))));
}

function candidateName(pick, name) {
  return pick.kind === "activity" ? `activity ${name}` : name;
}

// The candidates whom some key would pick, from left to right.
function options(pick) {
  const all = keyShares(pick).map((share, index) => ({
    name: candidateName(pick, pick.candidates[index]),
    note: isRoulette(pick) ? `gap ${rouletteNumber(pick, pick.gaps[index])}` : nth(index + 1),
    share,
    chosen: pick.candidates[index] === pick.chosen,
  }));
  return all.filter(option => option.share > 0);
}

function question(pick) {
  if (pick.kind === "activity") return "Which activity comes next?";
  if (pick.kind === "skill") {
    return `Which skill of activity ${pick.activity} takes column ${pick.column + 1}?`;
  }
  return `Who does ${pick.skill} in activity ${pick.activity}?`;
}

// What the earlier picks of the project have settled, as far as this one depends on it.
function soFar(pick, before) {
  const earlier = before.filter(other => other.kind === pick.kind);
  if (pick.kind === "activity") {
    const placed = earlier.map(other => `activity ${other.chosen}`).join(", ");
    return `Already placed: ${placed || "nothing"}.`;
  }
  // After a repair, it is the last worker of the chain who is new to the crew.
  const taken = earlier
    .filter(other => other.activity === pick.activity)
    .map(other => other.moves.at(-1)?.[0] ?? other.chosen)
    .join(", ");
  if (pick.kind === "skill") {
    return `Skills of activity ${pick.activity} that have a column: ${taken || "none"}.`;
  }
  return `Already working on activity ${pick.activity}: ${taken || "nobody"}.`;
}

function arithmetic(pick) {
  if (pick.moves.length > 0) return "no candidate: repair";
  const key = keyText(pick.key);
  if (isRoulette(pick)) {
    const total = sum(pick.gaps);
    const pointer = rouletteNumber(pick, pick.key * total);
    return `pointer = ${key} x ${rouletteNumber(pick, total)} = ${pointer}`;
  }
  const count = pick.candidates.length;
  const product = `ceil(${key} x ${count})`;
  return pick.key > 0 ? `${product} = ${plainPick(pick.key, count)}` : `max(1, ${product}) = 1`;
}

function reason(pick) {
  if (pick.moves.length > 0) {
    const chain = pick.moves.map(([name, skill]) => `${name} takes ${skill}`).join(", and ");
    return `Everyone who holds ${pick.skill} is already in this crew, so ${chain}.`;
  }
  const trainees = pick.candidates.filter((_, index) => pick.gaps[index] > 0);
  if (trainees.length === 1) {
    return `Of the candidates, only ${pick.chosen} is below target in ${pick.skill}, so any key ` +
      "picks them.";
  }
  if (trainees.length > 1) {
    return `${listed(trainees)} are below target in ${pick.skill}, so they share the line in ` +
      `proportion to their gaps, and the pointer lands on ${pick.chosen}.`;
  }
  const chosen = candidateName(pick, pick.chosen);
  if (pick.candidates.length === 1) {
    const state = pick.kind === "activity" ? "ready" : "left";
    return `Only ${chosen} is ${state}, so the key does not matter.`;
  }
  const names = listed(pick.candidates);
  let lead = `${names} could do ${pick.skill}`;
  if (pick.kind === "activity") lead = `Activities ${names} are ready`;
  else if (pick.kind === "skill") lead = `Activity ${pick.activity} still needs ${names}`;
  else if (pick.gaps.length > 0) lead += ", none of them has a gap";
  const position = nth(pick.candidates.indexOf(pick.chosen) + 1);
  return `${lead}, and the key takes the ${position}: ${chosen}.`;
}

// The edges are rounded down, which makes them exact for keys of four decimals.
function keysFor(pick, name) {
  const [low, high] = keyRange(pick, name).map(edge => Math.floor(edge * 1e4 + TOLERANCE) / 1e4);
  return `above ${low} and up to ${high} to pick ${candidateName(pick, name)}`;
}

// Why a student's choice is not what the decoder picks.
function whyNot(name, {instance, projectType, pick, before}) {
  if (pick.candidates.includes(name)) {
    if (keyShares(pick)[pick.candidates.indexOf(name)] > 0) {
      return `The key would have to be ${keysFor(pick, name)}.`;
    }
    return `${name} has no gap in ${pick.skill}, and another candidate has.`;
  }
  if (pick.kind === "activity") {
    const placed = before.map(other => other.chosen);
    if (placed.includes(name)) return `Activity ${name} is already placed.`;
    const {predecessors} = named(projectType.activities, name);
    const awaited = predecessors.find(other => !placed.includes(other));
    return `Activity ${name} must wait for activity ${awaited}.`;
  }
  if (pick.kind === "skill") {
    return name in named(projectType.activities, pick.activity).demand
      ? `${name} already has a column for activity ${pick.activity}.`
      : `Activity ${pick.activity} does not need ${name}.`;
  }
  if (!holders(instance, pick.skill).includes(name)) return `${name} does not hold ${pick.skill}.`;
  if (pick.moves.length > 0) return `The repair does not move ${name} to ${pick.skill}.`;
  return `${name} is already in this crew.`;
}

// No problem on the page has more than a few candidates or steps.
function nth(number) {
  return number + (["st", "nd", "rd"][number - 1] ?? "th");
}

function listed(names) {
  return `${names.slice(0, -1).join(", ")} and ${names.at(-1)}`;
}
