//! A clause, compiled.

use std::rc::Rc;

use super::pattern::Pattern;
use super::template::BoundTemplate;
use super::{Body, Clause, Form, RuleCompiler};
use crate::diagnostic::Result;
use crate::hygiene::DefinitionId;
use crate::syntax::Token;

pub struct Rule {
    pub pattern: Pattern,
    /// Bound after the pattern is kept, since finding a class's attributes may lead back to this
    /// rule.
    template: std::cell::OnceCell<BoundTemplate>,
}

impl RuleCompiler<'_> {
    #[inline]
    pub fn rule(&mut self, id: DefinitionId, body: &Body, clause: &Clause) -> Result<Rc<Rule>> {
        clause.compiled.get().cloned().map_or_else(|| self.compile_rule(id, body, clause), Ok)
    }

    #[inline(never)]
    fn compile_rule(&mut self, id: DefinitionId, body: &Body, clause: &Clause) -> Result<Rc<Rule>> {
        let pattern = self.compile_pattern(id, body, clause)?;
        Ok(clause
            .compiled
            .get_or_init(|| Rc::new(Rule { pattern, template: Default::default() }))
            .clone())
    }

    pub fn template_of<'r>(&mut self, rule: &'r Rule, braces: Token) -> Result<&'r BoundTemplate> {
        if let Some(template) = rule.template.get() {
            return Ok(template);
        }
        let template = self.bind_template(braces, &rule.pattern)?;
        Ok(rule.template.get_or_init(|| template))
    }

    pub fn has_jsx_rule(&mut self, id: DefinitionId) -> bool {
        self.definitions[id].form == Form::Rules
            && self.body_of(id).is_ok_and(|body| body.clauses.iter().any(|clause| clause.is_jsx))
    }

    pub fn has_infix_rule(&mut self, id: DefinitionId) -> bool {
        self.definitions[id].form == Form::Rules
            && self.body_of(id).is_ok_and(|body| body.has_infix)
    }
}
