// What a page does for its reader: the install line, printing, and fitting a narrow screen.
const all = (selector) => [...document.querySelectorAll(selector)];

if (matchMedia("(min-width: 1280px)").matches) all(".sections details").forEach((list) => (list.open = true));
document.querySelector(":target")?.scrollIntoView(); // typesetting has moved it

// Only the browser knows where the site is.
for (const name of all("[data-address]")) name.textContent = new URL(name.textContent, location);
// pip follows links over plain HTTP only when it is told to.
if (location.protocol === "http:") all("[data-trust]").forEach((flag) => (flag.textContent = ` --trusted-host ${location.hostname}`));
for (const note of all("[data-from-disk]")) note.hidden = location.protocol !== "file:";
for (const button of all("[data-copy]")) {
  button.onclick = async () => {
    const line = button.previousElementSibling;
    getSelection().selectAllChildren(line);
    const copying = navigator.clipboard?.writeText(line.textContent) ?? Promise.reject();
    button.textContent = await copying.then(() => "Copied", () => "Selected");
  };
}

// Paper cannot be clicked, so answers print unfolded or not at all. What the reader opened prints.
let unfolded = [];
all("[data-print]").forEach((button) => (button.onclick = () => print()));
onbeforeprint = () => {
  const wanted = document.querySelector("#with-answers")?.checked;
  unfolded = [...unfolded, ...(wanted ? all("main details:not([open], .hint)") : [])];
  unfolded.forEach((fold) => (fold.open = true));
};
onafterprint = () => unfolded.splice(0).forEach((fold) => (fold.open = false));

// A picture that has had to shrink gets a button, and whatever scrolls sideways says so.
function addCue(box) {
  const isPicture = box.matches(".picture, .viewer");
  const cue = document.createElement(isPicture ? "button" : "span");
  cue.className = isPicture ? "enlarge" : "scroll-cue";
  cue.textContent = isPicture ? "Enlarge" : "scroll for more →";
  cue.onclick = () => {
    cue.textContent = isPicture && box.classList.toggle("enlarged") ? "Fit the screen" : "Enlarge";
    markEdges(box);
  };
  if (!isPicture) Object.assign(cue, { ariaHidden: "true", onclick: null });
  box.onscroll = () => markEdges(box);
  box.after(cue);
  return cue;
}

function markEdges(box) {
  const hidden = box.scrollWidth - box.clientWidth;
  box.classList.toggle("more-left", box.scrollLeft > 2);
  box.classList.toggle("more-right", hidden - box.scrollLeft > 2);
  hidden > 2 ? (box.tabIndex = 0) : box.removeAttribute("tabindex");
}

const cues = new Map();
const watcher = new ResizeObserver((changes) => {
  const needs = changes.map(({ target: box }) => {
    const natural = box.matches(".picture, .viewer") && getComputedStyle(box).getPropertyValue("--width");
    return [box, natural ? box.clientWidth < 0.75 * natural : box.scrollWidth > box.clientWidth + 2];
  });
  requestAnimationFrame(() => {
    for (const [box, isCramped] of needs.filter(([box, isCramped]) => isCramped || cues.has(box))) {
      if (!cues.has(box)) cues.set(box, addCue(box));
      cues.get(box).hidden = !isCramped;
      markEdges(box);
    }
  });
});
all(".picture, .viewer, .highlight, table, mjx-container[display]").forEach((box) => watcher.observe(box));
