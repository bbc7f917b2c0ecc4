//! What SWC's printer writes with.
//!
//! A node may have *holes*, which somebody else fills when the printer gets there. A hole is a name
//! that no program can have, or a block that ends beyond the last token.

use smallvec::SmallVec;
use swc_common::{BytePos, Span};
use swc_ecma_ast::{EsVersion, Ident};
use swc_ecma_codegen::text_writer::WriteJs;
use swc_ecma_codegen::{Config, Emitter, Node, Result};

use super::mend::respelled;
use super::page::Page;
use crate::syntax::{Kind, OutputIndex};
use crate::tree::{Output, phase, span_of, token_index};

const HOLE: char = '\0';

/// Says whether what it wrote has the semicolon that the printer is about to add.
pub(super) type FillHole<'f, 'a> = &'f mut dyn FnMut(&mut Page<'a>, usize) -> bool;

pub(super) fn name_of_hole(index: usize, span: Span) -> Ident {
    Ident::new_no_ctxt(format!("{HOLE}{index}").into(), span)
}

/// For an empty block.
pub(super) fn span_of_hole(index: usize, output: &Output) -> Span {
    let beyond = OutputIndex(output.tokens.end().0 + 1 + index as u32);
    span_of(beyond, beyond)
}

pub(super) fn print<'p, 'a>(
    node: &impl Node,
    page: &'p mut Page<'a>,
    fill: Option<FillHole<'p, 'a>>,
) {
    let cfg = Config::default().with_target(EsVersion::EsNext).with_inline_script(false);
    let cm = page.layout.clone();
    let wr = Pen { page, fill, written: "", lists: SmallVec::new() };
    node.emit_with(&mut Emitter { cfg, cm, comments: None, wr }).expect("a pen cannot fail");
}

struct Pen<'p, 'a> {
    page: &'p mut Page<'a>,
    fill: Option<FillHole<'p, 'a>>,
    /// The punctuation that comes next, if the last hole has written it already.
    written: &'static str,
    /// For each open list, where it starts and whether it has broken into lines. Only those that
    /// have are indented.
    lists: SmallVec<[(usize, bool); 16]>,
}

impl Pen<'_, '_> {
    #[inline]
    fn write(&mut self, text: &str) -> Result {
        self.page.write(text);
        Ok(())
    }

    #[inline]
    fn write_at(&mut self, span: Span, text: &str) -> Result {
        self.page.reach(span.lo);
        self.write(text)
    }

    fn fill(&mut self, hole: usize) -> bool {
        self.fill.as_mut().is_some_and(|fill| fill(self.page, hole))
    }

    #[cold]
    fn fill_block(&mut self, position: BytePos, beyond: u32) {
        self.page.layout.upcoming.set(self.page.current);
        if position.0 & 3 == phase::CLOSER {
            self.page.text.pop();
            self.fill(beyond as usize - 1);
            self.written = "}";
        }
    }

    /// A debugger stops there on the way out of a `return`. The printer does not name the token, so
    /// it is looked for.
    #[inline]
    fn map_semicolon(&mut self) {
        let page = &mut *self.page;
        let mut following = (page.current.0 + 1..page.output.tokens.end().0).map(OutputIndex);
        if let Some(at) = following.find(|&at| page.token(at).kind != Kind::End)
            && page.token(at).kind == Kind::Semicolon
        {
            page.map_token(at, page.text.len(), 0);
        }
    }

    /// The printer takes any number with a leading zero for octal, which no dot could be part of.
    fn ends_in_legacy_decimal(&self) -> bool {
        let text = &self.page.text;
        let before = text.trim_end_matches(|c: char| c.is_ascii_digit());
        let digits = &text[before.len()..];
        digits.starts_with('0')
            && digits.contains(['8', '9'])
            && !before.ends_with(|c: char| c.is_alphanumeric() || matches!(c, '.' | '_' | '$'))
    }
}

impl WriteJs for Pen<'_, '_> {
    #[inline]
    fn increase_indent(&mut self) -> Result {
        self.lists.push((self.page.text.len(), self.page.line_ended));
        self.page.indentation.depth += usize::from(self.page.line_ended);
        Ok(())
    }

