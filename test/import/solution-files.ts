// One solution of test/cases/files/units.lp, in which useA is 1 and useB is 0, as each solver writes it.
const highs = (columns) =>
  `Model status\nOptimal\n\n# Primal solution values\nFeasible\nObjective 15\n${columns}\n` +
  "# Dual solution values\nFeasible\n# Columns 2\nuseA 0\nuseB 1\n\n# Basis\nHiGHS_basis_file v2\nNone\n";

export const SOLUTIONS = {
  "a table": "name,value\nuseA,1\nuseB,0\n",
  "a table from a spreadsheet": "\ufeffPlan 3;\r\nValue;Name\r\n1,0;usea\r\n0,0;useB\r\n",
  HiGHS: highs("# Columns 5\na 10\nb 0\nuseA 1\nuseB -0\ndemand 10\n# Rows 2\nmeet 0\nuseB 1\n"),
  "HiGHS, sparse": highs("# Columns -3\na 10 0\nuseA 1 2\ndemand 10 4\n"),
  "HiGHS, for reading": `Columns
    Index Status        Lower        Upper       Primal         Dual  Type        Name
        0                   0          inf           10               Continuous  a
        2     BS            0            1            1            0  Integer     useA
        3                   0            1            0               Integer     useB
Rows
    Index Status        Lower        Upper       Primal         Dual  Name
        0                   0          inf            0               meet

Model status: Optimal
`,
  Gurobi:
    "# Solution for model units\n# Objective value = 15\na 10\nb 0\nuseA 9.9999999999e-01\nuseB 1e-09\n",
  CBC: "Optimal - objective value 15.00000000\n      0 a     10     0\n**    2 useA     1     5\n",
  "CBC, with rows":
    "Stopped on time - objective value 15\n 0 meet 0 1\n 1 capA -6 0\n 0 a 10 0\n 2 useA 1 5\n 3 useB 0 9\n",
  "CBC, as CSV": "name,solution\na,10\nuseA,1\nuseB,0\n",
  SCIP: "solution status: optimal solution found\nobjective value:     15\nuseA     1 \t(obj:5)\na     10 \t(obj:1)\n",
  MIPLIB: "=obj= 15\nuseA 1\na 10\n",
};
