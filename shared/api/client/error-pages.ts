// Cloudflare answers in the Worker's place with an error page of its own: as HTML, plain text or JSON, by who asks.

const ELSEWHERE = "The command line and the library have no such limit.";

const MEANINGS: Record<string, string> = {
  1010: "refused this program for its User-Agent. Send another, or ask the operator to turn off the Browser Integrity Check.",
  1015: "has had too many requests from your network. Try again in a minute.",
  1020: "blocked the request, by a firewall rule of the site. Ask its operator.",
  1027: `has used up this server's requests for today. Try again after midnight UTC. ${ELSEWHERE}`,
  1101: "saw the server crash. Try again, and report it if it repeats.",
  1102: `ended the call, which took more CPU time or memory than this server's plan allows. ${ELSEWHERE}`,
};

/** What such a page means, and what to do about it. Nothing, if the text is not one. */
export function explainErrorPage(text: string): string | undefined {
  for (const [, code] of text.matchAll(/error\D{0,60}\b(1\d{3})\b/gi)) {
    if (code in MEANINGS) return `Error ${code}: Cloudflare ${MEANINGS[code]}`;
  }
}
