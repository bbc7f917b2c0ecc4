//! The nodes that can be printed inside copied text, or copied inside printed text.

use swc_common::{DUMMY_SP, Span, Spanned};
use swc_ecma_ast::*;
use swc_ecma_codegen::Node;
use swc_ecma_visit::{VisitMut, VisitMutWith};

use crate::emit::mend::Mend;
use crate::emit::page::Page;
use crate::emit::pen::{self, FillHole};
use crate::syntax::OutputIndex;
use crate::tree::{Output, TokenRun, build};

#[derive(Clone, Copy, PartialEq, Eq)]
pub(super) enum Role {
    /// Part of a line.
    Phrase,
    /// A statement or a member.
    Line,
    /// One that needs a semicolon, or a line break that stands for one.
    Terminated,
}

pub(super) type EachPiece<'f> = &'f mut dyn FnMut(&mut dyn Piece);

pub(super) trait Piece {
    /// Nothing for a node that a pass has added.
    fn tokens(&self) -> Option<TokenRun>;

    fn role(&self) -> Role;

    /// Whether it is brackets that nobody wrote, around something that somebody did.
    fn is_added_brackets(&self) -> bool;

    /// Visits the outermost pieces in it, in no particular order.
    fn each_child(&mut self, visit: EachPiece);

    /// Leaves a hole in its place.
    fn take(&mut self, hole: usize, output: &Output) -> Box<dyn Piece>;

    fn print<'p, 'a>(&mut self, page: &'p mut Page<'a>, fill: FillHole<'p, 'a>);
}

/// What differs between the kinds of piece.
trait PieceKind: Spanned + Sized {
    fn with_hole(name: Ident, block: Span) -> Self;

    fn extent(&self) -> Option<TokenRun> {
        TokenRun::of(self.span())
    }

    fn kind_of_role(&self) -> Role {
        Role::Phrase
    }
}

macro_rules! pieces {
    ($($node:ident $visit:ident)*) => {
        struct Children<'f>(EachPiece<'f>);

        impl VisitMut for Children<'_> {
            $(fn $visit(&mut self, node: &mut $node) {
                (self.0)(node);
            })*
        }
    };
}

pieces! {
    ModuleItem visit_mut_module_item
    Stmt visit_mut_stmt
    BlockStmt visit_mut_block_stmt
    FunctionBody visit_mut_function_body
    ClassMember visit_mut_class_member
    Expr visit_mut_expr
    Prop visit_mut_prop
    TsType visit_mut_ts_type
    TsTypeElement visit_mut_ts_type_element
}

impl<T> Piece for T
where
    T: PieceKind + Node + 'static,
    T: for<'f> VisitMutWith<Children<'f>> + for<'m> VisitMutWith<Mend<'m>>,
{
    fn tokens(&self) -> Option<TokenRun> {
        self.extent()
    }

    fn role(&self) -> Role {
        self.kind_of_role()
    }

    fn is_added_brackets(&self) -> bool {
        self.span() == DUMMY_SP && self.extent().is_some()
    }

    fn each_child(&mut self, visit: EachPiece) {
        self.visit_mut_children_with(&mut Children(visit));
    }

    fn take(&mut self, hole: usize, output: &Output) -> Box<dyn Piece> {
        // The printer asks for a phrase's place to lay out the list that it is in.
        let tokens = self.extent().filter(|_| self.role() == Role::Phrase);
        let name = pen::name_of_hole(hole, tokens.map_or(DUMMY_SP, TokenRun::span));
        Box::new(std::mem::replace(self, T::with_hole(name, pen::span_of_hole(hole, output))))
    }

    fn print<'p, 'a>(&mut self, page: &'p mut Page<'a>, fill: FillHole<'p, 'a>) {
        // Its own comments have been written, so it needs nothing to hold their place.
        let placed = self.extent().map_or(OutputIndex::NOWHERE, |tokens| tokens.first);
        self.visit_mut_with(&mut Mend { output: page.output, placed });
        pen::print(self, page, Some(fill));
    }
}

fn of_statements(statements: &[Stmt]) -> Option<TokenRun> {
    Some(statements.first()?.extent()?.through(statements.last()?.extent()?))
}

fn line(is_terminated: bool) -> Role {
    if is_terminated { Role::Terminated } else { Role::Line }
}

