// Textbook kinds of model, with six or more uncertain values. Their data are made up around the usual figures. Each index
// was confirmed to 0.1% by Newton's method on the equalities and a simplex search over the controls, on both sides of it.

const randomOf = (table) => Object.entries(table).map(([name, [mean, stdDev]]) => ({ name, mean, stdDev }));

/** The same model with a box of one standard deviation. */
export function boxed(model) {
  const deviations = model.random.map(({ stdDev }) => stdDev);
  return { ...model, uncertainty: { type: "hyperbox", negative: deviations, positive: deviations } };
}

/** A reactor with a cooler, of whose eight parameters the first so many are uncertain. */
export function reactor(count) {
  const parameters = randomOf({
    k0: [12, 0.6],
    U: [1635, 80],
    F0: [45.36, 2],
    T0: [333, 3],
    Tw1: [300, 2],
    CA0: [32.04, 0.8],
    heat: [23260, 500],
    E: [555.6, 5],
  });
  return {
    random: parameters.slice(0, count),
    design: parameters.slice(count).map(({ name, mean }) => ({ name, value: mean })),
    recourse: ["F1", "Fw"],
    state: ["V", "Q", "T1", "T2", "Tw2", "x"],
    constraints: [
      "F0*x == V*k0*exp(-E/T1)*CA0*(1 - x)",
      "heat*F0*x == F0*167.4*(T1 - T0) + Q",
      "Q == F1*167.4*(T1 - T2)",
      "Q == Fw*4.184*(Tw2 - Tw1)",
      "Q == 9*U*logmean(T1 - Tw2, T2 - Tw1)",
      "0 <= V <= 6.5",
      "311 <= T1 <= 389",
      "311 <= T2 <= 389",
      "Tw1 + 1 <= Tw2 <= 355",
      "T1 - T2 >= 1",
      "T1 - Tw2 >= 11.1",
      "T2 - Tw1 >= 11.1",
      "0.9 <= x <= 1",
      "0 <= Fw <= 9000",
      "0 <= F1 <= 400",
    ],
  };
}

/** A stirred tank with three reactions, after Williams and Otto: eight equalities. */
export const williamsOtto = {
  random: randomOf({
    FA: [1.8275, 0.1],
    a1: [1, 0.05],
    a2: [1, 0.05],
    a3: [1, 0.05],
    W: [2105, 50],
    dT: [0, 1],
  }),
  recourse: ["FB", "T"],
  state: ["xA", "xB", "xC", "xE", "xG", "xP", "r1", "r2"],
  constraints: [
    "r1 == a1*1.6599e6*exp(-6666.7/(T + dT))*xA*xB*W",
    "r2 == a2*7.2117e8*exp(-8333.3/(T + dT))*xB*xC*W",
    "FA - (FA + FB)*xA - r1 == 0",
    "FB - (FA + FB)*xB - r1 - r2 == 0",
    "-(FA + FB)*xC + 2r1 - 2r2 - a3*2.6745e12*exp(-11111/(T + dT))*xC*xP*W == 0",
    "-(FA + FB)*xE + 2r2 == 0",
    "-(FA + FB)*xG + 1.5*a3*2.6745e12*exp(-11111/(T + dT))*xC*xP*W == 0",
    "-(FA + FB)*xP + r2 - 0.5*a3*2.6745e12*exp(-11111/(T + dT))*xC*xP*W == 0",
    "0 <= xA <= 0.12",
    "0 <= xB <= 1",
    "0 <= xC <= 1",
    "0 <= xE <= 1",
    "0 <= xG <= 0.1",
    "0.095 <= xP <= 1",
    "3 <= FB <= 6",
    "343 <= T <= 373",
  ],
};

/** Two tanks in a row, whose best temperatures lie inside their ranges. The states have no bounds. */
export const twoTanks = {
  random: randomOf({
    F: [1, 0.05],
    C0: [2, 0.08],
    k1: [1, 0.08],
    k2: [1, 0.08],
    E1: [5000, 30],
    E2: [7000, 30],
  }),
  recourse: ["T1", "T2"],
  state: ["A1", "B1", "A2", "B2"],
  constraints: [
    "F*(C0 - A1) == 2e6*k1*exp(-E1/T1)*A1",
    "F*B1 == 2e6*k1*exp(-E1/T1)*A1 - 6e7*k2*exp(-E2/T1)*B1",
    "F*(A1 - A2) == 2e6*k1*exp(-E1/T2)*A2",
    "F*(B2 - B1) == 2e6*k1*exp(-E1/T2)*A2 - 6e7*k2*exp(-E2/T2)*B2",
    "B2 >= 1.1",
    "300 <= T1 <= 400",
    "300 <= T2 <= 400",
  ],
};

