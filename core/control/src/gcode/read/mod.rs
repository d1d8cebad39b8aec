//! From the bytes of a line to a [`Block`] or another [`Statement`].

mod comment;
mod expression;
mod plain;
mod statement;

use std::ops::ControlFlow::{self, Break, Continue};

use nom::Parser;
use nom::combinator::opt;
use nom::sequence::{delimited, terminated};
use postwright_model::Finding;

pub use comment::leniently as comment_length;
use expression::Evaluator;
pub use expression::Scope;
pub use plain::{PlainLine, PlainNumber, plain_line};
pub use statement::{Control, Keyword, Landmarks, Statement};

use super::block::{Block, Letters, Spelling};
use super::rules::{Comments, Macros, Rules};
use crate::driver::{Outcome, fail};
use crate::token::{Miss, NO_MATCH, Parsed, failure, keyword, number, skip_blanks};
use crate::{Role, Setup, codes};

/// Reads lines in the syntax of one control. For a reader, that of the others passes too.
#[derive(Clone, Copy)]
pub struct Lexer {
    rules: &'static Rules,
    is_strict: bool,
    has_short_numbers: bool,
    skips_slashed: bool,
}

/// Whether the rest of the line is still to be read.
type Step = ControlFlow<Statement>;

impl Lexer {
    pub fn new(rules: &'static Rules, setup: &Setup) -> Self {
        let is_strict = setup.role == Role::Judge;
        Self {
            rules,
            is_strict,
            has_short_numbers: is_strict && rules.has_short_numbers,
            skips_slashed: setup.block_delete && (rules.has_block_delete || !is_strict),
        }
    }

    /// Reads a line. Its words and comments go into `block`.
    #[inline]
    pub fn read(&self, line: &[u8], block: &mut Block, scope: &dyn Scope) -> Outcome<Statement> {
        block.clear();
        let mut rest = line;
        while let [first, tail @ ..] = rest {
            let letter = first & !0x20;
            if letter.is_ascii_uppercase()
                && letter != b'O'
                && let Ok((after, number)) = number(tail)
            {
                if let [b'E' | b'e', b'+' | b'-' | b'0'..=b'9', ..] = after {
                    check_exponent(rest, after)?;
                }
                let value =
                    if self.has_short_numbers { number.short_value() } else { number.value() };
                let spelling = if number.has_point { Spelling::WithPoint } else { Spelling::Bare };
                if !block.add(letter, value, spelling) {
                    self.allow_twice(letter)?;
                }
                rest = after;
                continue;
            }
            match self.other(line, rest, block, scope) {
                Ok((after, Continue(()))) => rest = after,
                Ok((_, Break(statement))) => return Ok(statement),
                Err(nom::Err::Failure(Miss(Some(finding)))) => return Err(finding),
                Err(_) => return self.unreadable(rest),
            }
        }
        Ok(Statement::Block)
    }

    /// Some controls name the next tool in a second T word, which a reader can do without.
    #[cold]
    fn allow_twice(&self, letter: u8) -> Outcome {
        if letter == b'T' && !self.is_strict {
            return Ok(());
        }
        let message = format!("the block has two {} words", letter as char);
        fail(codes::CODE_CONFLICT, message, "remove one, or split the block")
    }

    #[cold]
    fn unreadable(&self, rest: &[u8]) -> Outcome<Statement> {
        let message = format!("{} cannot read `{}`", self.rules.dialect, excerpt(rest));
        fail(codes::NC_SYNTAX, message, "correct the block, or check which control it is for")
    }

    fn speaks(&self, macros: Macros) -> bool {
        !self.is_strict || self.rules.macros == macros
    }

