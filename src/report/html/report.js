// Runs the filters and turns the drawings. Without it the page shows everything, from its first view.

/** @typedef {[number, number, number]} Point To the right, down, and towards the reader. */
/** @typedef {(move: (point: Point) => Point) => void} Redraw */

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
    };
  }
  return (move) => {
    let at = 0;
    const moved = path.replace(/(-?[\d.]+) (-?[\d.]+)/g, (_, x, y) => {
      const place = move([Number(x), Number(y), depths[at++]]);
      return `${place[0].toFixed(1)} ${place[1].toFixed(1)}`;
    });
    element.setAttribute("d", moved);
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
  /** @type {Redraw[][] | undefined} The scene and the axes, read when they first move. */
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
    this.parts ??= [".scene", ".axes"].map((group) =>
      [...this.svg.querySelectorAll(`${group} [data-z]`)].map(remember),
    );
    const [a, b, c] = this.axes;
    [this.magnification, 1].forEach((factor, group) => {
      /** @type {(point: Point) => Point} */
      const move = ([x, y, z]) => {
        const along = (/** @type {number} */ at) => factor * (x * a[at] + y * b[at] + z * c[at]);
        return [along(0), along(1), along(2)];
      };
      this.parts?.[group].forEach((redraw) => redraw(move));
    });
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
