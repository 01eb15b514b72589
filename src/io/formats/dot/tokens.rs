//! The tokens of DOT.

use std::borrow::Cow;

use crate::io::diagnostic::{ReadError, Result, quote};
use crate::io::text::is_one_of;

#[derive(Clone, PartialEq)]
pub(super) enum Token<'a> {
    /// A name or number without quotes, which may be a keyword.
    Word(&'a str),
    /// A string in quotes or angle brackets.
    Text(Cow<'a, str>),
    /// `--` or `->`.
    Link,
    Mark(char),
    End,
}

impl Token<'_> {
    pub(super) fn is_keyword(&self, names: &str) -> bool {
        matches!(self, Self::Word(word) if is_one_of(word, names))
    }
}

pub(super) struct Tokens<'a> {
    rest: &'a str,
    /// The line of the last token that was read, which is the one in `next`.
    pub(super) line: usize,
    pub(super) next: Token<'a>,
}

impl<'a> Tokens<'a> {
    pub(super) fn new(content: &'a str) -> Result<Self> {
        let mut tokens = Self { rest: content, line: 1, next: Token::End };
        tokens.advance()?;
        Ok(tokens)
    }

    pub(super) fn advance(&mut self) -> Result<Token<'a>> {
        let token = self.read()?;
        Ok(std::mem::replace(&mut self.next, token))
    }

    /// Passes `mark` if it comes next.
    pub(super) fn accept(&mut self, mark: char) -> Result<bool> {
        let is_next = self.next == Token::Mark(mark);
        if is_next {
            self.advance()?;
        }
        Ok(is_next)
    }

    pub(super) fn is_at_name(&self) -> bool {
        matches!(self.next, Token::Word(_) | Token::Text(_))
    }

    /// The next name, with the strings that `+` joins to it.
    pub(super) fn name(&mut self) -> Result<Cow<'a, str>> {
        let mut name = self.piece()?;
        while self.accept('+')? {
            name.to_mut().push_str(&self.piece()?);
        }
        Ok(name)
    }

    fn piece(&mut self) -> Result<Cow<'a, str>> {
        let piece = match &mut self.next {
            Token::Word(word) => Cow::Borrowed(*word),
            Token::Text(text) => std::mem::take(text),
            _ => return Err(self.expected("a name")),
        };
        self.advance().map(|_| piece)
    }

    pub(super) fn expected(&self, what: &str) -> ReadError {
        let found = match &self.next {
            Token::Word(word) => quote(word),
            Token::Text(text) => quote(text),
            Token::Link => "an edge".into(),
            Token::Mark(mark) => quote(&mark.to_string()),
            Token::End => "the end of the file".into(),
        };
        ReadError::malformed(self.line, format!("expected {what}, found {found}"))
    }

    fn take(&mut self, length: usize) -> &'a str {
        let (taken, rest) = self.rest.split_at(length);
        self.line += taken.bytes().filter(|&byte| byte == b'\n').count();
        self.rest = rest;
        taken
    }

    fn skip_comments(&mut self) -> Result<()> {
        loop {
            if self.rest.trim_ascii_start().is_empty() {
                self.rest = "";
                return Ok(());
            }
            self.take(self.rest.len() - self.rest.trim_ascii_start().len());
            let length = if self.rest.starts_with('#') || self.rest.starts_with("//") {
                self.rest.find('\n').unwrap_or(self.rest.len())
            } else if let Some(comment) = self.rest.strip_prefix("/*") {
                comment.find("*/").ok_or_else(|| self.unclosed("comment"))? + 4
            } else {
                return Ok(());
            };
            self.take(length);
        }
    }

    fn unclosed(&self, what: &str) -> ReadError {
        ReadError::malformed(self.line, format!("a {what} is never closed"))
    }

    fn read(&mut self) -> Result<Token<'a>> {
        self.skip_comments()?;
        let is_in_word = |byte: &u8| byte.is_ascii_alphanumeric() || matches!(byte, b'_' | b'.' | 0x80..);
        Ok(match self.rest.as_bytes() {
            [] => Token::End,
            [b'-', b'-' | b'>', ..] => {
                self.take(2);
                Token::Link
            }
            [b'"', inside @ ..] => {
                let mut is_escaped = false;
                let closes = |&byte: &u8| {
                    let closes = byte == b'"' && !is_escaped;
                    is_escaped = byte == b'\\' && !is_escaped;
                    closes
                };
                let length = inside.iter().position(closes).ok_or_else(|| self.unclosed("quote"))?;
                Token::Text(unescape(&self.take(length + 2)[1..length + 1]))
            }
            bytes @ [b'<', ..] => {
                let mut depth = 0;
                let closes = |&byte: &u8| {
                    depth += i64::from(byte == b'<') - i64::from(byte == b'>');
                    depth == 0
                };
                let end = bytes.iter().position(closes).ok_or_else(|| self.unclosed("`<`"))?;
                Token::Text(self.take(end + 1)[1..end].into())
            }
            bytes @ [first, rest @ ..] if is_in_word(first) || *first == b'-' => {
                // Graphviz wants quotes around `1e-05`, and not every writer adds them.
                let is_exponent = |at: usize| {
                    !first.is_ascii_alphabetic()
                        && matches!(bytes[at..], [b'e', b'-' | b'+', b'0'..=b'9', ..])
                };
                let length =
                    (0..rest.len()).take_while(|&at| is_in_word(&rest[at]) || is_exponent(at)).count();
                Token::Word(self.take(1 + length))
            }
            [mark, ..] => {
                self.take(1);
                Token::Mark(char::from(*mark))
            }
        })
    }
}

fn unescape(text: &str) -> Cow<'_, str> {
    if !text.contains('\\') {
        return text.into();
    }
    let pieces = text.split("\\\\").map(|piece| piece.replace("\\\"", "\"").replace("\\\n", ""));
    pieces.collect::<Vec<_>>().join("\\").into()
}
