"""The paper's example with its sums written out, for the slides and the handout."""

from markupsafe import Markup

from skillevo.model.learning import Workforce
from skillevo.model.plan import ScheduledActivity, learn_from, on_duty
from skillevo.paper.decoder import decode
from skillevo.paper.example import example_chromosome, example_instance
from skillevo.teaching.explain import listed
from skillevo.teaching.walkthrough import Walkthrough


class WorkedExample:
    """Figure 1 decoded. Its times, cost and learning are those of training mode.

    Attributes
    ----------
    cost, training
        The picks in each mode.
    base
        The base durations, by activity.
    """

    def __init__(self) -> None:
        instance, chromosome = example_instance(), example_chromosome()
        self.cost = Walkthrough(instance, chromosome, "cost", 1)
        self.training = Walkthrough(instance, chromosome, "training", 1)
        self.plan = decode(instance, chromosome)
        self.base = {item.name: item.duration for item in instance.projects[0].activities}
        self._before, self._after = Workforce(instance), Workforce(instance)
        learn_from(self._after, instance.projects[0], self.training.schedule)

    @property
    def gaps(self) -> str:
        """What each trainee lacks."""
        lacking: dict[str, list[str]] = {}
        for (name, skill), gap in self._before.gaps(self.plan.direction).items():
            lacking.setdefault(name, []).append(f"{gap:.2g} in {skill}")
        return " ".join(f"{name} lacks {listed(gaps)}." for name, gaps in lacking.items())

    def duration(self, item: ScheduledActivity) -> str:
        """The sum for how long an activity takes."""
        efficiencies = (self._before.efficiency[name][skill] for name, skill in item.crew.items())
        total = " + ".join(f"{efficiency:g}" for efficiency in efficiencies)
        work = f"{self.base[item.activity]} × {len(item.crew)}"
        return f"ceil({work} / ({total})) = {item.finish - item.start}"

    @property
    def times(self) -> str:
        """When each activity runs."""
        return " ".join(
            f"Activity {item.activity} runs from {item.start} to {item.finish}."
            for item in self.training.schedule
        )

    @property
    def cost_of_project(self) -> str:
        """The first worker's wage, and the sum of all the wages."""
        now, team = self._before, sorted(on_duty(self.training.schedule))
        by_skill = (now.instance.wages[now.level(team[0], s) - 1] for s in now.efficiency[team[0]])
        return (
            f"{team[0]} is paid {' + '.join(f'{wage:g}' for wage in by_skill)} = "
            f"{now.wage(team[0]):g}. Together, {listed(team)} cost "
            f"{' + '.join(f'{now.wage(name):g}' for name in team)} = {self.plan.cost:g}."
        )

    def learning(self, name: str, skill: str) -> Markup:
        """The sum for what a worker learns in a skill."""
        worker, after = self._before.workers[name], self._after
        used = [item.activity for item in self.training.schedule if item.crew.get(name) == skill]
        old, new = worker.experience[skill], after.experience(name, skill)
        start = (
            f"{name}'s experience in {skill} grows to {old:g} + "
            f"{' + '.join(str(self.base[activity]) for activity in used)} = {new:g}, and their "
            f"efficiency to {worker.efficiency[skill]:g} × ({new:g} / {old:g})"
        )
        result = after.efficiency[name][skill]
        return Markup("{}<sup>{:g}</sup> = {:.3f}.").format(start, worker.learning_rate, result)
