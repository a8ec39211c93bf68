// Builds a .vsix with the server inside.
//
//   --server FILE    the packspec program to put in; without it, Cargo builds one for this machine
//   --target NAME    the platform that it runs on, as VS Code names them (linux-x64, darwin-arm64, win32-x64, ...)
//   --out FILE       packspec.vsix if absent
import { execFileSync } from "node:child_process";
import { chmodSync, copyFileSync, mkdirSync, rmSync, writeFileSync } from "node:fs";
import { join, resolve } from "node:path";
import { parseArgs } from "node:util";
import { createVSIX } from "@vscode/vsce";
import { notices } from "./notices.mjs";

const root = resolve(import.meta.dirname, "../../..");
const { values: options } = parseArgs({
  options: {
    server: { type: "string" },
    target: { type: "string", default: `${process.platform}-${process.arch}` },
    out: { type: "string", default: "packspec.vsix" },
  },
});
const program = options.target.startsWith("win32") ? "packspec.exe" : "packspec";

function buildServer() {
  execFileSync("cargo", ["build", "--release", "--locked"], { cwd: root, stdio: "inherit" });
  return resolve(root, process.env.CARGO_TARGET_DIR ?? "target", "release", program);
}

const server = options.server ?? buildServer();
rmSync("server", { recursive: true, force: true });
mkdirSync("server");
copyFileSync(server, join("server", program));
chmodSync(join("server", program), 0o755);
copyFileSync(join(root, "LICENSE"), "LICENSE");
writeFileSync("THIRD-PARTY-NOTICES.txt", notices(root));

execFileSync(process.execPath, ["scripts/build.mjs"], { stdio: "inherit" });
await createVSIX({
  packagePath: options.out,
  target: options.target,
  dependencies: false,
  allowMissingRepository: true,
});
