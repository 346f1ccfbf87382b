import { expect, test } from "vitest";
import { chartDocument, chartElements, layoutChart } from "../../../src/render/svg/chart.ts";
import { inkOn, PAPER, siteColour, VEIL_OPACITY } from "../../../src/render/svg/palette.ts";
import { chartLines } from "../../../src/render/text/chart.ts";
import { timelineOf } from "../../support/charts.ts";
import { fixtureText, massif } from "../../support/profiles.ts";

const flat = (nodes) => nodes.flatMap((node) => (typeof node === "string" ? [] : [node, ...flat(node.children)]));
const xsOf = ({ attributes }) => [...attributes.d.matchAll(/[ML](-?[\d.]+),/g)].map(([, x]) => Number(x));

function draw(timeline, frame = {}) {
  const layout = layoutChart(timeline, { width: 900, height: 360, ...frame });
  const all = flat(chartElements(timeline, layout, "i", PAPER));
  const texts = all.filter(({ tag }) => tag === "text");
  const withAttribute = (name, value) => all.find(({ attributes }) => attributes[name] === value);
  return { layout, all, texts, words: texts.map(({ children }) => children[0]), withAttribute };
}

const shop = await timelineOf(fixtureText("cpp-shop.massif"));

test("bands are drawn from the first tree to the last, and the time outside is labelled", () => {
  const { layout, words, withAttribute } = draw(shop);
  const trees = shop.times.filter((_, i) => shop.hasTree[i]);
  const xs = xsOf(withAttribute("data-band", 0));
  expect(Math.min(...xs)).toBeCloseTo(layout.x(trees[0]), 0);
  expect(Math.max(...xs)).toBeCloseTo(layout.x(trees.at(-1)), 0);
  expect(Math.max(...xsOf(withAttribute("data-certainty", "unknown")))).toBe(layout.right);
  expect(words.filter((text) => text.startsWith("no tree"))).toHaveLength(2);
  expect(words).toContain("peak 3.96 MiB (no tree)");
});

test("only the stretches that lack a tree are hatched", async () => {
  const tree = { stacks: { "f < main": 100 } };
  const { layout, withAttribute } = draw(await timelineOf(massif([tree, tree, { heap: 100 }, tree, tree])));
  const xs = xsOf(withAttribute("data-certainty", "estimated"));
  expect([Math.min(...xs), Math.max(...xs)]).toEqual([layout.x(1000) + 2, layout.x(3000) - 2]);
});

test("a lone tree is a column", async () => {
  const timeline = await timelineOf(massif([{ heap: 50 }, { stacks: { "f < main": 100 } }, { heap: 50 }]));
  const xs = xsOf(draw(timeline).withAttribute("data-band", 0));
  expect(Math.max(...xs) - Math.min(...xs)).toBe(10);
});

test("a band is labelled inside itself, and only where the label fits", async () => {
  const tree = { stacks: { "wide < main": 7000, "middle < main": 2900, "thin < main": 100 } };
  const { layout, withAttribute } = draw(await timelineOf(massif([tree, tree])));
  const { children, attributes } = withAttribute("data-label", 1);
  expect(children[0]).toMatch(/^middle:\d+$/);
  expect(layout.y.invert(attributes.y)).toBeGreaterThan(7000);
  expect(layout.y.invert(attributes.y - 11)).toBeLessThan(9900);
  expect(withAttribute("data-label", 2)).toBeUndefined();
});

test("a label slants with a band that rides on a leak", async () => {
  const trees = [0, 9000].map((leak) => ({ stacks: { "leak < main": leak + 1, "a_level_cache < main": 700 } }));
  const { layout, withAttribute } = draw(await timelineOf(massif(trees)));
  const { x, y, transform } = withAttribute("data-label", 1).attributes;
  const slope = (layout.y(9000) - layout.y(0)) / (layout.right - layout.left);
  expect(Number.parseFloat(transform.slice("rotate(".length))).toBeCloseTo((Math.atan(slope) * 180) / Math.PI, 0);
  expect(Math.abs(y - 4 - (layout.y(350) + slope * (x - layout.left)))).toBeLessThan(2);
  expect(withAttribute("data-label", 0).attributes.transform).toBeUndefined();
});

test("a peak that lasts is marked where it has a tree", async () => {
  const { words } = draw(await timelineOf(massif([{ heap: 100 }, { stacks: { "f < main": 100 } }, { heap: 50 }])));
  expect(words).toContain("peak 100 B");
});

test("a file's legend is as wide as its names need", async () => {
  const name = "Parser::parseAssignmentExpression (kdev-pg-memory-pool.h:46)";
  const tree = { stacks: { [`${name} < main`]: 100 } };
  const svg = chartDocument(await timelineOf(massif([tree, tree])), "app", "i");
  expect(svg).toContain(`>${name}</text>`);
  expect(Number(/width="(\d+)"/.exec(svg)[1])).toBeGreaterThan(880 + name.length * 7);
});

test.each([[undefined], [[39_000_000, 39_000_400]]])(
  "each time label is centred on a tick at its value: %j",
  (range) => {
    const { layout, all, texts } = draw(shop, { range });
    const labels = texts.filter(({ attributes }) => attributes.y === layout.bottom + 17);
    const ticks = all.map(({ attributes }) => attributes.d).join("");
    expect(labels.length).toBeGreaterThan(3);
    for (const { attributes, children } of labels) {
      expect(attributes["text-anchor"]).toBe("middle");
      expect(attributes.x).toBeCloseTo(layout.x(Number.parseFloat(children[0]) * 1e6), 0);
      expect(ticks).toContain(`M${attributes.x},${layout.bottom}v5`);
    }
  },
);

