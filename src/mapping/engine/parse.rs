//! ```text
//! expression  = piped ("and" piped)*
//! piped       = choice ("|" transform)*
//! choice      = list ("??" list)*
//! list        = atom ("," atom)*
//! atom        = "." | refinement | "/" path | "$" name | 'text' | "(" expression ")"
//! transform   = name [ "(" argument ("," argument)* ")" ]
//! ```

use super::{
    Expression, Path, Scope, TextTemplate,
    expression::{Piece, Syntax},
    transform::Transform,
};
use crate::{
    limits,
    message::{Message, msg},
    profile::unknown_name,
    record::printable,
};

pub(super) struct Parser<'s, 'a> {
    rest: &'s str,
    scope: &'a Scope<'a>,
    reads: Vec<Path>,
    depth: usize,
    names_used: usize,
}

impl<'s, 'a> Parser<'s, 'a> {
    pub fn new(source: &'s str, scope: &'a Scope<'a>) -> Self {
        Self { rest: source, scope, reads: Vec::new(), depth: 0, names_used: 0 }
    }

    pub fn expression(&mut self) -> Result<Expression, Message> {
        let syntax = self.guarded()?;
        Ok(Expression { syntax, reads: std::mem::take(&mut self.reads) })
    }

    pub fn expect_end(&mut self) -> Result<(), Message> {
        if self.rest.trim().is_empty() { Ok(()) } else { Err(self.expected(msg!("expected-end"))) }
    }

