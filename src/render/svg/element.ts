import { safeText } from "../../report/safe-text.ts";

/** SVG as data, so that the page and the export draw one and the same chart. */
export interface SvgElement {
  readonly tag: string;
  readonly attributes: Readonly<Record<string, string | number>>;
  readonly children: readonly (SvgElement | string)[];
}

export function element(
  tag: string,
  attributes: SvgElement["attributes"],
  ...children: SvgElement["children"]
): SvgElement {
  return { tag, attributes, children };
}

function escapeXml(text: string): string {
  // XML has no way to spell a lone surrogate or the last two code points of a plane.
  return safeText(text)
    .replace(/\p{Cs}|[\uFFFE\uFFFF]/gu, "\uFFFD")
    .replace(/[&<>"]/g, (char) => `&#${char.charCodeAt(0)};`);
}

export function toXml(node: SvgElement | string): string {
  if (typeof node === "string") return escapeXml(node);
  const attributes = Object.entries(node.attributes).map(([name, value]) => ` ${name}="${escapeXml(String(value))}"`);
  return `<${node.tag}${attributes.join("")}>${node.children.map(toXml).join("")}</${node.tag}>\n`;
}
