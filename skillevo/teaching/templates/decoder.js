// The decoder of paper/decoder.py, with the same names in the same order, and then the formulas
// of model/ that it needs. It touches no page. A test holds it to Python's, pick for pick.
//
// An instance is what Instance.to_dict returns. A chromosome has a direction, which here names the
// target of each trainee, and a block of keys for each project. A crew maps workers to skills.

// The plan of a chromosome, and every pick in the order in which it was made: Steps 1-5.
function trace(instance, chromosome, mode) {
  const {direction, keys} = chromosome;
  const workforce = new Workforce(instance);
  const schedules = [];
  const picks = [];
  let cost = 0;
  const met = [workforce.meets(direction)]; // after 0, 1, 2, ... projects
  projectsOf(instance).forEach((projectType, index) => {
    const training = mode === "training" && !met[index];
    const project = new Project(workforce, training ? direction : null, keys[index], index, picks);
    const schedule = project.schedule(projectType);
    schedules.push(schedule);
    cost += projectCost(workforce, schedule);
    learnFrom(workforce, projectType, schedule);
    met.push(workforce.meets(direction));
  });
  const projectsToTarget = met.includes(true) ? met.indexOf(true) : met.length;
  return {plan: {projectsToTarget, cost: roundCost(cost), projects: schedules}, picks};
}

function isRoulette(pick) {
  return pick.gaps.some(gap => gap > 0);
}

// Each candidate's share of the keys: equal, or in proportion to the gaps in a roulette.
function keyShares(pick) {
  const weights = isRoulette(pick) ? pick.gaps : pick.candidates.map(() => 1);
  return weights.map(weight => weight / sum(weights));
}

// The keys, above the first value and up to the second, that would choose a candidate.
function keyRange(pick, candidate) {
  const edges = [0, ...accumulate(keyShares(pick))];
  const position = pick.candidates.indexOf(candidate);
  return [edges[position], edges[position + 1]];
}

// The position, from 1, that a key picks among `count` items: the paper's A.
function plainPick(key, count) {
  return Math.max(1, Math.ceil(key * count));
}

// The position, from 1, of the first trainee whose running gap reaches key x total.
function roulettePick(key, gaps) {
  const running = accumulate(gaps);
  const pointer = key * sum(gaps);
  return gaps.findIndex((gap, i) => gap > 0 && running[i] >= pointer) + 1;
}

// Decodes one block of keys, in the three passes of Tables 6, 7 and 8.
class Project {
  // The direction is null in cost mode.
  constructor(workforce, direction, keys, index, picks) {
    Object.assign(this, {workforce, direction, keys, index, picks});
  }

  schedule(projectType) {
    const order = this.orderActivities(projectType);
    const crews = new Map(order.map(activity => [activity, new Map()]));
    this.orderSkills(order).forEach(([activity, skill], column) => {
      for (let row = 2; row < 2 + activity.demand[skill]; row++) {
        this.addWorker(crews.get(activity), activity.name, skill, row, column);
      }
    });
    return earliestSchedule(this.workforce, crews);
  }

  orderActivities(projectType) {
    const waiting = new Map(projectType.activities.map(activity => [activity.name, activity]));
    const isReady = name => !waiting.get(name).predecessors.some(other => waiting.has(other));
    const order = [];
    while (waiting.size > 0) {
      const name = this.pick("activity", 0, order.length, [...waiting.keys()].filter(isReady));
      order.push(waiting.get(name));
      waiting.delete(name);
    }
    return order;
  }

  orderSkills(order) {
    const columns = [];
    for (const activity of order) {
      let left = this.workforce.instance.skills.filter(skill => skill in activity.demand);
      while (left.length > 0) {
        const skill = this.pick("skill", 1, columns.length, left, activity.name);
        left = left.filter(other => other !== skill);
        columns.push([activity, skill]);
      }
    }
    return columns;
  }

  addWorker(crew, activity, skill, row, column) {
    const {workforce, direction} = this;
    const candidates = holders(workforce.instance, skill).filter(name => !crew.has(name));
    if (candidates.length > 0) {
      const gaps = direction ? candidates.map(name => workforce.gap(direction, name, skill)) : [];
      crew.set(this.pick("worker", row, column, candidates, activity, skill, gaps), skill);
    } else {
      const moves = augmentingPath(workforce.instance, crew, skill);
      for (const [name, newSkill] of moves) crew.set(name, newSkill);
      this.record("worker", row, column, [], moves[0][0], activity, skill, [], moves);
    }
  }

  pick(kind, row, column, candidates, activity = null, skill = null, gaps = []) {
    const key = this.keys[row][column];
    const anyGap = gaps.some(gap => gap > 0);
    const position = anyGap ? roulettePick(key, gaps) : plainPick(key, candidates.length);
    const chosen = candidates[position - 1];
    if (kind === "skill") skill = chosen;
    this.record(kind, row, column, candidates, chosen, activity ?? chosen, skill, gaps);
    return chosen;
  }

  record(kind, row, column, candidates, chosen, activity, skill, gaps, moves = []) {
    const project = this.index;
    const key = this.keys[row][column];
    const mode = this.direction ? "training" : "cost";
    this.picks.push(
      {project, kind, row, column, key, candidates, chosen, activity, skill, mode, gaps, moves});
  }
}

