//! The kinds of token. Those with one spelling come first, in the order of their symbols.

macro_rules! kinds {
    (spelled { $($spelled:ident $text:literal)* } others { $($(#[$doc:meta])* $other:ident)* }) => {
        #[derive(Clone, Copy, Debug, Default, PartialEq, Eq, PartialOrd, Ord, Hash)]
        #[repr(u8)]
        pub enum Kind {
            /// Closes a list, and stands where its closing delimiter does.
            #[default]
            End,
            $($spelled,)*
            $($(#[$doc])* $other,)*
        }

        pub(super) const SPELLED: &[(Kind, &str)] =
            &[(Kind::End, ""), $((Kind::$spelled, $text),)*];
    };
}

kinds! {
    spelled {
        Semicolon ";" Comma "," Dot "." Ellipsis "..." Colon ":" Question "?" QuestionDot "?."
        Arrow "=>" Hash "#" At "@"
        Bang "!" Tilde "~" PlusPlus "++" MinusMinus "--"
        Plus "+" Minus "-" Star "*" Slash "/" Percent "%" StarStar "**" Amp "&" Pipe "|" Caret "^"
        AmpAmp "&&" PipePipe "||" QuestionQuestion "??" EqEq "==" BangEq "!=" EqEqEq "==="
        BangEqEq "!=="
        Lt "<" LtEq "<=" LtLt "<<" Gt ">" GtEq ">=" GtGt ">>" GtGtGt ">>>"
        Eq "=" PlusEq "+=" MinusEq "-=" StarEq "*=" SlashEq "/=" PercentEq "%=" StarStarEq "**="
        AmpEq "&=" PipeEq "|="
        CaretEq "^=" AmpAmpEq "&&=" PipePipeEq "||=" QuestionQuestionEq "??=" LtLtEq "<<="
        GtGtEq ">>=" GtGtGtEq ">>>="
        Break "break" Case "case" Catch "catch" Class "class" Const "const" Continue "continue"
        Debugger "debugger"
        Default "default" Delete "delete" Do "do" Else "else" Enum "enum" Export "export"
        Extends "extends"
        Finally "finally" For "for" Function "function" If "if" Import "import" In "in"
        Instanceof "instanceof" New "new"
        Return "return" Super "super" Switch "switch" This "this" Throw "throw" Try "try"
        Typeof "typeof" Var "var"
        Void "void" While "while" With "with" True "true" False "false" Null "null"
    }
    others {
        Ident
        Number
        String
        Regex
        TemplateText
        JsxText
        JsxString
        /// Text that could not be read, or the place of something missing. It has been reported.
        Error
        Paren
        Bracket
        Brace
        /// Its children are text and `Brace` holes in turn, with text at both ends.
        Template
        /// Its children are the opening tag without its `<`, then the element's own children.
        Jsx
        /// The syntax template of sweet.js 3.
        Quote
        /// Goes on in another list.
        Jump
        /// Stands where a definition stood, so that the second pass knows how far it has come.
        Defined
    }
}

impl Kind {
    #[inline]
    fn within(self, first: Kind, last: Kind) -> bool {
        (first..=last).contains(&self)
    }

    pub fn is_punctuator(self) -> bool {
        self.within(Kind::Semicolon, Kind::GtGtGtEq)
    }

    pub fn is_assignment(self) -> bool {
        self.within(Kind::Eq, Kind::GtGtGtEq)
    }

    pub fn is_reserved(self) -> bool {
        self.within(Kind::Break, Kind::Null)
    }

    /// An identifier or a reserved word.
    pub fn is_word(self) -> bool {
        self.within(Kind::Break, Kind::Ident)
    }

    /// A word or a punctuator: what can name a macro.
    pub fn is_name(self) -> bool {
        self.within(Kind::Semicolon, Kind::Ident)
    }

    /// Whether an operator may let it stand for a value in its right operand.
    pub fn can_be_placeholder(self) -> bool {
        matches!(self, Kind::Percent | Kind::Caret)
    }

    pub fn is_spelled_in_source(self) -> bool {
        self.within(Kind::Number, Kind::Error)
    }

    pub fn is_group(self) -> bool {
        self.within(Kind::Paren, Kind::Quote)
    }

    /// The spelling of a punctuator or reserved word.
    pub fn spelling(self) -> &'static str {
        SPELLED.get(self as usize).map_or("", |(_, text)| text)
    }

    pub fn delimiters(self) -> (&'static str, &'static str) {
        match self {
            Kind::Paren => ("(", ")"),
            Kind::Bracket => ("[", "]"),
            Kind::Brace => ("{", "}"),
            Kind::Template => ("`", "`"),
            Kind::Quote => ("#`", "`"),
            Kind::Jsx => ("<", ">"),
            _ => ("", ""),
        }
    }

    /// Whether an operand can start with this token, and no binary operator does.
    pub fn only_starts_operand(self) -> bool {
        use Kind::*;
        matches!(
            self,
            Ident | Number | String | Regex | Jsx | Quote | Brace | Bang | Tilde | Hash | At
        ) || matches!(
            self,
            Class
                | Delete
                | Function
                | Import
                | New
                | Super
                | This
                | Typeof
                | Void
                | True
                | False
                | Null
        )
    }

    pub fn starts_operand(self) -> bool {
        use Kind::*;
        self.only_starts_operand()
            || matches!(
                self,
                Paren | Bracket | Template | Plus | Minus | PlusPlus | MinusMinus | Lt | Error
            )
    }
}
