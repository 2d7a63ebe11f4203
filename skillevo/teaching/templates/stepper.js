// Shows one pick at a time. State 2n is the question of pick n, and 2n + 1 is its answer.
for (const stepper of document.querySelectorAll(".stepper:not(.st-live)")) {
  stepper.classList.add("st-live");
  stepper.insertAdjacentHTML("afterbegin", '<div class="st-controls">' +
    '<button type="button">Back</button><button type="button"></button>' +
    '<input type="range" aria-label="Step" min="0" autocomplete="off"></div>');
  const [back, next, slider] = stepper.firstChild.children;
  const picks = [...stepper.querySelectorAll(".st-picks details")];
  const keys = stepper.querySelector(".st-keys");
  const keyOf = ({dataset}) => keys.querySelector("tbody").rows[dataset.row].cells[+dataset.column + 1];
  const show = state => {
    slider.value = state;
    const now = slider.value >> 1, answered = slider.value % 2;
    picks.forEach((pick, index) => {
      pick.classList.toggle("st-now", index === now);
      pick.open = index === now && answered;
      keyOf(pick).className = index === now ? "st-lit" : index < now ? "st-used" : "";
    });
    for (const part of stepper.querySelectorAll("[data-after]"))
      part.classList.toggle("st-later", +part.dataset.after >= now + answered);
    next.textContent = !answered ? "Show the answer" : now + 1 < picks.length ? "Next pick" : "Start again";
    keys.scrollLeft = keyOf(picks[now]).offsetLeft - keys.clientWidth / 2;
  };
  slider.max = 2 * picks.length - 1;
  slider.oninput = () => show(slider.value);
  back.onclick = () => show(slider.value - 1);
  next.onclick = () => show((+slider.value + 1) % (2 * picks.length));
  for (const pick of picks)
    pick.firstChild.onclick = event => { event.preventDefault(); show(slider.value ^ 1); };
  stepper.firstChild.onkeydown = event => {
    const step = {ArrowLeft: -1, ArrowRight: 1}[event.key];
    if (step) { event.preventDefault(); event.stopPropagation(); show(+slider.value + step); }
  };
  show(0);
}
