import { expect, test } from "vitest";
import { frameText, paragraph } from "../../../src/render/text/style.ts";

const STYLE = { width: 12, unicode: true, colour: false, fullNames: false, paint: (_, text) => text };

test("a size is not broken across lines", () => {
  expect(paragraph(STYLE, "Peak of 513 KiB")).toEqual(["Peak of", "513 KiB"]);
});

test.each([
  [60, "shop::Server::rememberTheOrder (order-history.cpp:16)"],
  [40, "rememberTheOrder (order-history.cpp:16)"],
  [34, "rememberTheOrder (orde…ory.cpp:16)"],
])("in %d columns a frame reads %s", (width, text) => {
  const frame = { kind: "code", name: "shop::Server::rememberTheOrder(int)", file: "order-history.cpp", line: 16 };
  expect(frameText(STYLE, frame, width)).toBe(text);
});
