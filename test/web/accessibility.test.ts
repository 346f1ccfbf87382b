import axe from "axe-core";
import { describe, expect, test } from "vitest";
import { siteColour } from "../../src/render/svg/palette.ts";
import { FLAME_INK, luminanceOf, tint } from "../../web/flame/tint.ts";
import { fixture } from "../support/profiles.ts";
import { drop, press, sample, settled, textOf, useBrowser, VIEWER, VIEWS } from "../support/viewer.ts";

const visit = useBrowser();

async function expectNothingSerious(page, where) {
  await settled(page);
  await page.evaluate(axe.source);
  const { violations } = await page.evaluate("axe.run({ resultTypes: ['violations'] })");
  const serious = violations
    .filter(({ impact }) => impact === "serious" || impact === "critical")
    .flatMap(({ id, nodes }) =>
      nodes.map(({ html, failureSummary }) => `${id}: ${html} ${failureSummary}`.replace(/\s+/g, " ")),
    );
  expect(serious, where).toEqual([]);
}

describe.each(["light", "dark"])("in the %s theme", (colorScheme) => {
  test.each([
    ["bookshop", ""],
    ["arm-scan", "range=200000..390000&search=queue|pack"],
  ])("axe finds nothing serious in any view of %s", async (name, parameters) => {
    const page = await visit(sample(name, parameters), { colorScheme });
    for (const [index, view] of VIEWS.entries()) {
      await press(page, String(index + 1));
      await expectNothingSerious(page, view);
    }
  });

  test("nor on the first page, in a notice, a message, a menu, the help, the processes or a comparison", async () => {
    const page = await visit(`file://${VIEWER}`, { colorScheme });
    await expectNothingSerious(page, "welcome");
    await drop(page, fixture("arm/app1-scan.massif"), fixture("cpp-shop.massif"), fixture("arm/app1-calls.json"));
    await textOf(page, ".processes").toContain("cpp-shop");
    await page.getByRole("button", { name: "app1-scan.massif", exact: true }).click();
    await page.getByRole("button", { name: /notice/i }).click();
    await expectNothingSerious(page, "processes, notice and message");
    await page.getByRole("button", { name: "Compare" }).click();
    await textOf(page, ".growth-changes").toContain("only in the later run");
    await expectNothingSerious(page, "comparison");
    for (const keys of [
      ["1", "m"],
      ["Escape", "?"],
    ]) {
      await press(page, ...keys);
      await page.waitForSelector("dialog[open]");
      await expectNothingSerious(page, keys.join(" "));
    }
  });

  // The fills are on a canvas, where axe cannot see them.
  test("a label has a contrast of 4.5 on every fill of the flame graph", () => {
    const ink = luminanceOf(FLAME_INK[colorScheme]) + 0.05;
    for (let site = 0; site < 32; site++) {
      for (const strength of [0, 0.3, 0.6, 1]) {
        const fill = luminanceOf(tint(siteColour(site), strength, colorScheme === "dark")) + 0.05;
        expect(Math.max(ink / fill, fill / ink)).toBeGreaterThanOrEqual(4.5);
      }
    }
  });
});
