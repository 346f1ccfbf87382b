import type { StackNode } from "../../src/analysis/stacks.ts";
import { sumOf } from "../../src/collections.ts";
import { baseName, type Frame, lineKey, perFrame } from "../../src/profile/frames.ts";
import { siteColour } from "../../src/render/svg/palette.ts";
import { type FlameBox, isSiteNode } from "../../src/report/flame.ts";
import type { FrameTest } from "../../src/report/search.ts";
import type { Scene } from "../state/scene.ts";
import { tint } from "./tint.ts";

export type Colouring = "site" | "growth" | "file" | "change";
export type Painter = (box: FlameBox) => string;

export const GAIN = "#e8431f";
export const LOSS = "#2383e2";
const NEUTRAL = "#5f78a0";
const MATCH = "#ffd21f";
const FILE_COLOURS = 8;
/** A box takes a site's colour when this much of it leads there. */
const LEADING_SHARE = 0.75;

type Shade = readonly [colour: string, strength: number];

function shareShade(colour: string, share: number): Shade | undefined {
  return share > 0.005 ? [colour, 0.1 + 0.9 * share] : undefined;
}

function shader(scene: Scene, colouring: Colouring): (node: StackNode) => Shade | undefined {
  if (colouring === "change")
    return ({ bytes, before }) =>
      shareShade(bytes > before ? GAIN : LOSS, Math.abs(bytes - before) / Math.max(bytes, before));
  if (colouring === "growth") {
    const growing = new Set(scene.judged?.sites.filter(({ trend }) => trend === "growing").map(({ site }) => site.key));
    return ({ stacks, bytes }) =>
      shareShade(GAIN, sumOf(stacks, (stack) => (growing.has(lineKey(stack.site)) ? stack.bytes : 0)) / bytes);
  }
  if (colouring === "file") return ({ frame }) => frame && fileShade(frame);
  const colourAt = perFrame((frame) => scene.colourOf(scene.siteAt(frame)) ?? "");
  return (node) => {
    const { frame, stacks, bytes } = node;
    if (frame && isSiteNode(node)) return [colourAt(frame) || NEUTRAL, 1];
    const sums = new Map<string, number>();
    for (const { site, bytes } of stacks) sums.set(colourAt(site), (sums.get(colourAt(site)) ?? 0) + bytes);
    const leader = [...sums].find(([colour, sum]) => colour && sum >= bytes * LEADING_SHARE);
    return leader && [leader[0], 0.3];
  };
}

/** By a hash of the name, so that a file keeps its colour from one profile to the next. */
function fileShade({ file, object }: Frame): Shade | undefined {
  let hash = 0;
  for (const char of baseName(file ?? object ?? "")) hash = (Math.imul(hash, 31) + char.charCodeAt(0)) >>> 0;
  return hash === 0 ? undefined : [siteColour(hash % FILE_COLOURS), (hash >> 8) % 2 ? 0.8 : 0.35];
}

/** With a search, matches are yellow, and the boxes on their stacks stand out from the rest. */
export function flamePainter(
  scene: Scene,
  colouring: Colouring,
  matches: FrameTest | undefined,
  isDark: boolean,
): Painter {
  const shadeOf = shader(scene, colouring);
  const shadeBox = ({ node, isFold }: FlameBox): Shade => {
    const { frame, stacks } = node;
    if (matches && frame && matches(frame)) return [MATCH, 1];
    if (matches) return [NEUTRAL, stacks.some(({ frames }) => frames.some(matches)) ? 0.6 : 0];
    if (frame?.trust === "stale" || (isFold && colouring === "file")) return [NEUTRAL, 0];
    const isOwn = frame?.kind === "code" && !scene.isLibrary(frame);
    return shadeOf(node) ?? [NEUTRAL, isOwn ? 0.3 : 0.1];
  };
  const fills = new WeakMap<FlameBox, string>();
  return (box) => {
    const fill = fills.get(box) ?? tint(...shadeBox(box), isDark);
    fills.set(box, fill);
    return fill;
  };
}
