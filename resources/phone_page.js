"use strict";
const ticks = [...document.querySelectorAll("input[data-key]")];

function stored(key, value) {
  try {
    if (value === true) localStorage.setItem("qtsp-" + key, "1");
    if (value === false) localStorage.removeItem("qtsp-" + key);
    return localStorage.getItem("qtsp-" + key) !== null;
  } catch (refusal) {
    document.getElementById("forgets").hidden = false;
    return false;
  }
}

function show() {
  for (const tick of ticks) tick.closest("article").classList.toggle("done", tick.checked);
  for (const round of document.querySelectorAll(".round")) {
    const own = ticks.filter((tick) => round.contains(tick));
    const done = own.filter((tick) => tick.checked).length;
    round.querySelector(".count").textContent = done + " of " + own.length + " done";
  }
}

for (const tick of ticks) {
  tick.checked = stored(tick.dataset.key);
  tick.addEventListener("change", () => {
    stored(tick.dataset.key, tick.checked);
    show();
  });
}
for (const round of document.querySelectorAll(".round")) {
  round.open = round.open || stored(round.dataset.key);
  round.addEventListener("toggle", () => stored(round.dataset.key, round.open));
}
const clear = document.getElementById("clear");
clear.hidden = false;
clear.addEventListener("click", () => {
  if (!confirm("Remove all ticks?")) return;
  for (const tick of ticks) tick.checked = stored(tick.dataset.key, false);
  show();
});
show();

// Coming back from the navigation app may load the page again, so it opens at the next stop.
const lastDone = ticks.findLast((tick) => tick.checked && tick.closest(".round").open);
if (lastDone) lastDone.closest("article").scrollIntoView();