// The shortest chain of [worker, new skill] that adds a skill to a crew. A member moves to the
// skill, another takes the slot that they leave, and so on, until an outsider takes the last slot.
function augmentingPath(instance, crew, skill) {
  const paths = [[skill, []]];
  const seen = new Set([skill]);
  for (const [vacant, moves] of paths) {
    for (const name of holders(instance, vacant)) {
      if (!crew.has(name)) return [...moves, [name, vacant]];
      if (!seen.has(crew.get(name))) {
        seen.add(crew.get(name));
        paths.push([crew.get(name), [...moves, [name, vacant]]]);
      }
    }
  }
  throw new Error("a validated instance can staff every activity");
}

// From model/instance.py.

function named(items, name) {
  return items.find(item => item.name === name);
}

function projectsOf(instance) {
  return instance.sequence.map(name => named(instance.project_types, name));
}

function holders(instance, skill) {
  return instance.workers.filter(worker => skill in worker.efficiency).map(worker => worker.name);
}

// From model/learning.py.

const TOLERANCE = 1e-9;

// Eq. 1: the base duration over the crew's mean efficiency, rounded up.
function duration(base, crewSize, totalEfficiency) {
  return crewSize === 0 ? base : Math.ceil(base * crewSize / totalEfficiency - TOLERANCE);
}

// The workers of an instance, as they stand between two projects.
class Workforce {
  constructor(instance) {
    this.instance = instance;
    this.gained = new Map(instance.workers.map(worker => [worker.name, new Map()]));
  }

  duration(activity, crew) {
    const efficiencies = [...crew].map(([name, skill]) => this.efficiency(name, skill));
    return duration(activity.duration, crew.size, sum(efficiencies));
  }

  practise(name, skill, time) {
    const gained = this.gained.get(name);
    gained.set(skill, (gained.get(skill) ?? 0) + time);
  }

  // Eqs. 3-4: the learning curve, capped at 1.
  efficiency(name, skill) {
    const start = named(this.instance.workers, name);
    const experience = start.experience[skill];
    const growth = (experience + (this.gained.get(name).get(skill) ?? 0)) / experience;
    return Math.min(1, start.efficiency[skill] * growth ** start.learning_rate);
  }

  // The level of a held skill, from 1. A threshold belongs to the upper level.
  level(name, skill) {
    const reached = threshold => this.efficiency(name, skill) >= threshold - TOLERANCE;
    return 1 + this.instance.level_thresholds.filter(reached).length;
  }

  // The fee for taking any part in the next project.
  wage(name) {
    const worker = named(this.instance.workers, name);
    const levels = Object.keys(worker.efficiency).map(skill => this.level(name, skill));
    return worker.base_wage + sum(levels.map(level => this.instance.wages[level - 1]));
  }

  // The efficiency that a worker still lacks in a skill to reach their target's level, or 0.
  gap(direction, name, skill) {
    const wanted = named(this.instance.targets, direction[name])?.levels[skill];
    if (!wanted || this.level(name, skill) >= wanted) return 0;
    return this.instance.level_thresholds[wanted - 2] - this.efficiency(name, skill);
  }

  // Eq. 8: whether the targets are met.
  meets(direction) {
    const trained = name => this.instance.skills.every(skill => !this.gap(direction, name, skill));
    return Object.keys(direction).every(trained);
  }
}

// From model/plan.py.

// Starts each activity once its predecessors and its crew's earlier activities are over.
function earliestSchedule(workforce, crews) {
  const finishes = new Map();
  const freeAt = new Map();
  const schedule = [];
  for (const [activity, crew] of crews) {
    const start = Math.max(
      0,
      ...activity.predecessors.map(name => finishes.get(name)),
      ...[...crew.keys()].map(name => freeAt.get(name) ?? 0));
    const finish = start + workforce.duration(activity, crew);
    finishes.set(activity.name, finish);
    for (const name of crew.keys()) freeAt.set(name, finish);
    schedule.push({activity: activity.name, start, finish, crew});
  }
  return schedule;
}

function makespan(schedule) {
  return Math.max(0, ...schedule.map(item => item.finish));
}

// The workers who take any part in a project.
function onDuty(schedule) {
  return [...new Set(schedule.flatMap(item => [...item.crew.keys()]))];
}

// One project's term of Eq. 7.
function projectCost(workforce, schedule) {
  return roundCost(sum(onDuty(schedule).map(name => workforce.wage(name))));
}

// Eq. 4: credits each crew member with the base duration of their activities.
function learnFrom(workforce, projectType, schedule) {
  for (const item of schedule) {
    const base = named(projectType.activities, item.activity).duration;
    for (const [name, skill] of item.crew) workforce.practise(name, skill, base);
  }
}

// The workforce once the first few projects of a plan are done.
function workforceAfter(instance, plan, done) {
  const workforce = new Workforce(instance);
  projectsOf(instance).slice(0, done).forEach((projectType, index) => {
    learnFrom(workforce, projectType, plan.projects[index]);
  });
  return workforce;
}

// What Python has built in.

function roundCost(cost) {
  return Number(cost.toFixed(6));
}

function sum(numbers) {
  return numbers.reduce((total, number) => total + number, 0);
}

function accumulate(numbers) {
  let total = 0;
  return numbers.map(number => (total += number));
}
