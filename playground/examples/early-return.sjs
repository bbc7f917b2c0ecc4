import { attempt, do } from "sweet-rs/macros";

const ok = (value) => ({ ok: true, value });
const fail = (error) => ({ ok: false, error });
const parse = (text) => /^\d+$/.test(text) ? ok(+text) : fail(`not a number: ${text}`);

function divide(top, bottom) {
  // `attempt` gives the value, or returns the failure.
  const dividend = attempt parse(top);

  // `do` has the value of its last statement, and may return too.
  const divisor = do {
    const number = attempt parse(bottom);
    if (number === 0) return fail("division by zero");
    number
  };
  return ok(dividend / divisor);
}

console.log(divide("84", "2"));
console.log(divide("84", "two"));
console.log(divide("84", "0"));
