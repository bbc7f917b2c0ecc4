import { is } from "sweet-rs/macros";

interface User {
  name: string;
  role: "admin" | "guest";
  emails?: string[];
}

// The check is written from the type. Edit the interface, and it follows.
function greet(json: string) {
  const data: unknown = JSON.parse(json);
  return is<User>(data) ? `Hello, ${data.name}` : "not a user";
}

console.log(greet('{ "name": "Ada", "role": "admin" }'));
console.log(greet('{ "name": "Bob", "role": "owner" }'));
