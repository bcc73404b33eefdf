// Asks the index that Pagefind made of the built pages.

/** A page, or a section of one. `excerpt` is HTML, with the words that matched in `<mark>`. */
export interface Hit {
  url: string;
  title: string;
  excerpt: string;
}

interface Page {
  url: string;
  excerpt: string;
  content: string;
  meta: { title: string };
  sub_results: (Hit & { locations: number[] })[];
}

interface Pagefind {
  options(options: object): Promise<void>;
  search(query: string): Promise<{ results: { data(): Promise<Page> }[] }>;
}

const MAX_PAGES = 15;
const MAX_SECTIONS = 2;
/** Starlight's weights, under which a long page that explains a word beats a short one that lists it. */
const RANKING = { pageLength: 0.1, termFrequency: 0.1, termSaturation: 2, termSimilarity: 9 };

let loading: Promise<Pagefind> | undefined;
let attempts = 0;

async function load(): Promise<Pagefind> {
  // A module keeps its failed downloads, so each attempt takes a new copy.
  const pagefind: Pagefind = await import(/* @vite-ignore */ `/pagefind/pagefind.js?${attempts++}`);
  await pagefind.options({ basePath: "/pagefind/", excerptLength: 18, ranking: RANKING });
  return pagefind;
}

const plain = (text: string): string => text.normalize("NFD").replace(/\p{M}/gu, "").toLowerCase();

/**
 * Whether a text has enough of each word for the rest to be an ending. Pagefind shortens a word that it does not know
 * until it does, down to one letter, and cannot be told not to.
 */
function holds(text: string, query: string): boolean {
  const words = plain(query).match(/[\p{L}\p{N}]+/gu) ?? [];
  return words.every((word) => plain(text).includes(word.slice(0, Math.max(4, Math.ceil(word.length / 2)))));
}

/** The page itself if its title matches, and otherwise its best sections. */
function hitsOf(
  { url, excerpt, content, meta: { title }, sub_results: sections }: Page,
  query: string,
): Hit[] {
  if (holds(title, query)) return [{ url, title, excerpt }];
  if (!holds(`${title} ${content}`, query)) return [];
  return sections
    .toSorted((a, b) => b.locations.length - a.locations.length)
    .slice(0, MAX_SECTIONS)
    .map((section) =>
      section.title === title ? section : { ...section, title: `${title} › ${section.title}` },
    );
}

/** The best places for a query, the best first. It throws if the index cannot be loaded. */
export async function searchPages(query: string): Promise<Hit[]> {
  try {
    loading ??= load();
    const { results } = await (await loading).search(query);
    // Pagefind also finds nothing when it could not fetch a part of its index.
    if (results.length === 0) await fetch("/pagefind/pagefind-entry.json", { cache: "no-store" });
    const pages = await Promise.all(results.slice(0, MAX_PAGES).map(({ data }) => data()));
    return pages.flatMap((page) => hitsOf(page, query));
  } catch (error) {
    loading = undefined;
    throw error;
  }
}
