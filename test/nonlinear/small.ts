/** A model from its means and its constraints, which `;` separates. Its recourse is x, y and z, and its set a cube. */
export function small(means, constraints, rest = {}) {
  return {
    random: Object.entries(means).map(([name, mean]) => ({ name, mean })),
    recourse: ["x", "y", "z"].filter((name) => new RegExp(`(?<![a-z])${name}\\b`).test(constraints)),
    constraints: constraints.split("; "),
    uncertainty: { type: "pnorm", p: "inf" },
    ...rest,
  };
}