    /// Returns what follows the brace.
    pub fn expect_closing_brace(mut self) -> Result<&'s str, Message> {
        self.expect("}").map(|()| self.rest)
    }

    fn guarded(&mut self) -> Result<Syntax, Message> {
        let (read_before, mut conditions) = (self.reads.len(), Vec::new());
        let mut last = self.piped()?;
        while self.eat("and ") || self.eat("and\n") {
            self.reads.truncate(read_before);
            conditions.push(std::mem::replace(&mut last, self.piped()?));
        }
        Ok(if conditions.is_empty() { last } else { Syntax::Guarded(conditions, Box::new(last)) })
    }

    fn piped(&mut self) -> Result<Syntax, Message> {
        let read_before = self.reads.len();
        let source = self.separated("??", Syntax::FirstFilled, |parser| {
            parser.separated(",", Syntax::all, Self::atom)
        })?;
        let mut transforms = Vec::new();
        while self.eat("|") {
            transforms.push(self.transform()?);
        }
        if transforms.iter().any(Transform::discards_text) {
            self.reads.truncate(read_before);
        }
        Ok(if transforms.is_empty() { source } else { Syntax::Piped(Box::new(source), transforms) })
    }

    fn separated(
        &mut self,
        separator: &str,
        combine: fn(Vec<Syntax>) -> Syntax,
        part: fn(&mut Self) -> Result<Syntax, Message>,
    ) -> Result<Syntax, Message> {
        let mut parts = vec![part(self)?];
        while self.eat(separator) {
            parts.push(part(self)?);
        }
        Ok(if parts.len() == 1 { parts.remove(0) } else { combine(parts) })
    }

    fn atom(&mut self) -> Result<Syntax, Message> {
        if let Some(text) = self.quoted()? {
            Ok(Syntax::Literal(text.into()))
        } else if self.eat("(") {
            let inner = self.nested()?;
            self.expect(")").map(|()| inner)
        } else if self.eat("/") {
            let path = self.scope.vocabulary.path(self.word()?)?;
            self.reads.push(path.clone());
            Ok(Syntax::Anywhere(path))
        } else if self.eat("$") {
            match self.word()? {
                "id" => Ok(Syntax::Id),
                "url" => Ok(Syntax::Url),
                "link" => Ok(Syntax::Link),
                "entered" => Ok(Syntax::Entered),
                "element" => Ok(Syntax::Element),
                "genre" => Ok(Syntax::Genre),
                "repository" => {
                    self.scope.names_repository.set(true);
                    Ok(Syntax::Repository)
                }
                other => self.named(other),
            }
        } else {
            let name = self.word()?;
            self.relative(name)
        }
    }

    fn nested(&mut self) -> Result<Syntax, Message> {
        self.depth += 1;
        if self.depth > limits::DEPTH {
            return Err(msg!("brackets-too-deep", limit = limits::DEPTH));
        }
        let inner = self.guarded()?;
        self.depth -= 1;
        Ok(inner)
    }

    fn named(&mut self, name: &str) -> Result<Syntax, Message> {
        // Names that each use the next one twice would never be done.
        const MOST_USES: usize = 200;
        let named = &self.scope.tables.expressions;
        let Some(source) = named.get(name) else {
            let own = ["id", "url", "link", "entered", "element", "genre", "repository"];
            return Err(unknown_name(
                msg!("kind-variable"),
                name,
                own.into_iter().chain(named.keys().map(String::as_str)),
            ));
        };
        self.names_used += 1;
        if self.names_used > MOST_USES || self.depth + 1 >= limits::DEPTH {
            return Err(msg!("expression-circular", name));
        }
        let mut inner = Parser {
            depth: self.depth,
            names_used: self.names_used,
            ..Parser::new(source, self.scope)
        };
        let syntax = inner.nested()?;
        inner.expect_end()?;
        self.names_used = inner.names_used;
        self.reads.extend(inner.reads);
        Ok(syntax)
    }

    fn relative(&mut self, name: &str) -> Result<Syntax, Message> {
        if self.scope.current.is_empty() {
            return Err(msg!("path-needs-from", name));
        } else if name == "." {
            self.reads.extend(self.scope.current.iter().cloned());
            return Ok(Syntax::Current);
        }
        let paths = self
            .scope
            .current
            .iter()
            .map(|path| self.scope.vocabulary.path(&format!("{}.{name}", path.element)));
        let (found, mut missing): (Vec<_>, Vec<_>) = paths.partition(Result::is_ok);
        if found.is_empty() {
            missing.remove(0)?;
        }
        self.reads.extend(found.into_iter().flatten());
        Ok(Syntax::Refinements(vec![name.into()]))
    }

    fn transform(&mut self) -> Result<Transform, Message> {
        let name = self.word()?;
        let mut arguments = Vec::new();
        if self.eat("(") {
            while arguments.is_empty() || self.eat(",") {
                arguments.push(self.quoted()?.map_or_else(|| self.word(), Ok)?);
            }
            self.expect(")")?;
        }
        Transform::named(name, &arguments, self.scope.tables)
    }

    fn quoted(&mut self) -> Result<Option<&'s str>, Message> {
        let Some(quote) = ["'", "\""].into_iter().find(|quote| self.eat(quote)) else {
            return Ok(None);
        };
        let (text, rest) =
            self.rest.split_once(quote).ok_or_else(|| self.expected(msg!("expected-quote")))?;
        self.rest = rest;
        Ok(Some(text))
    }

    fn word(&mut self) -> Result<&'s str, Message> {
        let source = self.rest.trim_start();
        let rest = source.trim_start_matches(|c: char| c.is_alphanumeric() || "._-@".contains(c));
        if rest.len() == source.len() {
            return Err(self.expected(msg!("expected-name")));
        }
        self.rest = rest;
        Ok(&source[..source.len() - rest.len()])
    }

    fn eat(&mut self, token: &str) -> bool {
        self.rest.trim_start().strip_prefix(token).map(|rest| self.rest = rest).is_some()
    }

    fn expect(&mut self, token: &str) -> Result<(), Message> {
        if self.eat(token) {
            Ok(())
        } else {
            Err(self.expected(Message::verbatim(format!("\"{token}\""))))
        }
    }

    fn expected(&self, what: Message) -> Message {
        match self.rest.trim() {
            "" => msg!("expression-ends", what),
            rest => msg!("expression-unexpected", what, rest = printable(rest)),
        }
    }
}

impl Expression {
    pub fn parse(source: &str, scope: &Scope<'_>) -> Result<Self, Message> {
        let mut parser = Parser::new(source, scope);
        let expression = parser.expression()?;
        parser.expect_end()?;
        Ok(expression)
    }
}

impl TextTemplate {
    pub fn parse(source: &str, scope: &Scope<'_>) -> Result<Self, Message> {
        let (mut pieces, mut rest) = (Vec::new(), source);
        while let Some((text, after)) = rest.split_once('{') {
            pieces.extend((!text.is_empty()).then(|| Piece::Text(text.into())));
            let mut parser = Parser::new(after, scope);
            pieces.push(Piece::Slot(parser.expression()?));
            rest = parser.expect_closing_brace()?;
        }
        pieces.extend((!rest.is_empty()).then(|| Piece::Text(rest.into())));
        Ok(Self(pieces))
    }
}
