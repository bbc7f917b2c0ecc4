//! Seeded programs, rich in what a reader without a parser could get wrong: slashes, braces and
//! line breaks.

const STATEMENTS: &[&str] = &[
    "E ;",
    "E \n",
    "E \n",
    "{ L }",
    "{ L }",
    "if ( E ) S",
    "if ( E ) S else S",
    "while ( E ) S",
    "do S while ( E )",
    "for ( var k in E ) S",
    "for ( const k of A ) S",
    "for ( ; E ; E ) S",
    "with ( E ) S",
    "label# : S",
    "label# : for ( ; ; ) break label# \n",
    "switch ( E ) { case E : L default : L }",
    "try { L } catch { L }",
    "try { L } finally { L }",
    "var v \n",
    "var v = A , w \n",
    "{ function f ( ) { L return E } L }",
    "{ function f ( ) { return \n L } L }",
    "{ function * g ( ) { yield A \n yield \n L } L }",
    "{ async function h ( ) { await P \n L } L }",
    "{ class C# extends P { m ( ) { L } } L }",
    "throw E ;",
    "debugger \n",
];

const OPERATIONS: &[&str] = &[
    "P",
    "P",
    "P / P",
    "P / P / P",
    "P \n / P / P",
    "P + P",
    "P < P",
    "P ? A : A",
    "x = A",
    "x /= A",
    "x ++ / P",
    "++ P . p",
    "typeof P",
    "! P",
    "P in P",
    "y => A",
    "( ) => { L }",
    "async y => await P",
    "new ( P )",
];

const PRIMARIES: &[&str] = &[
    "x",
    "x",
    "1",
    "'/'",
    "this",
    "/a}/g",
    "/[/(]/",
    "( /=/ )",
    "/x/ . test ( A )",
    "( E )",
    "[ A , A ]",
    "{ }",
    "{ p : A }",
    "{ p : { q : A } , if ( ) { L } }",
    "function ( ) { L }",
    "function * ( ) { yield P }",
    "async function ( ) { }",
    "class { }",
    "class extends P { static { L } }",
    "`/${ E }/`",
    "P . return",
    "P . if ( A )",
    "P ?. [ E ]",
    "of",
    "async",
];

const MODULE_ITEMS: &[&str] = &[
    "import d# , * as n# from 'm' \n",
    "import { a as b# , 'c' as d# } from 'm' ;",
    "import 'm' \n",
    "export const c# = A \n",
    "export function f# ( ) { L }",
    "export class C# { }",
    "export * from 'm' \n",
    "export * as n# from 'm' ;",
    "export { a as b# } from 'm' \n",
    "export default A \n",
    "export default function ( ) { L }",
    "export default class { }",
    "import ( A ) \n",
    "import . meta . p ;",
];

const TYPED_STATEMENTS: &[&str] = &[
    "{ type T# < U > = T \n L }",
    "{ interface I# extends J < T > { p ? : T ; m ( a : T ) : T } L }",
    "{ let v# : T = A \n L }",
    "{ enum N# { a = 1 , b } L }",
    "{ function f < U extends T > ( a : T , b ? : T ) : T { L } L }",
    "{ class C# < U > implements I { private p : T = A ; m ( ) : T { L } } L }",
    "{ declare const d# : T ; L }",
];

const TYPED_OPERATIONS: &[&str] = &[
    "( P as T )",
    "x ! / P",
    "f < T > ( A )",
    "f < Array < T >> ( )",
    "( a : T ) : T => A",
    "new C < T > ( )",
    "( P satisfies T )",
    "x < P",
    "P ? ( x ) : A",
];

const TYPES: &[&str] = &[
    "U",
    "string",
    "'/'",
    "U | U [ ]",
    "Map < T , T >",
    "{ p : T ; [ k : string ] : T }",
    "[ T , T ]",
    "( ( a : T ) => T )",
    "keyof U",
    "typeof y",
    "( U extends U ? T : T )",
    "{ [ K in keyof U ] ? : T }",
];

const ELEMENTS: &[&str] = &[
    "<a/>",
    "<a>it's/</a>",
    "<A.b p='/' q={ A } {... P }>{ E }<b/></A.b>",
    "<>{ E }{}</>",
    "<a p={ P }/>",
];

/// What the uses below need.
pub const MACROS: &str = "
    macro id { rule { ($e:expr) } => { $e } }
    macro raw { rule { ($t ...) } => { $t ... } }
    macro one { rule {} => { 1 } }
    macro obj { rule {} => { ({ tmp }) } }
    macro sum { rule { ($a:expr, $b:expr) } => { $b + /* of a template */ -$a } }
    macro call { rule { ($f:expr) } => { $f() } }
    macro list { rule { ($e:expr) } => { [$e, // of a template
        $e] } }
    macro lambda { rule { $body } => { (function (tmp) $body) } }
    macro px { rule infix { $n:expr | } => { pixels($n) } }
    macro outer { rule {} => { tmp } }
    macro plus { rule {} => { + } }
    macro pair { rule {} => { a, b } }
    operator (|>) 1 left { $a, $b } => #{ $b($a) }
    macro same { rule { { $s:stmt } } => { $s } }
    macro each { rule { { $s ... } } => { before(); $s ... } }
    macro guard { rule { { $s ... } } => { if (tmp) { $s ... } } }
    macro swap { rule { ($a:expr) } => { var tmp = $a
        use(tmp) } }
    macro unless { rule { ($c:expr) } => { if (!$c) } }
    macro maybe { rule {} => { if (a) b } }
    macro none { rule {} => {} }
    macro start { rule {} => { (a) } }
    macro fn { rule {} => { function } }
    macro field { rule { $n:ident } => { $n = 1 } }
    macro Of { rule { ($t:type) } => { $t | null } }
