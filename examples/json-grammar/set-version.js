// Prints a package.json with a new version, and every other byte as it was:
//   node --import sweet-rs/register set-version.js package.json 2.0.0
import { readFileSync } from "node:fs";
import { json } from "./json.js";

const [path, version] = process.argv.slice(2);
const text = readFileSync(path, "utf8");
const tree = json.document.parse(text);
if (tree === null) throw new SyntaxError(`${path}:${json.document.explain(text).message}`);

const old = [...tree.value().members()].find((member) => String(member.key()) === '"version"')?.value();
process.stdout.write(String(tree.map((node) => node === old && json.string.parse(JSON.stringify(version)))));
