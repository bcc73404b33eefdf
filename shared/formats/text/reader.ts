import { FlexIndexError, type Issue } from "../../model/errors.ts";
import type { Model, Scenario } from "../../model/schema.ts";
import { readConstraint } from "./constraint.ts";
import { Cursor } from "./cursor.ts";
import { readDesign, readRandom, readSetFields, readUncertainty } from "./declarations.ts";
import { keywordOf, type Line, splitLine } from "./line.ts";
import { errorAt, type Origin, type Origins, type Path, pathKey, splitLines } from "./place.ts";
import { changeOf, readMeans, readNote, readRemoved, readScenario } from "./scenario-lines.ts";

const MAX_ISSUES = 20;

/** Gathers a model from the lines of the text form. */
class TextReader {
  private readonly model: Model = { random: [], constraints: [] };
  private readonly description: string[] = [];
  /** Comment lines that wait for the statement below them. */
  private above: string[] = [];
  /** The keyword of the last statement, "" after a constraint, and undefined at the top of the text. */
  private last: string | undefined;
  /** The scenario that the lines go on with, and the line that started it. */
  private open: { scenario: Scenario; head: Line; path: Path } | undefined;
  private readonly origins: Origins | undefined;

  constructor(origins?: Origins) {
    this.origins = origins;
  }

