// Runs the filters and turns the drawings. Without it the page shows everything, from its first view.

/** @typedef {[number, number, number]} Point To the right, down, and towards the reader. */
/** @typedef {(move: (point: Point) => Point) => number} Redraw Gives the new mean depth. */

const RADIANS_PER_PIXEL = 0.01;
const RADIANS_PER_KEY = 0.15;
const ZOOM_STEP = 1.4;

/** @type {Point[]} The images of the three axes. */
const UNTURNED = [
  [1, 0, 0],
  [0, 1, 0],
  [0, 0, 1],
];

/** @param {HTMLFormElement} form */
function runFilters(form) {
  const articles = [...document.querySelectorAll("article")];
  const apply = () => {
    const boxes = [...form.querySelectorAll("input")];
    const classes = boxes.filter((box) => box.checked).map((box) => box.value);
    const rule = form.querySelector("select")?.value;
    for (const article of articles) {
      const isOfRule = !rule || article.dataset.rule === rule;
      article.hidden = !(isOfRule && classes.includes(article.className));
    }
    for (const file of document.querySelectorAll("section")) {
      file.hidden = !file.querySelector("article:not([hidden])");
    }
    const shown = articles.filter((article) => !article.hidden).length;
    form.querySelector("output")?.replaceChildren(`${shown} of ${articles.length} shown`);
  };
  form.addEventListener("change", apply);
  form.hidden = false;
  apply();
}

/**
 * Reads the points of a path or label as they lie in the first view.
 * @param {Element} element
 * @returns {Redraw}
 */
function remember(element) {
  const depths = (element.getAttribute("data-z") ?? "").split(" ").map(Number);
  const path = element.getAttribute("d");
  if (path === null) {
    const [x, y] = ["x", "y"].map((name) => Number(element.getAttribute(name)));
    return (move) => {
      const place = move([x, y, depths[0]]);
      element.setAttribute("x", place[0].toFixed(1));
      element.setAttribute("y", place[1].toFixed(1));
      return place[2];
    };
  }
  return (move) => {
    let [at, depth] = [0, 0];
    const moved = path.replace(/(-?[\d.]+) (-?[\d.]+)/g, (_, x, y) => {
      const place = move([Number(x), Number(y), depths[at++]]);
      depth += place[2];
      return `${place[0].toFixed(1)} ${place[1].toFixed(1)}`;
    });
    element.setAttribute("d", moved);
    return depth / at;
  };
}

/**
 * Turns a point so that what faces the reader moves right by one angle and down by the other.
 * @param {Point} point
 * @param {number} right
 * @param {number} down
 * @returns {Point}
 */
function turned([x, y, z], right, down) {
  const depth = z * Math.cos(right) - x * Math.sin(right);
  return [
    x * Math.cos(right) + z * Math.sin(right),
    y * Math.cos(down) + depth * Math.sin(down),
    depth * Math.cos(down) - y * Math.sin(down),
  ];
}

/** A drawing that can be turned and magnified. */
class Drawing {
  axes = UNTURNED;
  magnification = 1;
  /** @type {{ element: Element, redraw: Redraw }[] | undefined} Read when it first moves. */
  parts;

  /** @param {SVGSVGElement} svg */
  constructor(svg) {
    this.svg = svg;
  }

  /**
   * @param {number} right
   * @param {number} down
   */
  turn(right, down) {
    this.axes = this.axes.map((axis) => turned(axis, right, down));
    this.redraw();
  }

  /** @param {number} factor */
  magnify(factor) {
    this.magnification = Math.min(Math.max(this.magnification * factor, 0.1), 20);
    this.redraw();
  }

  reset() {
    this.axes = UNTURNED;
    this.magnification = 1;
    this.redraw();
  }

  redraw() {
    const movable = () => [...this.svg.querySelectorAll("[data-z]")];
    this.parts ??= movable().map((element) => ({ element, redraw: remember(element) }));
    const [a, b, c] = this.axes;
    const moved = this.parts.map(({ element, redraw }) => {
      const factor = element.closest(".axes") ? 1 : this.magnification;
      const depth = redraw(([x, y, z]) => {
        const along = (/** @type {number} */ at) => factor * (x * a[at] + y * b[at] + z * c[at]);
        return [along(0), along(1), along(2)];
      });
      return { element, depth };
    });
    // The nearest face of a solid is painted last.
    const faces = moved.filter(({ element }) => element.matches(".face"));
    faces.sort((one, other) => one.depth - other.depth);
    this.svg.querySelector(".solid")?.append(...faces.map(({ element }) => element));
  }
}

/** @param {SVGSVGElement} svg */
function makeTurnable(svg) {
  const drawing = new Drawing(svg);
  /** @type {Record<string, () => void>} */
  const keys = {
    ArrowLeft: () => drawing.turn(-RADIANS_PER_KEY, 0),
    ArrowRight: () => drawing.turn(RADIANS_PER_KEY, 0),
    ArrowUp: () => drawing.turn(0, -RADIANS_PER_KEY),
    ArrowDown: () => drawing.turn(0, RADIANS_PER_KEY),
    "+": () => drawing.magnify(ZOOM_STEP),
    "-": () => drawing.magnify(1 / ZOOM_STEP),
    Home: () => drawing.reset(),
  };
  svg.addEventListener("keydown", (event) => {
    if (event.key in keys && !(event.ctrlKey || event.metaKey || event.altKey)) {
      event.preventDefault();
      keys[event.key]();
    }
  });
  svg.addEventListener("pointerdown", (event) => svg.setPointerCapture(event.pointerId));
  svg.addEventListener("pointermove", (event) => {
    if (svg.hasPointerCapture(event.pointerId)) {
      drawing.turn(event.movementX * RADIANS_PER_PIXEL, event.movementY * RADIANS_PER_PIXEL);
    }
  });
  svg.tabIndex = 0;

  const controls = document.createElement("div");
  controls.className = "controls";
  controls.append(
    "drag or use the arrow keys to turn",
    button("+", "Zoom in", keys["+"]),
    button("−", "Zoom out", keys["-"]),
    button("↺", "First view", keys.Home),
  );
  svg.after(controls);
}

/**
 * @param {string} symbol
 * @param {string} name
 * @param {() => void} action
 */
function button(symbol, name, action) {
  const element = document.createElement("button");
  element.textContent = symbol;
  element.title = element.ariaLabel = name;
  element.addEventListener("click", action);
  return element;
}

document.querySelectorAll("form").forEach(runFilters);
for (const svg of document.querySelectorAll("svg")) {
  if (svg.classList.contains("view")) makeTurnable(svg);
}
