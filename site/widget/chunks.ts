// Loads the parts of the widget that are bundled apart.
import { FlexIndexError } from "../../shared/model/errors.ts";
import aidsAddress from "./aids/aids.ts?url";
import { DEFAULT_SECONDS, inTime } from "./deadline.ts";

const failures: Record<string, number> = {};

/** The module at the address that an import with `?url` gave. */
export function loadChunk<Module>(address: string): Promise<Module> {
  // A browser remembers that an address failed, so each try after that needs a new one.
  const count = failures[address] ?? 0;
  return inTime(DEFAULT_SECONDS, "", () => import(address + (count ? `?${count}` : ""))).catch(() => {
    failures[address] = count + 1;
    const message = "A part of the widget could not be loaded. Check your connection, then solve again.";
    throw new FlexIndexError("remote", message);
  });
}

export function loadAids(): Promise<typeof import("./aids/aids.ts")> {
  return loadChunk(aidsAddress);
}
