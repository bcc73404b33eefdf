import type { APIRoute, GetStaticPaths } from "astro";
import { SAMPLE_FILES } from "../../../examples/sample-files.ts";

export const getStaticPaths: GetStaticPaths = () =>
  [...SAMPLE_FILES].map(([name, text]) => ({ params: { name }, props: { text } }));

export const GET: APIRoute = ({ props }) => new Response(props.text);
