// Macros work inside JSX, and their templates may hold it.
macro each {
  rule { ($item:ident of $items:expr) { $view:expr } } => {
    $items.map(($item) => $view)
  }
}

macro when {
  rule { ($test:expr) { $view:expr } } => { ($test ? $view : null) }
}

type Sweet = { name: string; fresh?: boolean };

const Menu = ({ sweets }: { sweets: Sweet[] }) => (
  <ul>
    {each (sweet of sweets) {
      <li>{sweet.name}{when (sweet.fresh) { <b>!</b> }}</li>
    }}
  </ul>
);

const sweets = [{ name: "Fudge" }, { name: "Nougat", fresh: true }];
console.log(<Menu sweets={sweets} />);
