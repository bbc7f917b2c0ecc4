//! The form in which a tree travels: the steps of a stack machine, which js/estree/build.js runs.
//!
//! The JSON of a tree would spell out every key of every node, and `JSON.parse` would look each up
//! again. Here a string and a list of keys are sent once, and a step is a few characters.

use std::hash::{Hash, Hasher};

use rustc_hash::FxHashMap;

use super::places::Location;

/// The low bits of a step. The others are its operand.
#[derive(Clone, Copy)]
enum Opcode {
    Value,
    Integer,
    List,
    Object,
    Place,
    Cook,
    Parenthesize,
}

const OPCODE_BITS: u32 = 3;

/// A number is spelled from its lowest digit, in two runs of characters that JSON does not escape.
const DIGIT_BITS: u32 = 5;
const LAST_DIGIT: u8 = b'0';
const OTHER_DIGIT: u8 = b']';

/// The values that every stream starts with.
const CONSTANTS: [&str; 3] = ["null", "false", "true"];

/// A type or a key. Comparing addresses is quick, and at worst has a shape sent twice.
#[derive(Clone, Copy, Eq)]
struct ShapeWord(&'static str);

impl PartialEq for ShapeWord {
    fn eq(&self, other: &Self) -> bool {
        std::ptr::eq(self.0, other.0)
    }
}

impl Hash for ShapeWord {
    fn hash<H: Hasher>(&self, hasher: &mut H) {
        self.0.as_ptr().addr().hash(hasher);
    }
}

/// An object whose fields are being written.
#[derive(Clone, Copy)]
pub struct OpenObject(u32);

pub struct Stream {
    steps: Vec<u8>,
    /// The items of a JSON array.
    values: Vec<u8>,
    value_count: u32,
    strings: FxHashMap<Box<str>, u32>,
    /// The value that spells each shape: its type and its keys.
    shapes: FxHashMap<Box<[ShapeWord]>, u32>,
    /// Those of the open objects, from the outermost.
    words: Vec<ShapeWord>,
}

/// About what a token comes to, so that the steps seldom move.
const BYTES_PER_TOKEN: usize = 24;
/// Enough for the tree of a short expression.
const FEW: usize = 28;

impl Stream {
    pub fn for_tokens(count: usize) -> Stream {
        let mut values = Vec::with_capacity(FEW * BYTES_PER_TOKEN);
        values.extend_from_slice(CONSTANTS.join(",").as_bytes());
        Stream {
            steps: Vec::with_capacity(count.min(1 << 21) * BYTES_PER_TOKEN),
            values,
            value_count: CONSTANTS.len() as u32,
            strings: FxHashMap::with_capacity_and_hasher(FEW, Default::default()),
            shapes: FxHashMap::with_capacity_and_hasher(FEW, Default::default()),
            words: Vec::with_capacity(FEW),
        }
    }

    /// `Tree` in js/protocol/index.d.ts.
    pub fn into_json(self) -> String {
        let parts: [&[u8]; 5] =
            [br#"{"values":["#, &self.values, br#"],"steps":""#, &self.steps, br#""}"#];
        String::from_utf8(parts.concat()).expect("only whole strings are written")
    }

    #[inline]
    fn number(&mut self, mut number: u32) {
        while number >> DIGIT_BITS != 0 {
            self.steps.push(OTHER_DIGIT + (number % (1 << DIGIT_BITS)) as u8);
            number >>= DIGIT_BITS;
        }
        self.steps.push(LAST_DIGIT + number as u8);
    }

    #[inline]
    fn step(&mut self, opcode: Opcode, operand: u32) {
        self.number(operand << OPCODE_BITS | opcode as u32);
    }

    fn add_value(&mut self, write: impl FnOnce(&mut Vec<u8>)) -> u32 {
        self.values.push(b',');
        write(&mut self.values);
        self.value_count += 1;
        self.value_count - 1
    }

    /// Gives its index among the values.
    pub fn intern(&mut self, text: &str) -> u32 {
        if let Some(&index) = self.strings.get(text) {
            return index;
        }
        let index = self.add_value(|json| json_escape_simd::escape_into(text, json));
        self.strings.insert(text.into(), index);
        index
    }

    #[inline]
    pub fn null(&mut self) {
        self.step(Opcode::Value, 0);
    }

    #[inline]
    pub fn boolean(&mut self, value: bool) {
        self.step(Opcode::Value, 1 + u32::from(value));
    }

    pub fn integer(&mut self, value: u32) {
        self.step(Opcode::Integer, 0);
        self.number(value);
    }

    pub fn string(&mut self, text: &str) {
        let index = self.intern(text);
        self.step(Opcode::Value, index);
    }

    /// A number or a string that the caller spells as JSON.
    pub fn json(&mut self, write: impl FnOnce(&mut Vec<u8>)) {
        let index = self.add_value(write);
        self.step(Opcode::Value, index);
    }

    /// Of the latest values.
    #[inline]
    pub fn list(&mut self, length: u32) {
        self.step(Opcode::List, length);
    }

    /// An object without a `kind` gets no `type`.
    #[inline]
    pub fn open(&mut self, kind: &'static str) -> OpenObject {
        self.words.push(ShapeWord(kind));
        OpenObject(self.words.len() as u32 - 1)
    }

    /// Names the next value.
    #[inline]
    pub fn key(&mut self, name: &'static str) {
        self.words.push(ShapeWord(name));
    }

    pub fn close(&mut self, OpenObject(start): OpenObject) {
        let words = &self.words[start as usize..];
        let shape = match self.shapes.get(words) {
            Some(&shape) => shape,
            None => self.add_shape(words.into()),
        };
        self.words.truncate(start as usize);
        self.step(Opcode::Object, shape);
    }

    fn add_shape(&mut self, words: Box<[ShapeWord]>) -> u32 {
        let index = self.add_value(|json| {
            for (index, word) in words.iter().enumerate() {
                json.push(if index == 0 { b'"' } else { b' ' });
                json.extend_from_slice(word.0.as_bytes());
            }
            json.push(b'"');
        });
        self.shapes.insert(words, index);
        index
    }

    /// The three fields that place a node. `source` is the interned name of its file.
    pub fn place(&mut self, Location { start, end, .. }: Location, source: u32) {
        self.words.extend(["start", "end", "loc"].map(ShapeWord));
        self.step(Opcode::Place, source);
        self.number(start.offset);
        self.number(end.offset.wrapping_sub(start.offset));
        self.number(start.line);
        self.number(start.column);
        self.number(end.line.wrapping_sub(start.line));
        self.number(end.column);
    }

    /// Gives the latest node, a `BigInt` or a `RegExp`, the value that JSON cannot hold.
    pub fn cook(&mut self) {
        self.step(Opcode::Cook, 0);
    }

    /// Gives the `origin` of the latest node its `openers`.
    pub fn parenthesize(&mut self, openers: &[u32]) {
        openers.iter().for_each(|&opener| self.integer(opener));
        self.step(Opcode::Parenthesize, openers.len() as u32);
    }
}
