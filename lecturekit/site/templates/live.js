// Replaces an explorer's still picture with controls that choose among frames drawn ahead of
// time. lecturekit/explorers/frames.py writes the script that calls this.
function showFrames(script, { controls, frames, states, size }) {
  for (const frame of frames) frame.controls = frame.controls.map((number) => states[number]);
  const make = (tag, properties, ...children) => {
    const element = Object.assign(document.createElement(tag), properties);
    element.append(...children);
    return element;
  };
  const at = (frame, index) => Number(frame.controls[index].at);
  const least = (items, cost) => items.reduce((a, b) => (cost(b) < cost(a) ? b : a));

  // The frame nearest to some positions. A control that only mirrors another counts for little.
  const nearest = (among, position) =>
    least(among, (frame) =>
      controls.reduce((cost, { rank }, index) => {
        const gap = Math.abs(at(frame, index) - position(index));
        return cost + (rank === null ? 0.1 : 1) * (gap && 1 + gap / (gap + 1) / 100);
      }, 0),
    );
  const after = (pressed) => frames.filter((frame) => frame.presses === pressed);
  const here = (index) => at(current, index);

  // The frame for each position of a control, while those that may set its range stay still.
  function stops(index) {
    const still = (frame) =>
      controls.every(({ rank }, other) =>
        rank === null || rank >= controls[index].rank || at(frame, other) === here(other));
    const byPosition = new Map();
    for (const frame of after(current.presses).filter(still)) {
      byPosition.set(at(frame, index), [...(byPosition.get(at(frame, index)) ?? []), frame]);
    }
    return [...byPosition].sort(([a], [b]) => a - b).map(([, among]) => nearest(among, here));
  }

  function pressing(index) {
    const further = after(`${current.presses}${index} `);
    return nearest(further.length ? further : after(""), here);
  }

  const prepared = new Map();
  async function load(frame) {
    if (!frame.picture) return [[], []];
    const image = make("img", { src: new URL(frame.picture, script.src), alt: frame.alt });
    await MathJax.startup.promise;
    const maths = frame.latex ? [MathJax.tex2svg(frame.latex, { display: true })] : [];
    await image.decode().catch(() => prepared.delete(frame)); // the alt text shows, until a retry
    return [[image], maths];
  }
  const prepare = (frame) => prepared.get(frame) ?? prepared.set(frame, load(frame)).get(frame);

  // Only the control in use has its neighbours fetched, so that the next key press need not wait.
  function lookAhead() {
    const field = fields.find(({ input }) => input === document.activeElement);
    const place = field?.choices.indexOf(current);
    field?.choices.slice(Math.max(0, place - 1), place + 2).forEach(prepare);
  }

  async function show(frame) {
    current = frame;
    fields.forEach((field, index) => {
      const { label, text, off, hidden } = frame.controls[index];
      const { kind } = controls[index];
      const { input } = field;
      field.choices = kind === "button" ? [pressing(index)] : stops(index);
      field.name.textContent = label;
      field.box.style.visibility = hidden ? "hidden" : "";
      input.disabled = off || (kind !== "button" && field.choices.length < 2);
      if (kind === "select") {
        input.replaceChildren(...field.choices.map((to, n) => new Option(to.controls[index].text, n)));
      }
      if (kind === "range") {
        input.max = field.choices.length - 1;
        input.setAttribute("aria-valuetext", text);
      }
      field.readout.textContent = text;
      input.value = field.choices.indexOf(frame);
      input.checked = Boolean(here(index));
    });
    explorer.setAttribute("aria-busy", "true");
    const [image, maths] = await prepare(frame);
    if (frame !== current) return;
    explorer.removeAttribute("aria-busy");
    caption.textContent = frame.caption;
    formula.replaceChildren(...maths);
    picture.replaceChildren(...image);
    requestAnimationFrame(() => setTimeout(lookAhead));
  }

  const fields = controls.map(({ kind, rank }) => {
    const [name, readout] = [make("span"), make("span", { ariaHidden: String(kind === "range") })];
    const input = ["button", "select"].includes(kind) ? make(kind) : make("input", { type: kind });
    const parts = { checkbox: [input, name], select: [name, input], range: [name, input, readout], text: [name, readout] };
    const box = kind === "button" ? input : make(kind === "text" ? "div" : "label", { className: kind });
    box.append(...(parts[kind] ?? [name]));
    box.classList.toggle("mirror", kind !== "button" && rank === null);
    const field = { name, readout, input, box };
    input.onfocus = lookAhead;
    input[kind === "button" ? "onclick" : "oninput"] = () =>
      show(field.choices[{ button: 0, checkbox: Number(input.checked) }[kind] ?? input.value]);
    return field;
  });

  const cut = frames[0].controls.filter((_, index) => controls[index].cut);
  const labels = cut.map(({ label }) => label.replace(/ = [01]$/, "")).join(", ");
  const note = [
    cut.length ? `The notebook offers more settings of: ${labels}.` : "",
    frames.some((frame) => frame.presses) ? "Past the last stored press, the buttons start again." : "",
  ];
  const caption = make("div", { className: "caption", role: "status" });
  const formula = make("div", { className: "formula", hidden: !frames.some(({ latex }) => latex) });
  const picture = make("div", { className: "frame" });
  // The room for the tallest frame is kept, so that nothing jumps.
  const lines = Math.max(...frames.map(({ caption }) => caption && caption.split("\n").length));
  const explorer = script.parentNode;
  explorer.style.cssText = `--width: ${size[0]}; --height: ${size[1]}; --lines: ${lines}`;
  explorer.classList.replace("still", "explorer");
  explorer.classList.add("mathjax_ignore");
  explorer.dataset.preventSwipe = "";
  const boxes = fields.flatMap(({ box }, index) =>
    index && box.matches(".checkbox") !== fields[index - 1].box.matches(".checkbox")
      ? [make("hr", { ariaHidden: "true", className: box.className }), box] // toggles get a row to themselves
      : [box]);
  explorer.replaceChildren(
    make("div", { className: "knobs" }, ...boxes),
    caption,
    formula,
    make("div", { className: "viewer" }, picture),
    make("p", { className: "aside" }, ...[note.join(" ").trim()].filter(Boolean)),
  );
  // Keys move the control and not the slide, except those of a presenter's clicker.
  explorer.onkeydown = (event) => {
    const turns = window.Reveal && ["PageUp", "PageDown"].includes(event.key);
    if (turns || event.key === "Escape") event.target.blur();
    if (!turns) event.stopPropagation();
  };
  let current;
  show(nearest(after(""), (index) => controls[index].start));
}
