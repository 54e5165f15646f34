// Starts reveal.js, and keeps what is out of sight away from the keyboard and the screen reader.

// Every slide fits 4:3. On a wider screen it may spread, as far as 16:9.
const HEIGHT = 768;
const width = () => Math.round(Math.min(Math.max(1024, (HEIGHT * innerWidth) / innerHeight), 1366));

// The speaker's window has no style sheet to hide the second copy of each formula, or to shrink
// a picture, and nobody there can spare a hand to open a fold.
for (const notes of document.querySelectorAll("aside.notes")) {
  notes.querySelectorAll("mjx-assistive-mml").forEach((copy) => copy.remove());
  notes.querySelectorAll("img").forEach((image) => (image.style.cssText = "max-width: 100%; height: auto"));
  notes.querySelectorAll("details").forEach((fold) => (fold.open = true));
}

function inWords(node) {
  if (node instanceof Text) return node.data;
  if (!(node instanceof Element) || node.matches("script, style, svg, .notes, .knobs, .fragment:not(.visible)")) return "";
  if (node.matches("details:not([open])")) return inWords(node.querySelector("summary"));
  return node.alt ?? [...node.childNodes].map(inWords).join(node.matches("div, tr, ol, ul") ? " " : "");
}

function follow({ type, fragments }) {
  const slide = Reveal.getCurrentSlide();
  for (const each of Reveal.getSlides()) each.firstElementChild.inert = each !== slide;
  document.body.classList.toggle("at-start", Reveal.isFirstSlide());
  const sheet = slide.querySelector(".sheet");
  if (sheet.scrollHeight > sheet.clientHeight + 1) sheet.tabIndex = 0;
  if (type === "fragmentshown") fragments.at(-1).scrollIntoView({ block: "nearest" });
  const fresh = { fragmentshown: fragments, fragmenthidden: [] }[type] ?? [slide];
  document.querySelector(".spoken").textContent = fresh.map(inWords).join(" ").replace(/\s+/g, " ");
}

// Up and Down scroll a slide that holds too much, before they leave it.
function scrollOrStep(direction) {
  const sheet = Reveal.getCurrentSlide().querySelector(".sheet");
  const before = sheet.scrollTop;
  if (!Reveal.availableFragments().next || direction < 0) sheet.scrollBy(0, (direction * HEIGHT) / 2);
  if (Math.abs(sheet.scrollTop - before) < 2) direction > 0 ? Reveal.next() : Reveal.prev();
}

await Reveal.initialize({
  width: width(),
  height: HEIGHT,
  margin: 0,
  maxScale: 4,
  center: false,
  hash: true,
  slideNumber: "c/t",
  transition: "none",
  controlsTutorial: false,
  scrollActivationWidth: null,
  pdfSeparateFragments: false,
  keyboard: { 38: () => scrollOrStep(-1), 40: () => scrollOrStep(1) },
  plugins: [RevealNotes],
});
// reveal.js's own announcement reads out answers that are still hidden.
document.querySelector(".reveal .aria-status").hidden = true;
document.querySelector(".reveal").removeAttribute("role");
if (!Reveal.isPrintView()) {
  for (const type of ["slidechanged", "fragmentshown", "fragmenthidden"]) Reveal.on(type, follow);
  addEventListener("resize", () => Reveal.configure({ width: width() }));
  follow({});
}
