import { existsSync, readdirSync, readFileSync } from "node:fs";
import { join } from "node:path";
import { expect, it } from "vitest";

const MANUAL = "dist/web/manual";
const pages = readdirSync(MANUAL).filter((name) => name.endsWith(".html"));
const read = (name) => readFileSync(join(MANUAL, name), "utf8");

it("has no link or picture that leads nowhere", () => {
  const broken = pages.flatMap((page) =>
    [...read(page).matchAll(/(?:href|src)="(?!https?:)([^"#]*)#?([^"]*)"/g)]
      .filter(
        ([, file, anchor]) =>
          !existsSync(join(MANUAL, file)) ||
          (anchor && !read(file || page).includes(`id="${decodeURIComponent(anchor)}"`)),
      )
      .map(([link]) => `${page}: ${link}`),
  );
  expect(broken).toEqual([]);
});

it("lists every page on its first", () => {
  expect(pages.filter((page) => page !== "index.html" && !read("index.html").includes(`href="${page}`))).toEqual([]);
});
