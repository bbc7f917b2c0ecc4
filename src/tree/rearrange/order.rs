//! The order of the tokens in a tree whose nodes have been moved.

use swc_common::{BytePos, Span, Spanned};
use swc_ecma_ast::*;
use swc_ecma_visit::{VisitMut, VisitMutWith};

use super::{Made, MadeRole, Rearrangement};
use crate::syntax::OutputIndex;
use crate::tree::{TokenRun, token_index};

enum Segment {
    Run(TokenRun),
    Nested(Vec<Segment>),
}

struct StandIn {
    place: TokenRun,
    own: TokenRun,
    parts: Vec<Segment>,
}

/// A node whose children are being visited. Only a change between the two kinds opens a frame.
enum OpenNode {
    Read { stand_ins: Vec<StandIn> },
    Made { first: OutputIndex, stands_for: Option<TokenRun>, parts: Vec<Segment> },
}

struct TokenOrder<'a> {
    rearrangement: &'a Rearrangement<'a>,
    frames: Vec<OpenNode>,
    /// A name is an expression too, and a block a statement, so nodes come by more than once.
    seen: Vec<bool>,
}

pub(super) fn of(items: &mut Vec<ModuleItem>, rearrangement: &Rearrangement) -> Vec<OutputIndex> {
    let seen = vec![false; rearrangement.made.len()];
    let mut order = TokenOrder { rearrangement, frames: Vec::new(), seen };
    let mut ahead = order.read(rearrangement.program, items);
    ahead.reverse();
    let mut tokens = Vec::new();
    while let Some(part) = ahead.pop() {
        match part {
            Segment::Run(run) => tokens.extend((run.first.0..=run.last.0).map(OutputIndex)),
            Segment::Nested(parts) => ahead.extend(parts.into_iter().rev()),
        }
    }
    tokens
}

fn single(at: OutputIndex) -> Segment {
    Segment::Run(TokenRun { first: at, last: at })
}

trait Movable: for<'a> VisitMutWith<TokenOrder<'a>> + for<'a> VisitMutWith<Ends<'a>> {}

impl<T: for<'a> VisitMutWith<TokenOrder<'a>> + for<'a> VisitMutWith<Ends<'a>>> Movable for T {}

impl TokenOrder<'_> {
    fn node(&mut self, span: Span, node: &mut impl Movable) {
        let Some(index) = self.rearrangement.made_at(span.lo) else {
            let is_in_made = matches!(self.frames.last(), Some(OpenNode::Made { .. }));
            return match TokenRun::of(span).filter(|_| is_in_made) {
                Some(run) => {
                    let parts = self.read(run, node);
                    self.add(None, run, parts);
                }
                None => node.visit_mut_children_with(self),
            };
        };
        if std::mem::replace(&mut self.seen[index], true) {
            return node.visit_mut_children_with(self);
        }
        let (Made { role, stands_for }, first) =
            (self.rearrangement.made[index], token_index(span.lo));
        let opened = OpenNode::Made { first, stands_for, parts: vec![single(first)] };
        match role {
            MadeRole::Name => {
                self.add(stands_for, TokenRun { first, last: first }, vec![single(first)])
            }
            MadeRole::Opens => self.frames.push(opened),
            MadeRole::Closes => self.close(first),
            MadeRole::Edge => {
                self.frames.push(opened);
                node.visit_mut_children_with(self);
                self.close(token_index(span.hi));
            }
        }
    }

    /// The tokens of a node that was read, with what stands in for some of them.
    fn read(&mut self, run: TokenRun, node: &mut impl Movable) -> Vec<Segment> {
        self.frames.push(OpenNode::Read { stand_ins: Vec::new() });
        node.visit_mut_children_with(self);
        let Some(OpenNode::Read { mut stand_ins }) = self.frames.pop() else {
            unreachable!("marks come in pairs, within one list")
        };
        stand_ins.sort_by_key(|stand_in| stand_in.place);
        if !stand_ins.is_empty() {
            let rearrangement = self.rearrangement;
            node.visit_mut_children_with(&mut Ends {
                rearrangement,
                stand_ins: &stand_ins,
                marks: 0,
            });
        }
        let (mut parts, mut next) = (Vec::new(), run.first);
        for StandIn { place, parts: inner, .. } in stand_ins {
            let before = TokenRun { first: next, last: place.first.previous() };
            parts.extend([Segment::Run(before), Segment::Nested(inner)]);
            next = place.last.next();
        }
        parts.push(Segment::Run(TokenRun { first: next, ..run }));
        parts
    }

    fn close(&mut self, last: OutputIndex) {
        let Some(OpenNode::Made { first, stands_for, mut parts }) = self.frames.pop() else {
            unreachable!("marks come in pairs, within one list")
        };
        parts.push(single(last));
        self.add(stands_for, TokenRun { first, last }, parts);
    }

    fn add(&mut self, place: Option<TokenRun>, own: TokenRun, inner: Vec<Segment>) {
        match self.frames.last_mut() {
            Some(OpenNode::Made { parts, .. }) => parts.push(Segment::Nested(inner)),
            Some(OpenNode::Read { stand_ins }) => {
                debug_assert!(place.is_some(), "a made node in one that was read must stand in");
                stand_ins.extend(place.map(|place| StandIn { place, own, parts: inner }));
            }
            None => {}
        }
    }
}

