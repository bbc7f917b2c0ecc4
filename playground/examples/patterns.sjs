// Say what a use looks like, and wrong uses get good errors.
// Try a port of "80" or 99999, or leave the host out.
macroclass port {
  describe "a port number";
  rule { $number:num }
    where (unwrapSyntax(#{ $number }) < 65536)
    else "a port is below 65536"
}

macro server {
  rule {
    { $:or($:once(host $host:str) | $:optional(port $port:port)) ... }
  } => {
    new URL("http://" + $host + ":" + $:or($port | 8080))
  }
}

console.log(server { port 3000 host "localhost" }.href);
console.log(server { host "example.com" }.href);
