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
  const link = document.createElement("a");
  link.download = `${figure.id}.svg`;
  figure.querySelector(".save").onclick = () => {
    link.href = URL.createObjectURL(asFile([...figure.querySelectorAll(".sheets svg")]));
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

// A click on a column of the heat map colours the signed graph by that fixed point, and a second undoes it.
const chosen = document.getElementById("chosen");
if (chosen) {
  const points = chosen.dataset.points.split(" ");
  const view = document.querySelector("#signed-graph .sheets");
  const plain = view.innerHTML;
  const invitation = "Click a column to colour the signed graph by that fixed point.";
  const paint = (box, on) => {
    ["stroke-dasharray", "stroke-width"].forEach(name => box.removeAttribute(name));
    const look = { rx: 9, fill: on ? "#08306b" : "#e4ecf4", stroke: on ? "none" : "#7b8494" };
    Object.entries(look).forEach(([name, value]) => box.setAttribute(name, value));
  };
  const caption = document.querySelector("#signed-graph .caption");
  const plainCaption = caption.textContent;
  let shown = -1;
  const choose = column => {
    shown = column === shown ? -1 : column;
    [view.innerHTML, chosen.textContent, caption.textContent] = [plain, invitation, plainCaption];
    if (shown < 0) return;
    view.querySelectorAll(".pfvs, .fvs, .plain").forEach((vertex, index) => {
      const on = points[shown][index] === "1";
      vertex.setAttribute("class", on ? "on" : "off");
      vertex.setAttribute("fill", on ? "#fff" : "#000");
      paint(vertex.querySelector("rect"), on);
    });
    view.querySelectorAll(".legend rect").forEach((key, index) => {
      paint(key, index === 0);
      key.nextElementSibling.textContent = index === 0 ? "on" : "off";
    });
    caption.textContent = `Coloured by fixed point ${shown + 1} of the heat map.`;
    chosen.innerHTML = `<a href="#signed-graph">The signed graph</a> shows fixed point ${shown + 1}. Click it again to undo.`;
  };
  for (const panel of document.querySelectorAll("#heat-map [data-cell]")) {
    panel.onclick = ({ clientX, clientY }) => {
      const { x } = new DOMPoint(clientX, clientY).matrixTransform(panel.getScreenCTM().inverse());
      const column = Math.floor(x / panel.dataset.cell);
      if (column in points) choose(column);
    };
  }
  document.getElementById("heat-map").classList.add("clickable");
  [chosen.textContent, chosen.hidden] = [invitation, false];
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