    /// Anything but a letter with a plain number.
    #[inline(never)]
    fn other<'a>(
        &self,
        line: &[u8],
        input: &'a [u8],
        block: &mut Block,
        scope: &dyn Scope,
    ) -> Parsed<'a, Step> {
        let is_first = block.is_blank();
        match input {
            [b' ' | b'\t', ..] => Ok((skip_blanks(input), Continue(()))),
            [b'(' | b';', ..] => Ok((self.comment(line, input, block)?.0, Continue(()))),
            [b'/', ..] if is_first && self.skips_slashed => {
                block.clear();
                Ok((input, Break(Statement::Block)))
            }
            [b'/', b'1'..=b'9', rest @ ..] if is_first && self.speaks(Macros::MacroB) => {
                Ok((rest, Continue(())))
            }
            [b'/', rest @ ..] if is_first => Ok((rest, Continue(()))),
            [b'%', ..] if is_first && (self.rules.has_programs || !self.is_strict) => {
                Ok((input, Break(Statement::Percent)))
            }
            [b',', b'C' | b'R' | b'c' | b'r', ..] if self.speaks(Macros::MacroB) => {
                let message = "corners that the control chamfers or rounds are not worked out";
                let finding = Finding::new(codes::UNSUPPORTED_CODE, message);
                Err(failure(finding.remedy("write the chamfer or the arc itself")))
            }
            // Line numbers without N, and what is left of paper tape.
            [b'0'..=b'9', ..] if is_first && !self.is_strict => {
                Ok((number(input)?.0, Continue(())))
            }
            [..=0x1F | 0x7F, rest @ ..] | [0xC2, 0xA0, rest @ ..] if !self.is_strict => {
                Ok((rest, Continue(())))
            }
            _ if self.is_strict && self.rules.macros == Macros::None => Err(NO_MATCH),
            _ => self.programmed(line, input, block, Evaluator::new(self.rules.macros, scope)),
        }
    }

    /// Program heads, and all that a macro language adds.
    fn programmed<'a>(
        &self,
        line: &[u8],
        input: &'a [u8],
        block: &mut Block,
        evaluator: Evaluator,
    ) -> Parsed<'a, Step> {
        if block.is_blank() {
            if let (rest, Some(statement)) =
                opt(|input| self.steering(evaluator, input)).parse(input)?
            {
                return Ok((self.only_comments(line, rest, block)?.0, Break(statement)));
            }
            let condition = |input| evaluator.bracketed(input);
            let guard = delimited(keyword("IF"), condition, opt(keyword("THEN")));
            if let (rest, Some(holds)) = opt(guard).parse(input)?
                && self.speaks(Macros::MacroB)
            {
                let holds = holds.is_some_and(|value| value != 0.0);
                return Ok((rest, if holds { Continue(()) } else { Break(Statement::Block) }));
            }
            if let [b'O' | b'o' | b':', rest @ ..] = input {
                return self.head(line, rest, block);
            }
        }
        match input {
            [b'#', ..] => {
                let (rest, name) =
                    terminated(|input| evaluator.variable(input), keyword("=")).parse(input)?;
                let (rest, value) = match self.speaks(Macros::MacroB) {
                    true => evaluator.expression(rest)?,
                    false => evaluator.operand(rest)?,
                };
                block.assignments.push((name, value));
                Ok((rest, Continue(())))
            }
            [letter, rest @ ..] if letter.is_ascii_alphabetic() => {
                let (letter, (rest, value)) =
                    (letter.to_ascii_uppercase(), evaluator.operand(rest)?);
                // A word whose variable is vacant counts as not written.
                if value.is_some_and(|value| !block.add(letter, value, Spelling::Computed)) {
                    self.allow_twice(letter).map_err(failure)?;
                }
                Ok((rest, Continue(())))
            }
            _ => Err(NO_MATCH),
        }
    }

    fn steering<'a>(&self, evaluator: Evaluator, input: &'a [u8]) -> Parsed<'a, Statement> {
        match input {
            [b'O' | b'o', ..] if self.speaks(Macros::OWords) => statement::o_word(evaluator, input),
            _ if self.speaks(Macros::MacroB) => statement::macro_b(evaluator, input),
            _ => Err(NO_MATCH),
        }
    }

    /// What follows the O of a program's head. Posts leave all sorts of text where the number belongs.
    fn head<'a>(&self, line: &[u8], input: &'a [u8], block: &mut Block) -> Parsed<'a, Step> {
        let (rest, number) = opt(statement::literal).parse(input)?;
        if number.is_some() || !self.speaks(Macros::MacroB) {
            self.only_comments(line, rest, block)?;
        }
        Ok((rest, Break(Statement::Program(number))))
    }

    fn only_comments<'a>(&self, line: &[u8], input: &'a [u8], block: &mut Block) -> Parsed<'a, ()> {
        let mut rest = skip_blanks(input);
        while !rest.is_empty() {
            rest = skip_blanks(self.comment(line, rest, block)?.0);
        }
        Ok((rest, ()))
    }

    fn comment<'a>(&self, line: &[u8], input: &'a [u8], block: &mut Block) -> Parsed<'a, ()> {
        let style = self.rules.comments;
        let (text, length) = match input {
            [b'(', text @ ..] if self.is_strict => {
                (text, comment::strictly(text, style != Comments::Lax).map_err(failure)?)
            }
            [b'(', text @ ..] => (text, comment::leniently(text)),
            [b';', text @ ..] if style != Comments::Parentheses || !self.is_strict => {
                (text, text.len())
            }
            _ => return Err(NO_MATCH),
        };
        let start = line.len() - text.len();
        block.comments.push(start..start + length);
        Ok((text.get(length + 1..).unwrap_or_default(), ()))
    }
}

/// Fails where an E directly follows the number of a length or a rate, as in `X3e-7`.
#[cold]
fn check_exponent(word: &[u8], after: &[u8]) -> Outcome {
    if word[..word.len() - after.len()].ends_with(b" ") || !Letters::of("ABCFIJKRSXYZ").has(word[0])
    {
        return Ok(());
    }
    let word = word.split(u8::is_ascii_whitespace).next().unwrap_or(word);
    let message = format!("`{}` has an exponent, which no control reads", excerpt(word));
    fail(codes::NC_SYNTAX, message, "write the number out in full")
}

/// The start of a text, for a message.
fn excerpt(text: &[u8]) -> String {
    const LONGEST: usize = 24;

    let text = String::from_utf8_lossy(text);
    let mut characters = text.trim().chars().map(|c| if c.is_control() { '\u{FFFD}' } else { c });
    let start: String = characters.by_ref().take(LONGEST).collect();
    if characters.next().is_some() { start + "…" } else { start }
}