  read(line: Line): void {
    const cursor = new Cursor(line);
    if (cursor.done) {
      if (line.comment !== undefined) this.above.push(line.comment);
      else if (this.last === undefined) this.describe();
      return;
    }
    const keyword = keywordOf(line);
    if (!keyword && this.change(line)) return;
    this.open = undefined;
    if (keyword === "scenario") this.scenario(cursor, line);
    else if (keyword) this.declaration(keyword, cursor, line);
    else if (
      this.last === "covariance" &&
      !line.relation &&
      line.colon < 0 &&
      !/["\p{L}]/u.test(cursor.peek())
    ) {
      this.covarianceRow(cursor);
      this.describe(line, "covariance");
    } else {
      this.last = "";
      const { constraint, origin } = readConstraint(line, this.takeComment(line));
      this.mark(["constraints", this.model.constraints.push(constraint) - 1], origin);
    }
  }

  finish(): Model {
    this.describe();
    const { version, random, recourse, state, design, constraints, covariance, uncertainty, scenarios } =
      this.model;
    const description = this.description.length > 0 ? this.description.join("\n") : undefined;
    const fields = {
      version,
      description,
      random,
      recourse,
      state,
      design,
      constraints,
      covariance,
      uncertainty,
      scenarios,
    };
    return Object.fromEntries(Object.entries(fields).filter(([, value]) => value !== undefined)) as Model;
  }

  private declaration(keyword: string, cursor: Cursor, line: Line): void {
    const { model } = this;
    const { place } = cursor;
    if (/negative|positive/.test(keyword)) {
      if (!model.uncertainty) throw errorAt(place, "This line describes a set. Put it below `uncertainty`.");
      this.mark(["uncertainty", keyword], place);
      readSetFields(cursor, model.uncertainty);
      this.describe(line, keyword);
      return;
    }
    cursor.word(keyword);
    cursor.sign(":");
    if (keyword === "version") {
      if (!cursor.word("1")) throw cursor.expected("version 1", "A later version needs a newer FlexIndex.");
      cursor.end("Write `version 1`.");
      model.version = 1;
      this.describe(line);
      return;
    }
    const top = this.last === undefined;
    this.last = keyword;
    if (keyword === "design") model.design ??= [];
    // `design` alone is an empty list.
    if (keyword === "random" || (keyword === "design" && !cursor.done)) {
      this.mark([keyword, model[keyword]?.length ?? 0], cursor.place);
      const comment = this.takeComment(line);
      const remark = comment === undefined ? {} : { comment };
      if (keyword === "random") model.random.push({ ...readRandom(cursor), ...remark });
      else model.design?.push({ ...readDesign(cursor), ...remark });
      return;
    }
    if (top) this.describe();
    if (keyword === "design") {
      this.describe(line, keyword);
      return;
    }
    if (keyword === "recourse" || keyword === "state") {
      model[keyword] ??= [];
      for (const names = model[keyword]; !cursor.done; cursor.sign(",")) {
        this.mark([keyword, names.length], cursor.place);
        names.push(cursor.name());
      }
      this.describe(line, line.code.trim());
      return;
    }
    if (keyword in model) throw errorAt(place, `The model already has its \`${keyword}\`. Keep one.`);
    this.mark([keyword], place);
    if (keyword === "uncertainty") model.uncertainty = readUncertainty(cursor);
    else {
      model.covariance = [];
      if (!cursor.done) this.covarianceRow(cursor);
    }
    this.describe(line, keyword);
  }

  /** `scenario` alone is an empty list. */
  private scenario(cursor: Cursor, head: Line): void {
    cursor.word("scenario");
    this.last = "scenario";
    this.model.scenarios ??= [];
    if (cursor.done) {
      this.describe(head, "scenario");
      return;
    }
    const scenario: Scenario = { name: "" };
    // It is open even if its line is wrong, so that the lines below do not look wrong as well.
    this.open = { scenario, head, path: ["scenarios", this.model.scenarios.push(scenario) - 1] };
    this.mark(this.open.path, cursor.place);
    const comment = this.takeComment(head);
    Object.assign(scenario, readScenario(cursor), comment === undefined ? {} : { comment });
  }

  /** Reads the line if it is one of the open scenario's, and says whether it was. */
  private change(line: Line): boolean {
    const keyword = this.open && changeOf(line, this.open.head);
    if (!this.open || !keyword) return false;
    const { scenario, path } = this.open;
    // With spaces for the keyword, the rest reads like any line and keeps its columns.
    const code = line.code.replace(/[a-z]+:?/i, (word) => " ".repeat(word.length));
    const rest = { ...splitLine(code, line.number), comment: line.comment };
    const cursor = new Cursor(rest);
    if (keyword === "add") scenario.add ??= [];
    if (keyword === "add" && !cursor.done) {
      const { constraint, origin } = readConstraint(rest, this.takeComment(line));
      this.mark([...path, "add", scenario.add?.length ?? 0], origin);
      scenario.add?.push(constraint);
      return true;
    }
    if (keyword === "remove") {
      scenario.remove ??= [];
      for (const [key, place] of readRemoved(cursor))
        this.mark([...path, keyword, scenario.remove.push(key) - 1], place);
    } else if (keyword === "mean") {
      scenario.mean ??= {};
      readMeans(cursor, scenario.mean, (name, place) => this.mark([...path, keyword, name], place));
    } else if (keyword === "note") {
      scenario.note = scenario.note === undefined ? readNote(cursor) : `${scenario.note} ${readNote(cursor)}`;
    }
    this.describe(line, `scenario ${scenario.name}`);
    return true;
  }

  private covarianceRow(cursor: Cursor): void {
    const rows = this.model.covariance ?? [];
    this.mark(["covariance", rows.length], cursor.place);
    rows.push(cursor.numbers());
    cursor.end("Give the covariance as numbers, one row a line.");
  }

  /** The comment of a variable or a constraint: the lines above it, each with its line end, then the one beside it. */
  private takeComment(line: Line): string | undefined {
    if (this.above.length === 0) return line.comment;
    return [...this.above.splice(0), line.comment ?? ""].join("\n");
  }

  /** Comments on anything else have no field of their own, so the description keeps them, with their subject. */
  private describe(line?: Line, subject?: string): void {
    if (line?.comment !== undefined) this.above.push(line.comment);
    if (subject && this.above.length > 0) this.above[0] = `${subject}: ${this.above[0]}`;
    for (const comment of this.above) this.description.push(comment);
    this.above = [];
  }

  private mark(path: Path, origin: Origin): void {
    this.origins?.set(pathKey(path), origin);
  }
}

/** Reads the text form, and reports each line that is wrong. If `origins` is given, it is filled in. */
export function readTextForm(text: string, origins?: Origins): Model {
  const reader = new TextReader(origins);
  const issues: Issue[] = [];
  for (const [index, line] of splitLines(text).entries()) {
    try {
      reader.read(splitLine(line, index + 1));
    } catch (error) {
      if (!(error instanceof FlexIndexError)) throw error;
      if (issues.push(...error.issues) >= MAX_ISSUES) break;
    }
  }
  if (issues.length > 0) throw new FlexIndexError("unreadable", issues);
  return reader.finish();
}
