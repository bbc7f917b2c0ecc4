//! From the tree of a pattern to the matcher's program.

use super::{Element, Op, Pattern, PatternVariable, Repeat, Test};
use crate::definition::RuleCompiler;
use crate::diagnostic::{Result, mistake};
use crate::syntax::{Symbol, Symbols, Token};

/// Each has a bit in the matcher's state.
const MOST_COUNTED: u32 = 64;

struct Assembler<'a> {
    symbols: &'a mut Symbols,
    pattern: Pattern,
    /// The repetitions around the current node, and those that were around each variable.
    repeats: Vec<u32>,
    repeats_of: Vec<Vec<u32>>,
    /// The variables bound on the way to the current node.
    bound: Vec<u32>,
    /// The names of the groups around it, joined.
    prefix: String,
    /// How many groups it is inside, and the depths at which a capture is open.
    depth: u32,
    captures: Vec<u32>,
    /// Whether it is matched from right to left.
    reversed: bool,
    counted: u32,
    at_end: Vec<Op>,
}

impl RuleCompiler<'_> {
    pub fn assemble(
        &mut self,
        left: Option<Vec<Element>>,
        right: Vec<Element>,
        directives: Vec<Element>,
        keeps_all: bool,
    ) -> Result<Pattern> {
        let mut assembler = Assembler {
            symbols: &mut self.syntax.symbols,
            pattern: Pattern::default(),
            repeats: Vec::new(),
            repeats_of: Vec::new(),
            bound: Vec::new(),
            prefix: String::new(),
            depth: 0,
            captures: Vec::new(),
            reversed: false,
            counted: 0,
            at_end: Vec::new(),
        };
        let whole = keeps_all.then(|| assembler.new_variable(Symbol::NONE));
        // Without a template, what stands before the name stays where it is.
        if let Some(left) = left {
            assembler.emit(Op::LookBack);
            assembler.reversed = true;
            assembler.sequence(left)?;
            assembler.reversed = false;
            assembler.emit(Op::LookAhead);
        }
        match whole {
            Some(whole) => assembler.capture(whole, Element::Sequence(right))?,
            None => assembler.sequence(right)?,
        }
        directives.into_iter().try_for_each(|directive| assembler.node(directive, false))?;
        assembler.pattern.program.append(&mut assembler.at_end);
        let runs_code = assembler.pattern.code().next().is_some();
        Ok(Pattern { runs_code, ..assembler.pattern })
    }
}

