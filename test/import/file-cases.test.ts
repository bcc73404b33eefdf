import { Command } from "commander";
import { expect, test } from "vitest";
import { solve } from "../../shared/api/functions.ts";
import { inputFlags, readInput } from "../../shared/cli/input.ts";
import { setFlags, withSet } from "../../shared/cli/set-flags.ts";
import { caseFile, casePath } from "./support.ts";

const checks = JSON.parse(caseFile("checks.json"));

/** What `flexindex solve` does with its arguments, without a process of its own. */
async function solveWith(args) {
  const command = new Command().argument("<file>");
  for (const option of [...inputFlags(), ...setFlags()]) command.addOption(option);
  command.parse(
    args.map((word) => (/\.[a-z]+$/.test(word) ? casePath(word) : word)),
    { from: "user" },
  );
  const source = await readInput(command.args[0], command.opts());
  const result = await solve(withSet(source, command.opts()));
  return { ...result, notes: [...source.notes, ...result.notes] };
}

test.each(checks.map((check) => [check.args.join(" "), check]))("%s", async (_, check) => {
  const says = new RegExp(check.says ?? "");
  if (check.refused) return expect(solveWith(check.args)).rejects.toThrow(says);
  const { status, index, notes } = await solveWith(check.args);
  expect(status).toBe(check.expect.status);
  if (check.expect.index) expect(index / check.expect.index).toBeCloseTo(1, 6);
  expect(notes.join("\n")).toMatch(says);
});
