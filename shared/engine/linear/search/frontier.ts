import type { Cover } from "../../check/kept-rules.ts";
import type { Bracket } from "./bracket.ts";

/** The open nodes of a branch and bound. Each has a proven radius, and the least of those bounds the whole. */
export class Frontier<Node extends { bound: number; cover?: Cover }> {
  private readonly bracket: Bracket;
  /** Sorted, weakest bound last. Among equals the newest comes out first, which keeps LPs warm. */
  private readonly open: Node[];
  private readonly nodeSize: number;
  /** Where the nodes keep their rules, if they have any. */
  private readonly cover: Cover | undefined;
  private weakestClosed = Infinity;

  /** `nodeSize` is the memory of a node, counted in numbers. */
  constructor(root: Node, nodeSize: number, bracket: Bracket) {
    this.nodeSize = nodeSize;
    this.open = [root];
    this.cover = root.cover;
    this.bracket = bracket;
  }

  add(node: Node): void {
    const { open, bracket } = this;
    if (node.bound >= bracket.target) {
      this.weakestClosed = Math.min(this.weakestClosed, node.bound);
      return;
    }
    bracket.work.allow(this.nodeSize * open.length);
    let [low, high] = [0, open.length];
    while (low < high) {
      const middle = (low + high) >> 1;
      if (open[middle].bound >= node.bound) low = middle + 1;
      else high = middle;
    }
    open.splice(low, 0, node);
  }

  /** Reports the bound, and gives the weakest node unless the search is over. Add its children before asking again. */
  next(): Node | undefined {
    const node = this.open.pop();
    this.bracket.prove(Math.min(node?.bound ?? Infinity, this.weakestClosed), this.cover);
    return this.bracket.closed ? undefined : node;
  }
}
