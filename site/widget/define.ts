import { FlexibilitySolver } from "./element.ts";

// A page may hold the script tag once for each model that was pasted into it, under different addresses.
if (!customElements.get("flexibility-solver")) customElements.define("flexibility-solver", FlexibilitySolver);