/** The AC power flow of a ring of four buses. */
export const powerFlow = {
  random: randomOf({
    P2: [0.5, 0.08],
    Q2: [0.2, 0.04],
    P3: [1, 0.1],
    Q3: [0.35, 0.05],
    P4: [0.8, 0.1],
    Q4: [0.3, 0.05],
  }),
  recourse: ["v1", "g2"],
  state: ["v2", "v3", "v4", "a2", "a3", "a4"],
  constraints: [
    "g2 - P2 == 12*v2*v1*sin(a2) + 10*v2*v4*sin(a2 - a4)",
    "-P3 == 15*v3*v1*sin(a3) + 8*v3*v4*sin(a3 - a4)",
    "-P4 == 10*v4*v2*sin(a4 - a2) + 8*v4*v3*sin(a4 - a3)",
    "-Q2 == 22*v2^2 - 12*v2*v1*cos(a2) - 10*v2*v4*cos(a2 - a4)",
    "-Q3 == 23*v3^2 - 15*v3*v1*cos(a3) - 8*v3*v4*cos(a3 - a4)",
    "-Q4 == 18*v4^2 - 10*v4*v2*cos(a4 - a2) - 8*v4*v3*cos(a4 - a3)",
    "0.95 <= v1 <= 1.05",
    "0.95 <= v2 <= 1.05",
    "0.95 <= v3 <= 1.05",
    "0.95 <= v4 <= 1.05",
    "-0.5 <= a2 <= 0.5",
    "-0.5 <= a3 <= 0.5",
    "-0.5 <= a4 <= 0.5",
    "0 <= g2 <= 1.5",
    "-15*v1*v3*sin(a3) <= 1.6",
  ],
};

/** A pump and a loop of pipes, in which a flow changes its direction. */
export const pipeLoop = {
  random: randomOf({ d1: [10, 1.5], d2: [12, 1.5], d3: [8, 1], d4: [9, 1], r: [0.02, 0.002], h0: [20, 1] }),
  recourse: ["w"],
  state: ["q1", "q2", "q3", "q4", "q5", "h1", "h2", "h3", "h4"],
  constraints: [
    "q1 == d1 + q2 + q3",
    "q2 == d2 + q4",
    "q3 == d3 + q5",
    "q4 + q5 == d4",
    "h1 == h0 + 70*w^2 - 0.01*q1^2",
    "h1 - h2 == r*q2*abs(q2)",
    "h1 - h3 == 2*r*q3*abs(q3)",
    "h2 - h4 == 3*r*q4*abs(q4)",
    "h3 - h4 == r*q5*abs(q5)",
    "0.5 <= w <= 1",
    "30 <= h4 <= 80",
    "0 <= h1 <= 55",
    "30 <= h2 <= 80",
    "30 <= h3 <= 80",
    "-50 <= q4 <= 50",
  ],
};

/** A flash drum. Its overall balance follows from the others, but only when they are multiplied out. */
export const flash = {
  random: randomOf({ F: [100, 5], z1: [0.4, 0.02], z2: [0.3, 0.02], P: [2, 0.1] }),
  recourse: ["T"],
  state: ["V", "L", "x1", "x2", "x3", "y1", "y2", "y3"],
  constraints: [
    "F*z1 == V*y1 + L*x1",
    "F*z2 == V*y2 + L*x2",
    "F*(1 - z1 - z2) == V*y3 + L*x3",
    "F == V + L",
    "x1 + x2 + x3 == 1",
    "y1 + y2 + y3 == 1",
    "y1*P == x1*exp(10.4 - 3200/T)",
    "y2*P == x2*exp(10.6 - 3600/T)",
    "y3*P == x3*exp(10.8 - 4000/T)",
    "0 <= x1 <= 1",
    "0 <= x2 <= 1",
    "0 <= x3 <= 1",
    "0.55 <= y1 <= 1",
    "0 <= y2 <= 1",
    "0 <= y3 <= 1",
    "25 <= V <= 200",
    "0 <= L <= 200",
    "300 <= T <= 420",
  ],
};

/** A pool that blends two feeds. */
export const pooling = {
  random: randomOf({ sA: [3, 0.1], sB: [1, 0.1], sC: [2, 0.1], dX: [80, 5], dY: [120, 8], cap: [110, 5] }),
  recourse: ["A", "B", "Cx", "Cy"],
  state: ["Px", "Py", "p"],
  constraints: [
    "A + B == Px + Py",
    "sA*A + sB*B == p*(Px + Py)",
    "Px + Cx == dX",
    "Py + Cy == dY",
    "p*Px + sC*Cx <= 2.5*dX",
    "p*Py + sC*Cy <= 1.5*dY",
    "0 <= A <= 200",
    "0 <= B <= cap",
    "Cx >= 0",
    "Cy >= 0",
    "Cx + Cy <= 160",
    "Px >= 0",
    "Py >= 0",
    "0 <= p <= 5",
  ],
};