impl Assembler<'_> {
    fn here(&self) -> u32 {
        self.pattern.program.len() as u32
    }

    fn emit(&mut self, op: Op) -> u32 {
        self.pattern.program.push(op);
        self.here() - 1
    }

    /// Makes the instruction at `from` lead here.
    fn land(&mut self, from: u32) {
        let here = self.here();
        if let Op::Fork(target)
        | Op::Jump(target)
        | Op::JumpAtEnd(target)
        | Op::Separator { otherwise: target, .. } = &mut self.pattern.program[from as usize]
        {
            *target = here;
        }
    }

    fn piece(&self) -> Option<u32> {
        self.captures.contains(&self.depth).then_some(self.depth)
    }

    fn new_variable(&mut self, name: Symbol) -> u32 {
        let slot = self.pattern.variables.len() as u32;
        self.pattern.variables.push(PatternVariable {
            name,
            depth: self.repeats.len() as u32,
            class: None,
            class_name: Symbol::NONE,
            compared: false,
        });
        self.repeats_of.push(self.repeats.clone());
        self.collect_in_repeats(slot);
        slot
    }

    fn collect_in_repeats(&mut self, slot: u32) {
        for &repeat in &self.repeats {
            let variables = &mut self.pattern.repeats[repeat as usize].variables;
            if !variables.contains(&slot) {
                variables.push(slot);
            }
        }
    }

    fn sequence(&mut self, mut nodes: Vec<Element>) -> Result<()> {
        if self.reversed {
            nodes.reverse();
        }
        let count = nodes.len();
        nodes
            .into_iter()
            .enumerate()
            .try_for_each(|(index, node)| self.node(node, index + 1 == count))
    }

    /// Assembles what is matched inside a list of its own, which is always from left to right.
    fn entered(&mut self, enter: Op, node: Element) -> Result<()> {
        self.emit(enter);
        let reversed = std::mem::take(&mut self.reversed);
        self.depth += 1;
        self.node(node, true)?;
        self.depth -= 1;
        self.reversed = reversed;
        self.emit(Op::Leave);
        Ok(())
    }

    fn node(&mut self, node: Element, is_last: bool) -> Result<()> {
        match node {
            Element::Take(test) => {
                _ = self.emit(Op::Take { test, variable: None, piece: self.piece() })
            }
            Element::Group(group, nodes) => {
                self.entered(Op::Enter { group, piece: self.piece() }, Element::Sequence(nodes))?
            }
            Element::Sequence(nodes) => self.sequence(nodes)?,
            Element::Named(name, node) => self.named(name, *node)?,
            Element::Repeat(node, separator) => self.repeat(*node, separator, is_last)?,
            Element::Or(alternatives) => {
                self.alternatives(alternatives, |this, node| this.node(node, true))?
            }
            Element::And(parts) => self.and(parts)?,
            Element::Optional(node, _) => {
                let skip = self.emit(Op::Fork(0));
                self.node(*node, true)?;
                self.land(skip);
            }
            Element::Once(_, _, at) => {
                return mistake(
                    at,
                    "`once` can only be an alternative of a repeated `or`".to_owned(),
                );
            }
            Element::Not(node, label) => {
                let bound = self.bound.clone();
                self.guarded(*node, Op::Refute(label), Op::Relabel(None))?;
                self.bound = bound;
            }
            Element::Describe(description, node) => {
                self.guarded(*node, Op::Commit, Op::Relabel(Some(description)))?
            }
            Element::Cut => _ = self.emit(Op::Cut),
            Element::Fail { message, code, when } => {
                _ = self.emit(Op::Fail { message, code, when })
            }
            Element::Compute(code, node) => self.entered(Op::EnterComputed(code), *node)?,
        }
        Ok(())
    }

    /// Runs one instruction if the node matches and another if it does not.
    fn guarded(&mut self, node: Element, on_match: Op, on_failure: Op) -> Result<()> {
        self.emit(Op::Push { bounds_cut: true });
        let failed = self.emit(Op::Fork(0));
        self.node(node, true)?;
        self.emit(on_match);
        let done = self.emit(Op::Jump(0));
        self.land(failed);
        self.emit(on_failure);
        self.land(done);
        self.emit(Op::Pop);
        Ok(())
    }

    fn and(&mut self, parts: Vec<Element>) -> Result<()> {
        let mut parts = parts.into_iter();
        let tokens = self.new_variable(Symbol::NONE);
        self.pattern.variables[tokens as usize].compared = true;
        self.capture(tokens, parts.next().unwrap_or(Element::Sequence(Vec::new())))?;
        parts.try_for_each(|part| match part {
            // It looks at the tokens without taking them, so something else has to.
            Element::Not(..) => self.entered(
                Op::EnterValue(tokens),
                Element::Sequence(vec![part, Element::Take(Test::Rest)]),
            ),
            part => self.entered(Op::EnterValue(tokens), part),
        })
    }

    fn capture(&mut self, variable: u32, node: Element) -> Result<()> {
        if let Element::Take(test) = node {
            let slot = &mut self.pattern.variables[variable as usize];
            slot.class_name = test.class_name(self.symbols);
            if let Test::Class { id, .. } = test {
                slot.class = Some(id);
            }
            self.emit(Op::Take { test, variable: Some(variable), piece: self.piece() });
            return Ok(());
        }
        self.emit(Op::Open(variable));
        self.captures.push(self.depth);
        self.node(node, true)?;
        self.captures.pop();
        self.emit(Op::Close { variable, depth: self.depth, reversed: self.reversed });
        Ok(())
    }

    fn named(&mut self, token: Token, node: Element) -> Result<()> {
        let spelling = [&self.prefix, &self.symbols[token.symbol()]].concat();
        let name = self.symbols.intern(&spelling);
        let earlier = self
            .pattern
            .variables
            .iter()
            .position(|variable| variable.name == name)
            .map(|slot| slot as u32);
        let again = earlier.filter(|slot| self.bound.contains(slot));
        let same_depth = earlier.is_none_or(|slot| {
            self.pattern.variables[slot as usize].depth as usize == self.repeats.len()
        });
        let in_step =
            again.is_some_and(|slot| self.repeats.starts_with(&self.repeats_of[slot as usize]));
        if !same_depth && !in_step {
            return mistake(
                token,
                format!("`{spelling}` stands under a different number of `...` than before"),
            );
        }
        let slot = match earlier {
            _ if again.is_some() => self.new_variable(Symbol::NONE),
            // Another alternative has it too.
            Some(slot) => slot,
            None => self.new_variable(name),
        };
        self.collect_in_repeats(slot);
        self.bound.push(slot);
        let names_its_parts = matches!(node, Element::Sequence(_));
        let outer = self.prefix.clone();
        if names_its_parts {
            self.prefix = spelling;
        }
        self.capture(slot, node)?;
        self.prefix = outer;
        if let Some(first) = again {
            self.pattern.variables[first as usize].compared = true;
            self.pattern.variables[slot as usize].compared = !in_step;
            if in_step {
                self.emit(Op::Same(first, slot));
            } else {
                self.at_end.push(Op::SameInAll(first, slot));
            }
        }
        Ok(())
    }

    fn alternatives(
        &mut self,
        nodes: Vec<Element>,
        mut each: impl FnMut(&mut Self, Element) -> Result<()>,
    ) -> Result<()> {
        let (before, count) = (self.bound.len(), nodes.len());
        let (mut bound, mut exits) = (Vec::new(), Vec::new());
        for (index, node) in nodes.into_iter().enumerate() {
            let next = (index + 1 < count).then(|| self.emit(Op::Fork(0)));
            each(self, node)?;
            bound.extend(self.bound.drain(before..));
            if let Some(next) = next {
                exits.push(self.emit(Op::Jump(0)));
                self.land(next);
            }
        }
        self.bound.append(&mut bound);
        exits.into_iter().for_each(|exit| self.land(exit));
        Ok(())
    }

    /// A repetition with more after it is lazy. The last is greedy, and gives no round back.
    fn repeat(&mut self, node: Element, separator: Option<Token>, is_greedy: bool) -> Result<()> {
        let repeat = self.pattern.repeats.len() as u32;
        self.pattern.repeats.push(Repeat::default());
        if let Element::Named(name, class) = &node
            && matches!(**class, Element::Take(Test::Any))
            && is_greedy
            && separator.is_none()
            && !self.reversed
            && self.piece().is_none()
            && self.prefix.is_empty()
            && self.pattern.variables.iter().all(|variable| variable.name != name.symbol())
        {
            self.repeats.push(repeat);
            let variable = self.new_variable(name.symbol());
            self.repeats.pop();
            self.bound.push(variable);
            self.emit(Op::Each(variable));
            return Ok(());
        }
        self.emit(Op::Begin(repeat));
        let take_separator = |this: &Self, token| Op::Take {
            test: Test::Literal(token),
            variable: None,
            piece: this.piece(),
        };
        let mut exits = Vec::new();
        // From the right, the trailing separator comes first.
        if let Some(token) = separator.filter(|_| self.reversed) {
            let skip = self.emit(Op::Fork(0));
            self.emit(take_separator(self, token));
            self.land(skip);
        }

        let head = self.here();
        let mut gave_up = None;
        if is_greedy {
            exits.push(self.emit(Op::JumpAtEnd(0)));
            self.emit(Op::Push { bounds_cut: false });
            gave_up = Some(self.emit(Op::Fork(0)));
        } else {
            self.emit(Op::Fork(head + 2));
            exits.push(self.emit(Op::Jump(0)));
            self.emit(Op::Push { bounds_cut: false });
        }
        self.repeats.push(repeat);
        let counted = self.round(node, repeat)?;
        self.repeats.pop();
        if separator.is_none() {
            self.emit(Op::Progressed);
        }
        if is_greedy {
            self.emit(Op::Settle);
        }
        self.emit(Op::Pop);
        self.emit(Op::Round(repeat));
        match separator {
            Some(token) if is_greedy => {
                exits.push(self.emit(Op::Separator { token, piece: self.piece(), otherwise: 0 }))
            }
            Some(token) => {
                exits.push(self.emit(Op::Fork(0)));
                self.emit(take_separator(self, token));
            }
            None => {}
        }
        self.emit(Op::Jump(head));
        if let Some(gave_up) = gave_up {
            self.land(gave_up);
            self.emit(Op::Pop);
        }

        exits.into_iter().for_each(|exit| self.land(exit));
        self.emit(Op::End { repeat, reversed: self.reversed });
        self.pattern.program.extend(counted);
        Ok(())
    }

    /// Assembles one round, and gives the checks to make after the last.
    fn round(&mut self, node: Element, repeat: u32) -> Result<Vec<Op>> {
        let alternatives = match node {
            Element::Or(alternatives) => alternatives,
            Element::Once(..) => vec![node],
            Element::Sequence(nodes) if matches!(nodes[..], [Element::Or(_)]) => {
                return self.round(nodes.into_iter().next().unwrap_or(Element::Cut), repeat);
            }
            node => return self.node(node, true).map(|()| Vec::new()),
        };
        self.pattern.repeats[repeat as usize].sparse = true;
        let mut checks = Vec::new();
        self.alternatives(alternatives, |this, alternative| {
            let (node, label, required) = match alternative {
                Element::Once(_, _, at) if this.counted == MOST_COUNTED => {
                    return mistake(
                        at,
                        format!("a pattern can count at most {MOST_COUNTED} alternatives"),
                    );
                }
                Element::Once(node, label, _) => (node, label, true),
                Element::Optional(node, label) if this.counted < MOST_COUNTED => {
                    (node, label, false)
                }
                other => return this.node(other, true),
            };
            let bit = this.counted;
            this.counted += 1;
            // It comes at most once, so its variables do not repeat.
            this.repeats.pop();
            this.node(*node, true)?;
            this.repeats.push(repeat);
            this.emit(Op::Count(bit, label));
            checks.push(Op::Counted(bit, required.then_some(label)));
            Ok(())
        })?;
        Ok(checks)
    }
}