";

const USES_AS_PRIMARIES: &[&str] = &[
    "one",
    "tmp",
    "outer",
    "obj",
    "{ tmp }",
    "id ( A )",
    "id ( A )",
    "raw ( P )",
    "( sum ( A , A ) )",
    "call ( A )",
    "list ( A )",
    "lambda { L }",
    "( A px )",
    "( P |> P )",
    "( P plus P )",
    "f ( A , pair , A )",
    "( ( tmp , { tmp2 : z = outer } ) => A )",
    "( ( { tmp = 1 } ) => outer + tmp )",
    "class { field p# \n q = A \n m ( ) { L } }",
    "`${ id ( A ) }`",
];

const USES_AS_STATEMENTS: &[&str] = &[
    "none \n",
    "none ;",
    "same { S }",
    "same { S } ;",
    "each { L } \n",
    "guard { L }",
    "swap ( A ) \n",
    "swap ( A ) ;",
    "unless ( A ) S",
    "maybe \n",
    "maybe ;",
    "start \n",
    "id ( A ) \n",
    "id ( A ) ;",
    "raw ( S ) \n",
    "P |> P \n",
    "{ fn k# ( a , b ) { L } }",
    "{ let tmp = A \n L }",
    "{ L macro local# { rule { } => { } } L }",
    "{ function f ( ) { return id ( E ) \n L } }",
];

const TRIVIA: &[&str] = &[
    "",
    "",
    "  ",
    "/* c */",
    " // c\n",
    " /* c\n*/ ",
    "\r\n",
    "\n// @ts-ignore\n",
    "/*#__PURE__*/",
];

/// What a program may have besides the JavaScript of a script.
#[derive(Clone, Copy, Default)]
pub struct Extras {
    pub modules: bool,
    pub types: bool,
    pub jsx: bool,
    /// Uses of [`MACROS`], and all manner of trivia.
    pub macros: bool,
}

pub struct Generator {
    random: fastrand::Rng,
    extras: Extras,
    names: u32,
    out: String,
}

/// A program that is often valid. `x` is only ever a variable.
pub fn program(seed: u64, extras: Extras) -> String {
    let random = fastrand::Rng::with_seed(seed);
    let mut generator = Generator { random, extras, names: 0, out: String::new() };
    generator.write(if extras.modules { "M S M" } else { "S L" }, 5);
    generator.out
}

impl Generator {
    fn pick(&mut self, choices: &[&'static str], depth: u32) {
        let choice = choices[self.random.usize(..if depth == 0 { 2 } else { choices.len() })];
        self.write(choice, depth.saturating_sub(1));
    }

    fn write(&mut self, template: &str, depth: u32) {
        self.names += 1;
        let name = self.names.to_string();
        for word in template.split(' ') {
            let is_extra = depth > 0 && self.random.u32(..4) == 0;
            let is_use = self.extras.macros && self.random.u32(..3) == 0;
            match word {
                "M" => self.pick(MODULE_ITEMS, depth),
                "T" if is_extra && self.extras.macros => self.write("( Of ( T ) )", depth - 1),
                "P" if is_use => self.pick(USES_AS_PRIMARIES, depth),
                "S" if is_use => self.pick(USES_AS_STATEMENTS, depth),
                "T" => self.pick(TYPES, depth),
                "S" if is_extra && self.extras.types => self.pick(TYPED_STATEMENTS, depth),
                "E" | "A" if is_extra && self.extras.types => self.pick(TYPED_OPERATIONS, depth),
                "P" if is_extra && self.extras.jsx => self.pick(ELEMENTS, depth),
                "L" => (0..self.random.u32(0..3)).for_each(|_| self.write("S", depth)),
                "S" => self.pick(STATEMENTS, depth),
                "E" | "A" => self.pick(OPERATIONS, depth),
                "P" if depth == 0 && self.random.bool() => self.out.push_str("/z)/ "),
                "P" => self.pick(PRIMARIES, depth),
                word => {
                    self.out.push_str(&word.replace('#', &name));
                    // The other parser lets a line end before `=>` and after `type` or `private`,
                    // which the language does not.
                    let may_end_line =
                        !word.starts_with('`') && !matches!(word, "y" | "type" | "private");
                    let trivia = match self.random.u32(..25) {
                        0 if may_end_line => "\n",
                        1..4 if may_end_line && self.extras.macros => {
                            TRIVIA[self.random.usize(..TRIVIA.len())]
                        }
                        _ => " ",
                    };
                    self.out.push_str(trivia);
                }
            }
        }
    }
}

/// `text` with a few pieces cut out, doubled or replaced by things that break code.
pub fn damaged(text: &str, seed: u64) -> String {
    const DEBRIS: &[&str] = &[
        "(", ")", "{", "}", "[", "]", "`", "${", "'", "\"", "/", "/*", "<a>", "</a>", "#`", "\\",
        "\n", "\r", "é", "“", "😀", "\0", "$x", "...", "=>", "m ",
    ];
    let mut random = fastrand::Rng::with_seed(seed);
    let mut text = text.to_owned();
    for _ in 0..random.u32(1..4) {
        let start = text.floor_char_boundary(random.usize(..=text.len()));
        let end = text.floor_char_boundary(start + random.usize(..12));
        let replacement = match random.u32(..3) {
            0 => String::new(),
            1 => text[start..end].repeat(2),
            _ => DEBRIS[random.usize(..DEBRIS.len())].to_owned(),
        };
        text.replace_range(start..end, &replacement);
    }
    text
}
