// The commands and their flags.
import { Command, Option } from "commander";
import pkg from "../../package.json" with { type: "json" };
import { CALL_NAMES, CALLS, type CallName } from "../analyses/table.ts";
import { callCommand } from "./call-command.ts";
import { callFlags } from "./call-flags.ts";
import { convertCommand } from "./convert.ts";
import { EXIT, type Outcome } from "./exit.ts";
import { inputFlags } from "./input.ts";
import { print } from "./output.ts";
import { coresFlag } from "./pool.ts";
import { apiFlag } from "./remote.ts";
import { fileFlags } from "./result-files.ts";
import { setFlags, signFlags } from "./set-flags.ts";

const section = (title: string, lines: string[]): string =>
  `\n${title}:\n${lines.map((line) => `  ${line}`).join("\n")}`;

function addCommand(
  program: Command,
  name: string,
  summary: string,
  examples: string[],
  groups: Record<string, Option[]>,
): Command {
  const command = program
    .command(name)
    .description(summary)
    .argument("[file]", "A model as JSON or text, or an LP, MPS or MATPOWER file. Default: standard input.")
    .addHelpText(
      "after",
      section(
        "Examples",
        examples.map((example) => `flexindex ${name} ${example}`),
      ),
    );
  for (const [heading, options] of Object.entries(groups)) {
    for (const option of options) command.addOption(option.helpGroup(`${heading}:`));
  }
  return command;
}

function flagsOf(name: CallName): Record<string, Option[]> {
  const { options, command } = CALLS[name];
  const sign = "onlyPositive" in options.shape ? [] : signFlags();
  const check = new Option(
    "--check",
    `Exit with ${EXIT.negative.code} if the answer is a no, such as an infeasible mean.`,
  );
  return {
    Options: [
      ...callFlags(name),
      new Option("--json", "Print the result as JSON, exactly as the API gives it."),
      ...fileFlags(name),
      ...(command.withoutCheck ? [] : [check]),
      ...(name === "scenarios" ? [coresFlag()] : []),
      apiFlag(),
    ],
    "Uncertainty set": command.withoutSet ? [] : [...setFlags(), ...sign],
    Input: inputFlags(),
  };
}

/** The command line. It tells `finish` how a command ended, and throws if it failed. */
export function createProgram(finish: (outcome: Outcome) => void): Command {
  const program = new Command("flexindex")
    .description(pkg.description)
    .version(pkg.version)
    .usage("<command> [options] [file]")
    .configureHelp({ subcommandTerm: (command) => command.name() })
    .exitOverride()
    .showHelpAfterError("See --help.")
    .configureOutput({ outputError: (text) => print(process.stderr, text.trimEnd().split("\n")) });
  for (const name of CALL_NAMES) {
    const { route, summary } = CALLS[name];
    const command = addCommand(program, route, summary, CALLS[name].command.examples, flagsOf(name));
    command.action(async (file, flags) => finish(await callCommand(name, file, flags)));
  }
  const conversions = ["grid.m --spread 0.1 --output grid.json", "model.json --to text"];
  addCommand(program, "convert", "Write any input as a model file", conversions, {
    Options: [
      new Option("--to <form>", "Default: text for an output named *.txt, and otherwise json.").choices([
        "json",
        "text",
      ]),
      new Option("-o, --output <file>", "The file to write. Default: standard output."),
    ],
    "Uncertainty set": [...setFlags(), ...signFlags()],
    Input: inputFlags(),
  }).action(async (file, flags) => finish(await convertCommand(file, flags)));

  const examples = [
    ...CALLS.solve.command.examples.map((example) => `flexindex solve ${example}`),
    "flexindex solve --help",
  ];
  const codes = Object.values(EXIT).map(({ code, meaning }) => `${String(code).padEnd(5)}${meaning}`);
  return program.addHelpText("after", `${section("Examples", examples)}\n${section("Exit codes", codes)}`);
}
