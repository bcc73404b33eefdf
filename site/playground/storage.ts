// The browser's storage, which throws where the reader has blocked it, and when it is full.

type Area = "localStorage" | "sessionStorage";

export function attempt<Value>(action: () => Value): Value | undefined {
  try {
    return action();
  } catch {
    return undefined;
  }
}

export function readStored(area: Area, key: string): unknown {
  return attempt(() => JSON.parse(window[area].getItem(key) ?? ""));
}

/** Stores a value as JSON, and says whether the browser took it. */
export function store(area: Area, key: string, value: unknown): boolean {
  const stored = attempt(() => {
    window[area].setItem(key, JSON.stringify(value));
    return true;
  });
  return stored === true;
}
