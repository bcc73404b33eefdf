// Runs before each test file. The library's tests need not wait for the site, and so run while it is built.
import { expect } from "vitest";
import { siteBuilt } from "./shared.ts";

if (/test[/\\](site|widget|worker)[/\\][^/\\]+$/.test(expect.getState().testPath)) await siteBuilt();
