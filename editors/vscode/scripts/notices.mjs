// The extension's third-party notices: the server's, then those of the packages that are bundled.
import { readFileSync, readdirSync } from "node:fs";
import { join } from "node:path";

const LEGAL_FILE = /licen[cs]e|copying|notice/i;

/** @type {(text: string) => { packages: Record<string, { version: string, dev?: boolean }> }} */
const parseLock = JSON.parse;

/**
 * The working directory is the extension's, with its packages installed.
 * @param {string} root the repository's
 */
export function notices(root) {
  const { packages } = parseLock(readFileSync("package-lock.json", "utf8"));
  const sections = [readFileSync(join(root, "THIRD-PARTY-NOTICES.txt"), "utf8")];
  for (const [folder, { version, dev }] of Object.entries(packages)) {
    if (folder === "" || dev) continue;
    const name = folder.split("node_modules/").at(-1);
    const files = readdirSync(folder).filter((file) => LEGAL_FILE.test(file));
    if (files.length === 0) throw new Error(`${name} has no licence file; find its notice, and add that here`);
    const texts = files.map((file) => readFileSync(join(folder, file), "utf8").trim());
    sections.push(`${"=".repeat(100)}\n${name}-${version}, in the extension\n\n${texts.join("\n\n")}\n`);
  }
  return sections.join("\n");
}
