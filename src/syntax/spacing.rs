//! The usual layout, for tokens that a macro's code has made and that therefore have none.

use super::{Kind, Syntax, Token};

#[derive(Clone, Copy, PartialEq, Eq)]
pub(super) enum Spacing {
    Touching,
    Space,
    Break,
}

impl Syntax {
    /// Whether it is spelled where it claims to be.
    pub(super) fn is_written(&self, token: Token) -> bool {
        let place = self.sources.slice(token.start, token.end);
        token.is_unit() || place.starts_with(self.text(token)) && !place.is_empty()
    }

    /// Whether made braces should have their contents on lines of their own.
    pub(super) fn holds_statements(&self, group: Token) -> bool {
        use Kind::*;
        let is_sign = |token: Token| matches!(token.kind, Semicolon | If | Switch | Case | Try);
        let is_labelled = |token: Token| token.kind == Brace && self.children(token).any(is_sign);
        group.kind == Brace && self.children(group).any(|it| is_sign(it) || is_labelled(it))
    }
}

/// A break that the tokens have is kept wherever it may end a statement.
pub(super) fn usual_spacing(previous: Token, token: Token, among_statements: bool) -> Spacing {
    use Kind::*;
    let ends_operand = matches!(previous.kind, This | Super) || previous.kind >= True;
    let is_jump =
        matches!(previous.kind, Return | Break | Continue | Debugger | PlusPlus | MinusMinus);
    let may_end_type = matches!(previous.kind, Gt | GtGt | Bang | Void);
    let goes_on = matches!(token.kind, In | Instanceof | Else | Catch | Finally | Brace);
    match (previous.kind, token.kind) {
        (_, In | Instanceof) => Spacing::Space,
        _ if token.starts_line() && (ends_operand || is_jump || may_end_type) => Spacing::Break,
        (Semicolon, _) if among_statements => Spacing::Break,
        (Brace, kind) if among_statements && kind.is_reserved() && !goes_on => Spacing::Break,
        (Number, Dot) => Spacing::Space,
        (Dot | QuestionDot | Ellipsis | Bang | Hash | At, _) => Spacing::Touching,
        (_, Dot | QuestionDot | Comma | Semicolon) => Spacing::Touching,
        (_, Paren | Bracket) if ends_operand && !token.is_unit() => Spacing::Touching,
        _ => Spacing::Space,
    }
}
