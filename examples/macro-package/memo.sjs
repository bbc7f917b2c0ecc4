function remember(compute) {
  const results = new Map();
  return (key) => {
    if (!results.has(key)) results.set(key, compute(key));
    return results.get(key);
  };
}

// A function of one argument that computes each result once.
export macro memo {
  rule { function $name:ident ($key:ident) $body:block } => {
    const $name = remember(($key) => $body);
  }
}
