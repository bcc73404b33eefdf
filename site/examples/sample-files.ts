// The files that the manual's commands read. The site serves each as `/files/<name>`.
const texts = import.meta.glob<string>("./files/*", { query: "?raw", import: "default", eager: true });

export const SAMPLE_FILES = new Map(
  Object.entries(texts).map(([path, text]) => [path.replace("./files/", ""), text]),
);
