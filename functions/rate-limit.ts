// Limits the calls from one address, through Cloudflare's binding.
import { expandIPv6 } from "hono/utils/ipaddr";
import { RATE_LIMIT } from "./limits.ts";
import { Refusal } from "./problem-documents.ts";

/** The binding of wrangler.toml. */
export interface RateLimiter {
  limit(options: { key: string }): Promise<{ success: boolean }>;
}

const LOOPBACK = /^(?:::1$|(?:::ffff:)?127\.)/;

/** Counts a call, and refuses it if its address has made too many. A local server limits nobody. */
export async function checkRate(request: Request, limiter: RateLimiter | undefined): Promise<void> {
  // Cloudflare sets this header itself, so a caller cannot claim to be local.
  const address = request.headers.get("CF-Connecting-IP");
  if (!limiter || !address || LOOPBACK.test(address)) return;
  // Answering matters more than counting, should the limiter be out of reach.
  const { success } = await limiter.limit({ key: networkOf(address) }).catch(() => ({ success: true }));
  if (success) return;
  const { requests, seconds } = RATE_LIMIT;
  throw new Refusal(
    429,
    `This address made more than ${requests.toLocaleString("en-US")} calls in ${seconds} seconds. Wait ${seconds} seconds, or use the \`flexindex\` command line or library, which have no limit.`,
    { "Retry-After": String(seconds) },
  );
}

/** One IPv6 subscriber has a whole /64 to pick addresses from, so it counts as one. */
function networkOf(address: string): string {
  return address.includes(":") && !address.includes(".")
    ? expandIPv6(address).split(":", 4).join(":")
    : address;
}
