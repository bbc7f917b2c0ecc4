import { match } from "sweet-rs/macros";

const OK = 200;

// The arms share their tests. No library runs them.
const describe = (reply) => match (reply) {
  { status: === OK, body? } => body ?? "empty",
  { status: 301 | 302, to } => `moved to ${to}`,
  { status } if (status >= 500) => "try again",
  instanceof Error { message } => `failed: ${message}`,
  [first, ...rest] => `${describe(first)}, and ${rest.length} more`,
  _ => throw new RangeError("not a reply"),
};

console.log(describe({ status: 200, body: "hello" }));
console.log(describe([{ status: 302, to: "/new" }, { status: 503 }]));
console.log(describe(new Error("offline")));
