import { match } from "sweet-rs/macros";

// A warning is underlined and listed, and the program still runs.
macro port {
  case { _ ($number:num) } => {
    if (unwrapSyntax(#{ $number }) < 1024) warn("this port needs privileges", #{ $number });
    return #{ ({ port: $number, line: ${ useLocation().line } }) };
  }
}

console.log(port(8080), port(80));

// `OK` binds a new name here, so any status fits. `=== OK` compares.
const OK = 200;
console.log(match ({ status: 404 }) {
  { status: OK } => "fine",
  _ => "failed",
});
