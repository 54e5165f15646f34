// Each lecture in a book starts with a new TeX, which has none of the others' macros.
const chapters = [...document.querySelectorAll("main > article.lecture")];
for (const part of chapters.length ? chapters : [document.body]) {
  if (chapters.length) {
    MathJax.startup.getComponents();
    MathJax.startup.makeMethods();
  }
  await MathJax.typesetPromise([part]);
}

// A browser may break a line on either side of a formula. What touches one stays with it.
for (const formula of document.querySelectorAll("mjx-container:not([display])")) {
  const { previousSibling: before, nextSibling: after } = formula;
  const opening = (before?.data?.match(/[(["“]+$/) ?? [""])[0];
  const closing = (after?.data?.match(/^\S{1,12}/) ?? [""])[0];
  if (!opening && !closing) continue;
  if (opening) before.data = before.data.slice(0, -opening.length);
  if (closing) after.data = after.data.slice(closing.length);
  const word = document.createElement("span");
  word.style.whiteSpace = "nowrap";
  formula.replaceWith(word);
  word.append(opening, formula, closing);
}
