// Keeps the labels of a wide table's rows in view while the table scrolls sideways.

function pinLabels(table) {
  const first = table.tBodies[0]?.rows[0];
  if (!first) return;
  for (const cell of table.querySelectorAll(".pinned")) cell.classList.remove("pinned");
  const labels = first.querySelectorAll("th");
  const start = table.getBoundingClientRect().left;
  const end = (labels[labels.length - 1] ?? first.cells[0]).getBoundingClientRect().right;
  // Labels that would fill most of the window slide under each other, so that the last one shows.
  const overlap = Math.max(0, end - start - 0.6 * innerWidth);
  const places = [...table.querySelectorAll("th, td")]
    .map(cell => [cell, cell.getBoundingClientRect()])
    .filter(([, box]) => box.right <= end + 1);
  for (const [cell, box] of places) {
    cell.classList.add("pinned");
    cell.style.left = `${Math.max(0, box.left - start - overlap)}px`;
  }
}

for (const event of ["load", "resize"]) {
  addEventListener(event, () => {
    for (const table of document.querySelectorAll("main table")) {
      if (table.offsetWidth > innerWidth - 48) pinLabels(table);
    }
  });
}