fn is_terminated(declaration: &Decl) -> bool {
    match declaration {
        Decl::Var(_) | Decl::Using(_) | Decl::TsTypeAlias(_) => true,
        Decl::Fn(function) => function.function.body.is_none(),
        Decl::TsModule(namespace) => namespace.body.is_none(),
        Decl::Class(_) | Decl::TsInterface(_) | Decl::TsEnum(_) => false,
    }
}

impl PieceKind for ModuleItem {
    fn with_hole(name: Ident, block: Span) -> Self {
        Stmt::with_hole(name, block).into()
    }

    fn extent(&self) -> Option<TokenRun> {
        self.as_stmt().map_or_else(|| TokenRun::of(self.span()), Stmt::extent)
    }

    fn kind_of_role(&self) -> Role {
        line(match self.as_module_decl() {
            None => false,
            Some(ModuleDecl::ExportDecl(export)) => is_terminated(&export.decl),
            Some(ModuleDecl::ExportDefaultDecl(export)) => {
                export.decl.as_fn_expr().is_some_and(|overload| overload.function.body.is_none())
            }
            Some(_) => true,
        })
    }
}

impl PieceKind for Stmt {
    fn with_hole(name: Ident, _: Span) -> Self {
        build::statement(name.into())
    }

    fn extent(&self) -> Option<TokenRun> {
        self.as_block().map_or_else(|| TokenRun::of(self.span()), BlockStmt::extent)
    }

    fn kind_of_role(&self) -> Role {
        line(match self {
            Stmt::Decl(declaration) => is_terminated(declaration),
            Stmt::Expr(_)
            | Stmt::Return(_)
            | Stmt::Throw(_)
            | Stmt::Break(_)
            | Stmt::Continue(_) => true,
            other => other.is_debugger() || other.is_do_while(),
        })
    }
}

impl PieceKind for BlockStmt {
    fn with_hole(_: Ident, span: Span) -> Self {
        BlockStmt { span, ..BlockStmt::default() }
    }

    fn extent(&self) -> Option<TokenRun> {
        TokenRun::of(self.span).or_else(|| of_statements(&self.stmts))
    }
}

impl PieceKind for FunctionBody {
    fn with_hole(_: Ident, span: Span) -> Self {
        FunctionBody { span, stmts: Vec::new() }
    }
}

impl PieceKind for ClassMember {
    fn with_hole(name: Ident, _: Span) -> Self {
        ClassProp { key: name.into(), ..ClassProp::default() }.into()
    }

    fn kind_of_role(&self) -> Role {
        line(match self {
            ClassMember::Constructor(constructor) => constructor.body.is_none(),
            ClassMember::Method(ClassMethod { function, .. })
            | ClassMember::PrivateMethod(PrivateMethod { function, .. }) => function.body.is_none(),
            other => !other.is_static_block() && !other.is_empty(),
        })
    }
}

impl PieceKind for Expr {
    fn with_hole(name: Ident, _: Span) -> Self {
        name.into()
    }

    fn extent(&self) -> Option<TokenRun> {
        TokenRun::of(self.span()).or_else(|| self.as_paren()?.expr.extent())
    }
}

impl PieceKind for Prop {
    fn with_hole(name: Ident, _: Span) -> Self {
        Prop::Shorthand(name)
    }

    fn extent(&self) -> Option<TokenRun> {
        match self {
            Prop::KeyValue(KeyValueProp { key, value }) => {
                Some(TokenRun::of(key.span())?.through(value.extent()?))
            }
            Prop::Method(method) => TokenRun::of(method.function.span),
            _ => TokenRun::of(self.span()),
        }
    }
}

impl PieceKind for TsType {
    fn with_hole(name: Ident, _: Span) -> Self {
        *build::type_named(name)
    }

    fn extent(&self) -> Option<TokenRun> {
        TokenRun::of(self.span()).or_else(|| self.as_ts_parenthesized_type()?.type_ann.extent())
    }
}

impl PieceKind for TsTypeElement {
    fn with_hole(name: Ident, _: Span) -> Self {
        let key = name.into();
        TsPropertySignature {
            span: DUMMY_SP,
            readonly: false,
            key,
            computed: false,
            optional: false,
            type_ann: None,
        }
        .into()
    }

    fn kind_of_role(&self) -> Role {
        Role::Terminated
    }
}
