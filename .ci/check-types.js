// Runs `tsc --checkJs`. It checks whatever a file imports, so its findings on older files are dropped.

import { spawnSync } from "node:child_process";

import { UNTYPED } from "./older-files.js";

const tsc = spawnSync("npx", ["tsc", "--checkJs", "--pretty", "false"], { encoding: "utf8" });
// A finding's further lines are indented.
const findings = `${tsc.error ?? ""}${tsc.stdout}${tsc.stderr}`.split(/\n(?! )/).filter(Boolean);
const ours = findings.filter((text) => !UNTYPED.some((path) => text.startsWith(`${path}(`)));
if (ours.length) console.error(ours.join("\n"));
process.exitCode = Number(ours.length > 0);