test("a strip and an overview line up with the full chart, and stay inside their height", () => {
  const [full, strip, overview] = [{}, { mode: "strip", height: 60 }, { mode: "overview", height: 24 }].map((frame) =>
    draw(shop, frame),
  );
  for (const { layout } of [strip, overview]) expect(layout.x.range()).toEqual(full.layout.x.range());
  expect(strip.words).toContain("30M");
  expect(Math.max(...strip.texts.map(({ attributes }) => attributes.y))).toBeLessThan(60);
  expect(overview.words).toEqual([]);
});

test("the axes cover a second run, which is drawn and named", () => {
  const other = { name: "before", timeline: { times: [0, 9e7], totals: [0, 8 * 2 ** 20] } };
  const { layout, words, withAttribute } = draw(shop, { other });
  expect(withAttribute("data-run", "other").attributes.d).toBe(
    `M${layout.left},${layout.bottom}L${layout.right},${layout.top}`,
  );
  expect(words).toContain("before, peak 8.00 MiB");
});

test("the terminal shades estimates, and draws no site where there is no tree", async () => {
  const tree = { stacks: { "f < main": 4096 } };
  const timeline = await timelineOf(massif([{ heap: 4096 }, tree, { heap: 4096 }, tree, { heap: 4096 }]));
  const style = { width: 48, unicode: true, colour: true, fullNames: false, paint: (_, text) => text };
  const lines = chartLines(style, timeline, "i");
  expect(lines[0]).toMatch(/┤\?{10}█▓{19}█\?{10}$/);
  expect(lines.find((line) => line.includes("└"))).toMatch(/└·{10}┴─{19}┴·{10}$/);
});

test.each([4, 5, 7, 12])("the terminal's plot can be held to %d rows", (rows) => {
  const style = { width: 80, unicode: true, colour: false, fullNames: false, paint: (_, text) => text };
  const height = chartLines(style, shop, "i", rows).findIndex((line) => line.includes("└"));
  expect(height).toBeLessThanOrEqual(rows);
  expect(height).toBeGreaterThanOrEqual(rows / 2);
});

const channels = (colour) => [1, 3, 5].map((at) => Number.parseInt(colour.slice(at, at + 2), 16) / 255);
const linear = (value) => (value <= 0.04045 ? value / 12.92 : ((value + 0.055) / 1.055) ** 2.4);
const times = (matrix, vector) => matrix.map((row) => row.reduce((sum, weight, i) => sum + weight * vector[i], 0));
/** Machado, Oliveira and Fernandes (2009), at full severity, on linear RGB. */
const DEUTERANOPIA = [
  [0.367322, 0.860646, -0.227968],
  [0.280085, 0.672501, 0.047413],
  [-0.01182, 0.04294, 0.968881],
];
/** Linear RGB to XYZ, as shares of the D65 white. */
const XYZ = [
  [0.4339, 0.3762, 0.1899],
  [0.2126, 0.7152, 0.0722],
  [0.0177, 0.1095, 0.8728],
];

/** CIELAB, as seen without green cones, with `veil` of the background showing through. */
function seen(colour, background = colour, veil = 0) {
  const mixed = channels(colour).map((value, i) => linear(value + veil * (channels(background)[i] - value)));
  const [x, y, z] = times(XYZ, times(DEUTERANOPIA, mixed)).map((t) =>
    t > 0.008856 ? Math.cbrt(t) : 7.787 * t + 16 / 116,
  );
  return [116 * y - 16, 500 * (x - y), 200 * (y - z)];
}
const distance = (a, b) => Math.hypot(...a.map((value, i) => value - b[i]));

test("the simulation confuses red with green", () => {
  expect(distance(seen("#d62728"), seen("#2ca02c"))).toBeLessThan(10);
});

test.each([
  ["solid", "#ffffff", 0],
  ["estimated", "#ffffff", VEIL_OPACITY],
  ["estimated in the dark", "#191d24", VEIL_OPACITY],
])("neighbouring bands differ under deuteranopia, %s", (_, background, veil) => {
  const colours = Array.from({ length: 48 }, (_, index) => seen(siteColour(index), background, veil));
  // A band can be empty, which makes neighbours of the ones around it.
  const apart = (step) => Math.min(...colours.slice(step).map((colour, i) => distance(colour, colours[i])));
  expect(apart(1)).toBeGreaterThan(20);
  expect(apart(2)).toBeGreaterThan(12);
});

test("each of the first bands differs from the remainder above it under deuteranopia", () => {
  for (let index = 0; index < 8; index++)
    expect(distance(seen(siteColour(index)), seen(PAPER.other))).toBeGreaterThan(20);
});

test("forty bands have forty colours, each with a label that can be read", () => {
  const colours = Array.from({ length: 40 }, (_, index) => siteColour(index));
  expect(new Set(colours).size).toBe(40);
  for (const colour of colours) {
    const [a, b] = [colour, inkOn(colour)].map((each) => times(XYZ, channels(each).map(linear))[1] + 0.05);
    expect(Math.max(a / b, b / a)).toBeGreaterThan(4.5);
  }
});
