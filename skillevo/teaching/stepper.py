"""A slide show of one project's picks, which needs no kernel once it is displayed."""

from base64 import b64encode
from html import escape

from matplotlib.backends.backend_pdf import PdfPages
from matplotlib.figure import Figure

from skillevo.files.atomic import PathLike, replacing
from skillevo.model.instance import Instance
from skillevo.model.schema import require_number
from skillevo.paper.chromosome import Chromosome
from skillevo.paper.decoder import Mode, trace
from skillevo.teaching.explain import question, worked
from skillevo.teaching.frames import draw_frame, png

# The handlers find their own stepper, so that a page may hold many and none needs an id.
_SHOW = (
    "this.closest('.stepper').querySelectorAll('img')"
    ".forEach((frame, i) => frame.style.display = i == this.value ? 'block' : 'none')"
)
_STEP = (
    "const slider = this.closest('.stepper').querySelector('input'); slider.{}(); "
    "slider.dispatchEvent(new Event('input')); slider.focus({{preventScroll: true}})"
)
_BUTTON = '<button type="button" style="font-size:17px;padding:4px 18px" onclick="{}">{}</button>'


class Stepper:
    """One frame for each pick of a project. Display it in a notebook, or write it as slides."""

    def __init__(
        self, instance: Instance, chromosome: Chromosome, mode: Mode = "training", project: int = 1
    ) -> None:
        project = require_number(project, "project", 1, len(instance.projects))
        self._instance, self._chromosome = instance, chromosome
        self._plan, picks = trace(instance, chromosome, mode)
        self.picks = [pick for pick in picks if pick.project == project - 1]

    def __repr__(self) -> str:
        return f"<Stepper of {len(self.picks)} picks>"

    def frame(self, number: int) -> Figure:
        """The picture of one pick, counting from 1."""
        index = require_number(number, "the frame's number", 1, len(self.picks)) - 1
        return draw_frame(self._instance, self._chromosome, self._plan, self.picks, index)

    def write_slides(self, path: PathLike) -> None:
        """Write a PDF with one page for each pick."""
        with replacing(path) as scratch, PdfPages(scratch, metadata={"CreationDate": None}) as pdf:
            for index in range(len(self.picks)):
                pdf.savefig(self.frame(index + 1))

    def _repr_html_(self) -> str:
        frames = [
            f'<img style="display:{"none" if index else "block"};max-width:100%;max-height:85vh" '
            f'alt="Pick {index + 1}. {escape(question(pick))} {escape(worked(pick))}" '
            f'src="data:image/png;base64,{b64encode(png(self.frame(index + 1))).decode()}">'
            for index, pick in enumerate(self.picks)
        ]
        slider = (
            f'<input type="range" aria-label="Pick" min="0" max="{len(frames) - 1}" value="0" '
            f'autocomplete="off" style="flex:1" oninput="{_SHOW}">'
        )
        back, on = (
            _BUTTON.format(_STEP.format(way), label)
            for way, label in (("stepDown", "Back"), ("stepUp", "Next"))
        )
        controls = f'<div style="display:flex;gap:12px;align-items:center">{back}{on}{slider}</div>'
        return f'<div class="stepper" style="max-width:1200px">{controls}{"".join(frames)}</div>'
