// Replaces an explorer's still picture with controls that choose among frames drawn ahead of
// time. lecturekit/site/frames.py writes the script that calls this, with gzipped JSON in base64.
const unpacking = [];
const showFrames = (script, packed) => unpacking.push(buildExplorer(script, packed));

async function buildExplorer(script, packed) {
  const bytes = Uint8Array.from(atob(packed), (letter) => letter.charCodeAt(0));
  const unpacked = new Blob([bytes]).stream().pipeThrough(new DecompressionStream("gzip"));
  const { controls, frames, pieces, size } = await new Response(unpacked).json();
  for (const frame of frames) frame.controls = frame.controls.map((number) => JSON.parse(pieces[number]));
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

  function show(frame) {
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
    caption.textContent = frame.caption;
    image.hidden = !frame.lines;
    if (!frame.lines) return;
    const svg = frame.lines.map((number) => pieces[number]).join("");
    Object.assign(image, { src: `data:image/svg+xml,${encodeURIComponent(svg)}`, alt: frame.alt });
  }

  const fields = controls.map(({ kind, rank }) => {
    const [name, readout] = [make("span"), make("span", { ariaHidden: String(kind === "range") })];
    const input = ["button", "select"].includes(kind) ? make(kind) : make("input", { type: kind });
    const parts = { checkbox: [input, name], select: [name, input], range: [name, input, readout], text: [name, readout] };
    const box = kind === "button" ? input : make(kind === "text" ? "div" : "label", { className: kind });
    box.append(...(parts[kind] ?? [name]));
    box.classList.toggle("mirror", kind !== "button" && rank === null);
    const field = { name, readout, input, box };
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
  const image = make("img");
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
    make("div", { className: "viewer" }, make("div", { className: "frame" }, image)),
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
