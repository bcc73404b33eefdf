// The site's 404 page. Cloudflare would serve it with the headers of the path that was asked for, and so have
// browsers keep a 404 under /_astro/ or /widget/ for a year, though the file may be there after the next deployment.

/** The binding of wrangler.toml. */
export interface Assets {
  fetch(url: URL): Promise<Response>;
}

/** The page, with its own headers. */
export async function missingPage(request: Request, assets: Assets): Promise<Response> {
  const page = await assets.fetch(new URL("/404", request.url));
  const response = new Response(page.body, { status: 404, headers: page.headers });
  response.headers.set("Cache-Control", "no-store");
  response.headers.delete("ETag");
  return response;
}