    #[inline]
    fn decrease_indent(&mut self) -> Result {
        let is_broken = self.lists.pop().is_some_and(|(_, broken)| broken);
        self.page.indentation.depth -= usize::from(is_broken);
        Ok(())
    }

    #[inline]
    fn write_semi(&mut self, _: Option<Span>) -> Result {
        if !std::mem::take(&mut self.written).is_empty() {
            return Ok(());
        }
        if self.page.maps() && !self.page.line_ended {
            self.map_semicolon();
        }
        self.write(";")
    }

    #[inline]
    fn write_space(&mut self) -> Result {
        self.page.space();
        Ok(())
    }

    #[inline]
    fn write_keyword(&mut self, span: Option<Span>, keyword: &'static str) -> Result {
        let page = &mut *self.page;
        if let Some(span) = span {
            page.reach(span.lo);
        }
        if matches!(keyword, "get" | "set" | "in" | "out") {
            page.reach_modifier(keyword);
        }
        page.space_if_wanted();
        page.write(respelled(keyword, page.layout.upcoming.get(), page.output, page.syntax));
        if matches!(keyword, "for" | "while" | "switch" | "static" | "with") {
            page.wants_space = page.text.len();
        }
        Ok(())
    }

    #[inline]
    fn write_operator(&mut self, _: Option<Span>, text: &str) -> Result {
        self.write(text)
    }

    #[inline]
    fn write_param(&mut self, text: &str) -> Result {
        self.write(text)
    }

    #[inline]
    fn write_property(&mut self, text: &str) -> Result {
        self.write(text)
    }

    #[inline]
    fn write_line(&mut self) -> Result {
        let page = &mut *self.page;
        page.end_line();
        if let Some((start, broken @ false)) = self.lists.last_mut()
            && (*start == page.text.len() || page.text.ends_with(','))
        {
            *broken = true;
            page.indentation.depth += 1;
        }
        Ok(())
    }

    #[inline]
    fn write_lit(&mut self, span: Span, text: &str) -> Result {
        self.write_at(span, text)
    }

    fn write_comment(&mut self, text: &str) -> Result {
        self.write(text)
    }

    #[inline]
    fn write_str_lit(&mut self, span: Span, text: &str) -> Result {
        self.write_at(span, text)
    }

    #[inline]
    fn write_str(&mut self, text: &str) -> Result {
        self.write(text)
    }

    #[inline]
    fn write_symbol(&mut self, span: Span, text: &str) -> Result {
        let Some(hole) = text.strip_prefix(HOLE).and_then(|index| index.parse().ok()) else {
            return self.write_at(span, text);
        };
        if self.fill(hole) {
            self.written = ";";
        }
        Ok(())
    }

    #[inline]
    fn write_punct(&mut self, _: Option<Span>, text: &'static str, _: bool) -> Result {
        if !self.written.is_empty() && std::mem::take(&mut self.written) == text {
            return Ok(());
        }
        match text.as_bytes() {
            b"()" => {
                return self
                    .write_punct(None, "(", false)
                    .and_then(|()| self.write_punct(None, ")", false));
            }
            b"=>" if !self.page.text.ends_with(' ') => return self.write(" => "),
            b"=>" => return self.write("=> "),
            b"{" => self.page.space_if_wanted(),
            b"(" if !self.page.text.ends_with(')') => self.page.space_if_wanted(),
            b")" | b"]" | b">" | b"/" => self.page.reach_closer(text),
            b"." if self.ends_in_legacy_decimal() => self.page.space(),
            _ => {}
        }
        self.page.write(text);
        if text == ")" {
            self.page.wants_space = self.page.text.len();
        }
        Ok(())
    }

    #[inline]
    fn care_about_srcmap(&self) -> bool {
        true
    }

    #[inline]
    fn add_srcmap(&mut self, position: BytePos) -> Result {
        match token_index(position).0.saturating_sub(self.page.output.tokens.end().0) {
            0 => self.page.reach(position),
            beyond => self.fill_block(position, beyond),
        }
        Ok(())
    }

    #[inline]
    fn commit_pending_semi(&mut self) -> Result {
        Ok(())
    }

    #[inline]
    fn can_ignore_invalid_unicodes(&mut self) -> bool {
        true
    }
}
