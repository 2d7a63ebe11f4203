"""Sliders on a chromosome, with the schedule redrawn as they move."""

from base64 import b64encode
from typing import Any

import ipywidgets as widgets
from matplotlib.figure import Figure

from skillevo.display import key_rows
from skillevo.model.checking import check
from skillevo.model.errors import InputError
from skillevo.model.instance import Instance
from skillevo.model.plan import makespan
from skillevo.paper.chromosome import Chromosome
from skillevo.paper.decoder import trace
from skillevo.plots import gantt
from skillevo.rendering import render, view
from skillevo.teaching.explain import changed_picks
from skillevo.teaching.frames import draw_keys, png


class Explorer:
    """Change any key, the direction or the mode, and see what follows.

    Where no kernel runs, as on an exported page, it shows a picture of its starting state.

    Parameters
    ----------
    instance, chromosome
        What to start from. The chromosome itself is left as it is.

    Attributes
    ----------
    plan
        The plan of the current settings, or None while the direction is impossible.
    sliders, directions, mode, project
        The controls. ``sliders[row][column]`` is a key of the selected project.

    Raises
    ------
    InputError
        If the chromosome does not fit the instance.
    """

    def __init__(self, instance: Instance, chromosome: Chromosome) -> None:
        self._instance, self._start = instance, chromosome
        self.plan: Any
        self.plan, self._first_picks = trace(instance, chromosome)
        self._keys = [block.copy() for block in chromosome.keys]
        self._resetting = False
        self.sliders: list[list[Any]] = []
        narrow = {"style": {"description_width": "initial"}, "layout": {"width": "auto"}}
        choices = [("none", 0), *((target.name, n) for n, target in enumerate(instance.targets, 1))]
        self.directions = [
            widgets.Dropdown(
                options=choices, value=number, description=_plain(worker.name), **narrow
            )
            for worker, number in zip(instance.workers, chromosome.direction, strict=True)
        ]
        self.mode = widgets.ToggleButtons(
            options=["training", "cost"], style={"button_width": "90px"}
        )
        self.project = widgets.Dropdown(
            options=range(1, len(self._keys) + 1), description="Project", **narrow
        )
        self.reset = widgets.Button(description="Reset")
        self.status = widgets.HTML()
        self.changes = widgets.HTML(layout={"max_height": "235px", "overflow": "auto"})
        self.picture = widgets.Image(
            format="png", layout={"width": "450px", "object_fit": "contain"}
        )
        self._grid = widgets.GridBox().add_class("skillevo-keys")
        wrapped = {"flex_flow": "row wrap", "grid_gap": "0 14px", "align_items": "flex-start"}
        self.widget = widgets.VBox(
            [
                widgets.HBox([self.mode, self.project, self.reset], layout=wrapped),
                widgets.HBox([widgets.Label("Trains for:"), *self.directions], layout=wrapped),
                widgets.HTML(
                    render("teaching/templates/explorer.html", "style"), layout={"display": "none"}
                ),
                self._grid,
                self.status,
                widgets.HBox([self.picture, self.changes], layout=wrapped),
            ]
        )
        for control in (*self.directions, self.mode):
            control.observe(self._update, "value")
        self.project.observe(self._show_project, "value")
        self.reset.on_click(self._start_again)
        self._show_project()

    def _show_project(self, _: Any = None) -> None:
        block = self._keys[self.project.value - 1]
        self.sliders = [[self._slider(key) for key in row] for row in block.tolist()]
        cells = []
        for name, row in zip(key_rows(len(block)), self.sliders, strict=True):
            cells += [widgets.Label(name), *row]
        self._grid.layout.grid_template_columns = (
            f"70px repeat({block.shape[1]}, minmax(120px, 1fr))"
        )
        self._grid.children = cells
        self._update()

    def _slider(self, key: float) -> Any:
        look = {"readout_format": ".4f", "layout": {"width": "auto"}}
        slider = widgets.FloatSlider(
            key, min=0, max=1, step=0.0001, continuous_update=False, **look
        )
        slider.observe(self._update, "value")
        return slider

    def _start_again(self, _: Any = None) -> None:
        self._resetting = True
        self._keys = [block.copy() for block in self._start.keys]
        self.mode.value = "training"
        for control, number in zip(self.directions, self._start.direction, strict=True):
            control.value = number
        self._resetting = False
        self._show_project()

    def _update(self, _: Any = None) -> None:
        if self._resetting:
            return
        keys = [[slider.value for slider in row] for row in self.sliders]
        self._keys[self.project.value - 1][:] = keys
        chromosome = Chromosome([control.value for control in self.directions], self._keys)
        try:
            self.plan, picks = trace(self._instance, chromosome, self.mode.value)
        except InputError as error:
            self.status.value = view(
                "teaching/templates/explorer.html", "impossible", problems=error.problems
            )
            self.plan = None
            self.changes.value = ""
            self.picture.layout.visibility = "hidden"
            return
        self.status.value = view(
            "teaching/templates/explorer.html", "outcome", text=self._outcome()
        )
        changed = changed_picks(self._first_picks, picks)
        if len(self._keys) == 1:
            changed = changed.drop(columns="project")
        self.changes.value = view("teaching/templates/explorer.html", "changes", picks=changed)
        figure = Figure(figsize=(5.4, 2.8), dpi=120, layout="constrained")
        gantt(self._instance, self.plan, self.project.value, figure.subplots()).set_title("")
        self.picture.value = png(figure)
        self.picture.layout.visibility = "visible"

    def _outcome(self) -> str:
        plan, faults = self.plan, check(self._instance, self.plan)
        length = makespan(plan.projects[self.project.value - 1])
        met = plan.projects_to_target <= len(plan.projects)
        targets = f"targets met after {plan.projects_to_target}" if met else "targets not met"
        timing = faults[0] if faults else "on time"
        return f"Cost {plan.cost:g} · makespan {length} · {targets} · {timing}"

    def _repr_mimebundle_(self, **kwargs: Any) -> tuple[dict[str, Any], dict[str, Any]]:
        bundle = {**self.widget._repr_mimebundle_(**kwargs), "text/plain": "<Explorer>"}
        if self.plan is not None:
            figure = Figure(figsize=(11, 3), dpi=100, layout="constrained")
            left, right = figure.subplots(1, 2)
            draw_keys(left, self._keys[self.project.value - 1], size=10.5)
            gantt(self._instance, self.plan, self.project.value, right)
            right.set_title(self._outcome(), size=11)
            figure.suptitle(
                "A picture of the explorer. To move the keys, run the notebook in JupyterLab."
            )
            bundle["image/png"] = b64encode(png(figure)).decode()
        return bundle, {"image/png": {"alt": "The keys of the explorer, beside their Gantt chart."}}


def _plain(name: str) -> str:
    """A widget's description is escaped, but MathJax would still typeset a dollar sign."""
    return name.replace("$", "＄")