/// Has the nodes that started or ended with a run do so with what stands in for it.
struct Ends<'a> {
    rearrangement: &'a Rearrangement<'a>,
    /// In order.
    stand_ins: &'a [StandIn],
    /// How many marks are open.
    marks: usize,
}

impl Ends<'_> {
    /// The first that does not end before a position.
    fn reaching(&self, position: BytePos) -> Option<&StandIn> {
        let at = token_index(position);
        self.stand_ins.get(self.stand_ins.partition_point(|each| each.place.last < at))
    }

    fn node(&mut self, span: Span, node: &mut impl Movable) {
        let made = self.rearrangement.made_at(span.lo).map(|made| self.rearrangement.made[made]);
        let has_any = || {
            let next = self.reaching(span.lo);
            span.is_dummy() || next.is_some_and(|next| next.place.first <= token_index(span.hi))
        };
        match made.map(|made| made.role) {
            Some(MadeRole::Opens) => self.marks += 1,
            Some(MadeRole::Closes) => self.marks -= 1,
            None if self.marks == 0 && has_any() => node.visit_mut_children_with(self),
            _ => {}
        }
    }

    fn span(&self, span: &mut Span) {
        let (first, last) = (token_index(span.lo), token_index(span.hi));
        if let Some(start) = self.reaching(span.lo).filter(|each| each.place.first == first) {
            span.lo = start.own.span().lo;
        }
        if let Some(end) = self.reaching(span.hi).filter(|each| each.place.last == last) {
            span.hi = end.own.span().hi;
        }
    }
}

/// The nodes that may be made, or be moved into one that is.
macro_rules! movable {
    ($($node:ident $visit:ident)*) => {
        impl VisitMut for TokenOrder<'_> {
            movable!(@visit $($node $visit)*);
        }

        impl VisitMut for Ends<'_> {
            movable!(@visit $($node $visit)*);

            fn visit_mut_span(&mut self, span: &mut Span) {
                self.span(span);
            }
        }
    };
    (@visit $($node:ident $visit:ident)*) => {
        $(fn $visit(&mut self, node: &mut $node) {
            self.node(node.span(), node);
        })*
    };
}

movable! {
    ModuleDecl visit_mut_module_decl
    Stmt visit_mut_stmt
    BlockStmt visit_mut_block_stmt
    FunctionBody visit_mut_function_body
    VarDeclarator visit_mut_var_declarator
    Expr visit_mut_expr
    Ident visit_mut_ident
    Pat visit_mut_pat
    PropName visit_mut_prop_name
    SimpleAssignTarget visit_mut_simple_assign_target
    TsTypeAnn visit_mut_ts_type_ann
    TsTypeParamInstantiation visit_mut_ts_type_param_instantiation
}
