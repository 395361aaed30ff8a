"use strict";

// The sheets of a figure, one below the other, as a file of their own.
function asFile(sheets) {
  const whole = document.createElementNS(sheets[0].namespaceURI, "svg");
  let [width, height] = [0, 0];
  for (const sheet of sheets) {
    whole.appendChild(sheet.cloneNode(true)).setAttribute("y", height);
    width = Math.max(width, sheet.viewBox.baseVal.width);
    height += sheet.viewBox.baseVal.height;
  }
  whole.setAttribute("width", width);
  whole.setAttribute("height", height);
  whole.setAttribute("viewBox", `0 0 ${width} ${height}`);
  const text = new XMLSerializer().serializeToString(sheets.length > 1 ? whole : sheets[0]);
  return new Blob([text], { type: "image/svg+xml" });
}

for (const figure of document.querySelectorAll(".figure")) {
  const sheets = [...figure.querySelectorAll(".sheets > svg")];
  const link = document.createElement("a");
  link.download = `${figure.id}.svg`;
  figure.querySelector(".save").onclick = () => {
    link.href ||= URL.createObjectURL(asFile(sheets));
    link.click();
  };
  // A large graph has its densest part in the middle, and next to nothing in its corners.
  figure.querySelector("input").onchange = () => {
    const view = figure.querySelector(".sheets");
    if (figure.id === "signed-graph") {
      view.scrollLeft = (view.scrollWidth - view.clientWidth) / 2;
      view.scrollTop = (view.scrollHeight - view.clientHeight) / 2;
    }
  };
}

document.getElementById("copy").onclick = async ({ target }) => {
  const methods = document.getElementById("methods");
  try {
    await navigator.clipboard.writeText(methods.textContent);
    target.textContent = "Copied";
  } catch {
    getSelection().selectAllChildren(methods);
    target.textContent = "Selected: now copy it";
  }
};

// Without scripts the buttons would do nothing, so they start hidden.
for (const button of document.querySelectorAll("button")) button.hidden = false;
