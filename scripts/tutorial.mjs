import { readFileSync } from "node:fs";

/** The text of docs/tutorial.md, the files that it says to save, and its commands. */
export function readTutorial() {
  const page = readFileSync(new URL("../docs/tutorial.md", import.meta.url), "utf8");
  const saved = [...page.matchAll(/Save this as `(.+?)`.*?```\w+\n(.*?)```/gs)];
  return {
    page,
    files: Object.fromEntries(saved.map(([, name, content]) => [name, content])),
    commands: [...page.matchAll(/```sh\n(.*?)\n```/gs)].flatMap(([, block]) => block.split("\n")),
  };
}
