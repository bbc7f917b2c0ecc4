//! A `switch` with a `do` in a test. The tests go before it, and it goes by the number of a clause.

use swc_common::DUMMY_SP;
use swc_ecma_ast::*;

use super::Lowering;
use super::make::{break_to, copy, declarator};
use super::mentions::Mentions;
use crate::tree::build;

fn is_var(declaration: &Decl) -> bool {
    declaration.as_var().is_some_and(|variables| variables.kind == VarDeclKind::Var)
}

fn declarations_in(cases: &[SwitchCase]) -> impl Iterator<Item = &Decl> {
    let all = cases.iter().flat_map(|clause| &clause.cons).filter_map(Stmt::as_decl);
    all.filter(|each| !is_var(each))
}

impl Lowering<'_> {
    /// Whether a test may name something that the clauses declare.
    fn tests_need_scope(&self, cases: &[SwitchCase]) -> bool {
        let names = declarations_in(cases).flat_map(build::declared_names);
        let mut mentions = Mentions::of(names.map(|name| name.sym));
        let mut tests = cases.iter().filter_map(|clause| clause.test.as_deref());
        tests.any(|test| mentions.are_in(test, self))
    }

    /// Whether a test has a `do`, and needs a declaration that does something where it stands: a
    /// `using`, or a sloppy function, which assigns to a `var` there.
    pub(super) fn tests_need_switch(&self, cases: &[SwitchCase]) -> bool {
        let acts = |each: &Decl| each.is_using() || each.is_fn_decl() && !self.is_strict;
        cases.iter().any(|clause| self.has_do(&clause.test))
            && declarations_in(cases).any(acts)
            && self.tests_need_scope(cases)
    }

    pub(super) fn switch(&mut self, mut switch: SwitchStmt) {
        self.lower(&mut switch.discriminant);
        // A checker narrows by the tests only if they stay.
        if !self.saves() && !self.tests_need_scope(&switch.cases) {
            let tests = switch.cases.iter_mut().filter_map(|clause| clause.test.as_mut());
            tests.for_each(|test| self.lower(test));
        }
        let moves_tests = switch.cases.iter().any(|clause| self.has_do(&clause.test));
        let moves_scope = moves_tests && self.tests_need_scope(&switch.cases);
        let choice = moves_tests.then(|| {
            let clause = self.declare(VarDeclKind::Let, "clause", None, None);
            let place = self.place(&switch.discriminant);
            let subject = self.constant("subject", std::mem::take(&mut switch.discriminant));
            switch.discriminant = self.standing_in(clause.clone().into(), place);
            (subject, clause)
        });
        let mut statements = self.apart(|this| {
            for clause in &mut switch.cases {
                this.list(&mut clause.cons);
                if moves_scope {
                    this.move_declarations(&mut clause.cons);
                }
            }
            if let Some((subject, clause)) = &choice {
                this.choose_clause(&mut switch.cases, subject, clause);
            }
        });
        let label = self.take_labels(switch.span).whole;
        statements.push(self.labelled(label, switch.into()));
        if moves_scope {
            statements = vec![self.block(statements).into()];
        }
        self.lowered.extend(statements);
    }

    fn choose_clause(&mut self, cases: &mut [SwitchCase], subject: &Ident, clause: &Ident) {
        let found = self.fresh("found");
        let tests = self.apart(|this| {
            for (index, test) in cases.iter_mut().filter_map(|it| it.test.as_mut()).enumerate() {
                this.lower(test);
                this.replace(test, |this, test| {
                    let test = this.binary(subject.clone().into(), BinaryOp::EqEqEq, test);
                    let choice = build::assign(clause.clone().into(), build::number(index));
                    let then = vec![build::statement(choice), break_to(Some(&found))];
                    let statement = this.r#if(test, then, Vec::new());
                    this.push(statement);
                    build::number(index)
                });
            }
        });
        let tests = self.block(tests).into();
        let tests = self.labelled(Some(found), tests);
        self.push(tests);
    }

    /// Adds what a clause declares, and leaves it the assignments that give those their values.
    fn move_declarations(&mut self, statements: &mut Vec<Stmt>) {
        for statement in std::mem::take(statements) {
            let place = self.place(&statement);
            let values = match statement {
                Stmt::Decl(declaration) if !is_var(&declaration) => self.declare_early(declaration),
                other => {
                    statements.push(other);
                    continue;
                }
            };
            let assign = |(target, value): (Pat, Box<Expr>)| {
                let target = AssignTarget::try_from(target).unwrap_or_default();
                let assignment = self.assignment(target, value);
                self.expression_statement(assignment)
            };
            let mut assignments: Vec<_> = values.into_iter().map(assign).collect();
            if assignments.is_empty() {
                // With nothing in its place, the kept layout would copy the declaration.
                assignments.push(self.block(Vec::new()).into());
            }
            self.tokens.stand_in_together(assignments, place, statements);
        }
    }

    fn declare_early(&mut self, declaration: Decl) -> Vec<(Pat, Box<Expr>)> {
        let declarators = match declaration {
            Decl::Var(variables) => variables.decls,
            Decl::Class(ClassDecl { ident, class, .. }) => {
                let name = copy(&ident).into();
                vec![declarator(name, Some(ClassExpr { ident: Some(ident), class }.into()))]
            }
            hoisted => {
                self.push(hoisted);
                return Vec::new();
            }
        };
        let mut values = Vec::new();
        for VarDeclarator { name, init, .. } in declarators {
            // The tokens of the whole have its type too.
            let mut target = match name {
                Pat::Array(array) => ArrayPat { span: DUMMY_SP, ..array }.into(),
                Pat::Object(object) => ObjectPat { span: DUMMY_SP, ..object }.into(),
                name => copy(&name),
            };
            let own_type = build::annotation_of(&mut target).and_then(Option::take);
            for id in build::bound_names(&target) {
                let type_ann = own_type.clone().filter(|_| target.is_ident());
                let variable = declarator(BindingIdent { id: copy(&id), type_ann }.into(), None);
                let declaration = self.declaration(VarDeclKind::Let, variable);
                self.push(declaration);
            }
            values.extend(init.map(|value| (target, value)));
        }
        values
    }
}
