//! What the transform needs to work out the members of enums.
//!
//! It folds constants, which may be anywhere in the file, by the values of literals. Ours have only
//! their spelling.

use swc_atoms::Wtf8Atom;
use swc_atoms::wtf8::Wtf8Buf;
use swc_common::DUMMY_SP;
use swc_ecma_ast::*;
use swc_ecma_visit::{VisitMut, VisitMutWith};

use crate::syntax::literal;
use crate::tree::build;

/// The program's names must be resolved.
pub fn prepare(program: &mut Program) {
    program.visit_mut_with(&mut Prepare);
}

struct Prepare;

/// The value of what stands between quotes. Unlike a `String`, it can hold a lone surrogate.
fn text_value(text: &str) -> Wtf8Atom {
    if !text.contains('\\') {
        return text.into();
    }
    let decode = |part: &str| literal::string_value(&format!("'{part}'"));
    let (mut units, mut decoded, mut searched) = (Vec::new(), 0, 0);
    while let Some(found) = text[searched..].find('\\') {
        let (backslash, escape) = (searched + found, &text[searched + found + 1..]);
        searched = backslash + 1 + usize::from(escape.starts_with('\\'));
        if let Some((surrogate @ 0xD800..=0xDFFF, length)) =
            escape.strip_prefix('u').and_then(literal::unicode_escape)
        {
            units.extend(decode(&text[decoded..backslash]).encode_utf16());
            units.push(surrogate as u16);
            decoded = backslash + "\\u".len() + length;
        }
    }
    units.extend(decode(&text[decoded..]).encode_utf16());
    Wtf8Buf::from_ill_formed_utf16(&units).into()
}

fn number_value(raw: &str) -> Option<f64> {
    match raw.strip_prefix('0').and_then(|digits| u64::from_str_radix(digits, 8).ok()) {
        Some(legacy_octal) => Some(legacy_octal as f64),
        None => literal::number_value(raw),
    }
}

/// The member's value plus one.
fn successor(owner: &Ident, member: &TsEnumMemberId) -> Box<Expr> {
    let key = match member {
        TsEnumMemberId::Ident(name) => build::string(&name.sym),
        TsEnumMemberId::Str(name) => name.clone(),
    };
    let left = build::index(Ident { span: DUMMY_SP, ..owner.clone() }.into(), key.into());
    BinExpr { span: DUMMY_SP, op: BinaryOp::Add, left, right: build::number(1) }.into()
}

impl VisitMut for Prepare {
    fn visit_mut_str(&mut self, string: &mut Str) {
        if let Some(text) = string.raw.as_ref().and_then(|raw| raw.get(1..raw.len() - 1)) {
            string.value = text_value(text);
        }
    }

    fn visit_mut_tpl_element(&mut self, element: &mut TplElement) {
        element.cooked = Some(text_value(&element.raw.replace("\r\n", "\n").replace('\r', "\n")));
    }

    fn visit_mut_number(&mut self, number: &mut Number) {
        number.value = number.raw.as_deref().and_then(number_value).unwrap_or(f64::NAN);
    }

    /// Its string has no escapes, and is no constant.
    fn visit_mut_jsx_attr_value(&mut self, value: &mut JSXAttrValue) {
        if !matches!(value, JSXAttrValue::Str(_)) {
            value.visit_mut_children_with(self);
        }
    }

    fn visit_mut_ts_enum_decl(&mut self, declaration: &mut TsEnumDecl) {
        // The transform would drop an empty one, though another file may import it.
        declaration.is_const &= !declaration.members.is_empty();
        // It also stops counting at a value that it cannot fold, such as an imported constant.
        let mut may_be_unknown = false;
        for at in 0..declaration.members.len() {
            match &declaration.members[at].init {
                Some(value) => may_be_unknown = !value.is_lit(),
                None if may_be_unknown => {
                    let value = successor(&declaration.id, &declaration.members[at - 1].id);
                    declaration.members[at].init = Some(value);
                }
                None => {}
            }
        }
        declaration.visit_mut_children_with(self);
    }
}
