// Shows one slide at a time. A slide with a question takes two steps: without its answer, and with it.
const slides = [...document.querySelectorAll(".slide")];
const steps = slides.flatMap(slide =>
  (slide.querySelector(".answer") ? [false, true] : [false]).map(answered => ({slide, answered})));
let now = 0;

function show(step) {
  now = Math.max(0, Math.min(steps.length - 1, step));
  const {slide, answered} = steps[now];
  for (const other of slides) other.classList.toggle("now", other === slide);
  slide.classList.toggle("answered", answered);
  history.replaceState(null, "", `#${slides.indexOf(slide) + 1}`);
}

// The address ends with the slide's number, so that the lesson plan can link to it.
function followAddress() {
  const wanted = slides[Number(location.hash.slice(1)) - 1];
  show(steps.findIndex(step => step.slide === wanted));
}

addEventListener("keydown", event => {
  if (event.ctrlKey || event.metaKey || event.altKey) return;
  if (event.key === "Enter" && event.target.closest("a")) return;
  if (["ArrowRight", "ArrowDown", "PageDown", " ", "Enter"].includes(event.key)) show(now + 1);
  else if (["ArrowLeft", "ArrowUp", "PageUp", "Backspace"].includes(event.key)) show(now - 1);
  else if (event.key === "Home") show(0);
  else if (event.key === "End") show(steps.length - 1);
  // A clicker's start button sends F5.
  else if (["f", "F", "F5"].includes(event.key)) document.documentElement.requestFullscreen?.();
  else return;
  event.preventDefault();
});

// A swipe turns the page. So does a tap or a click, which goes back in the left quarter.
let pressedAt = 0;
addEventListener("pointerdown", event => { pressedAt = event.clientX; });
addEventListener("pointerup", event => {
  if (event.button !== 0 || !event.isPrimary || event.target.closest("a")) return;
  const moved = event.clientX - pressedAt;
  const back = Math.abs(moved) > 40 ? moved > 0 : event.clientX < innerWidth / 4;
  show(back ? now - 1 : now + 1);
});

addEventListener("hashchange", followAddress);
document.body.classList.add("live");
followAddress();
