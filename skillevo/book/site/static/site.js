// A page that was opened from disk may neither download a file nor read it: Chromium would show a
// notebook as text. It may load a script, so beside each notebook lies one that calls saveNotebook.

function saveNotebook(name, base64) {
  const bytes = Uint8Array.from(atob(base64), (character) => character.charCodeAt(0));
  const link = document.createElement("a");
  link.href = URL.createObjectURL(new Blob([bytes], { type: "application/x-ipynb+json" }));
  link.download = name;
  link.click();
}

document.addEventListener("click", (event) => {
  const link = event.target.closest("a[download][href$='.ipynb']");
  if (link && location.protocol === "file:") {
    event.preventDefault();
    const script = document.createElement("script");
    script.src = `${link.href}.js`;
    document.head.append(script);
  }
});

// Sphinx's search drops numbers, so a numbered item of the paper is looked up in PLACES instead.
document.addEventListener("DOMContentLoaded", () => {
  const query = new URLSearchParams(location.search).get("q") ?? "";
  const item = /^\s*(eq|tab|fig)[a-z]*\.?\s*\(?(\d+)\)?\s*$/i.exec(query);
  const results = document.getElementById("search-results");
  if (!item || !results) return;
  Search.performSearch = () => {};
  const name = `${{eq: "Eq.", tab: "Table", fig: "Figure"}[item[1].toLowerCase()]} ${Number(item[2])}`;
  const answer = document.createElement("p");
  answer.append(`This book has no ${name}.`);
  if (name in PLACES) {
    const link = document.createElement("a");
    [link.href, link.textContent] = PLACES[name];
    answer.replaceChildren(link);
  }
  results.replaceChildren(answer);
});

// Any other hit opens at the first of the words. Sphinx highlights those that the address names.
document.addEventListener("click", (event) => {
  const link = event.target.closest("#search-results li a");
  const highlight = new URLSearchParams(location.search).get("q");
  if (link && highlight) link.search = new URLSearchParams({highlight});
});

addEventListener("load", () => {
  if (document.getElementById("search-results")) return;
  SphinxHighlight.highlightSearchWords();  // Under this theme, Sphinx takes every page for the search.
  setTimeout(() => {
    const hits = [...document.querySelectorAll("article .highlighted")];
    const first = hits.find(hit => hit.offsetParent && !hit.closest("nav, .notebook-note"));
    if (!location.hash) first?.scrollIntoView();
  }, 100);
});
