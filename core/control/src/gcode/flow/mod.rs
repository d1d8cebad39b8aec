//! Takes a program through its lines, from its start to its end.

mod framing;
mod index;
mod jumps;

use std::ops::ControlFlow::{self, Break, Continue};

use postwright_model::program::Action;
use postwright_model::text::{Document, LONGEST_LINE, Line, Lines, Mark};
use postwright_model::{Finding, Sink};

use super::block::Block;
use super::execute::{Cruise, Interpreter, Next};
use super::read::{Lexer, Statement, plain_line};
use super::rules::Rules;
use crate::driver::Outcome;
use crate::{Setup, codes};

/// Runs a G-code program.
pub fn run(document: &Document, setup: &Setup, rules: &'static Rules, sink: &mut dyn Sink<Action>) {
    let lines = match document.lines() {
        Ok(lines) => lines,
        Err(finding) => return sink.report(finding),
    };
    let interpreter = Interpreter::new(document, setup, rules, sink);
    let mut runner = Runner {
        lexer: Lexer::new(interpreter.rules, setup),
        interpreter,
        lines,
        block: Block::default(),
        framing: framing::Framing::default(),
        index: index::Index::new(document),
        callers: Vec::new(),
        loops: jumps::Loops::new(),
        seeks_branch: false,
    };
    if let Err(finding) = runner.run() {
        runner.interpreter.driver.halt(finding);
    }
}

struct Runner<'a> {
    interpreter: Interpreter<'a>,
    lines: Lines,
    lexer: Lexer,
    block: Block,
    framing: framing::Framing,
    index: index::Index<'a>,
    callers: Vec<jumps::Caller>,
    loops: jumps::Loops,
    /// Whether a false condition has led here, so that an `elseif` is to be tested.
    seeks_branch: bool,
}

impl Runner<'_> {
    /// Fails only where the program cannot be followed any further.
    fn run(&mut self) -> Outcome {
        loop {
            if let Some(cruise) = self.interpreter.cruise() {
                self.run_plain_lines(cruise)?;
            }
            if self.interpreter.driver.is_done() {
                return Ok(());
            }
            let here = self.lines.mark();
            let Some(line) = self.lines.next_line()? else { return self.run_out(false) };
            let (interpreter, block) = (&mut self.interpreter, &mut self.block);
            interpreter.driver.visit(&line)?;
            let mut read = self.lexer.read(line.bytes, block, interpreter);
            if read.is_err()
                || !block.comments.is_empty()
                || line.bytes.len() > interpreter.rules.short_line
            {
                read = inspect(interpreter, &line, block, read, self.framing.has_begun);
            }
            interpreter.check_inherited();
            let length = line.bytes.len() as u64;
            self.framing.is_line_open = self.lines.mark().offset() - here.offset() == length;
            let step = match read {
                Ok(Statement::Block) => self.run_block(here)?,
                Ok(statement) => self.run_statement(statement, here)?,
                Err(finding) => {
                    interpreter.driver.reject(finding);
                    continue;
                }
            };
            if step.is_break() {
                return Ok(());
            }
        }
    }

    /// Takes the short way for as long as the lines are plain.
    #[inline(never)]
    fn run_plain_lines(&mut self, cruise: Cruise) -> Outcome {
        let Self { interpreter, lines, .. } = self;
        let longest = interpreter.rules.short_line.min(LONGEST_LINE);
        while !interpreter.driver.is_done() {
            let (number, text) = lines.ahead();
            let Ok((rest, words)) = plain_line(cruise.has_short_numbers, text) else { break };
            let length = text.len() - rest.len();
            interpreter.driver.point_at(number);
            if length > longest || interpreter.run_plain(&words, cruise).is_none() {
                break;
            }
            interpreter.driver.visit(&Line { number, bytes: &text[..length] })?;
            lines.pass(length);
        }
        Ok(())
    }

    fn run_block(&mut self, here: Mark) -> Outcome<ControlFlow<()>> {
        if !self.framing.has_begun {
            self.begin();
        }
        match self.interpreter.run(&mut self.block) {
            Next::Line => Ok(Continue(())),
            Next::End => self.end().map(Break),
            Next::Call(call) => self.call(*call, here).map(Continue),
            Next::Return(None) if self.callers.is_empty() => self.restart().map(Break),
            Next::Return(Some(number)) if self.callers.is_empty() => {
                self.go_to(number, here).map(Continue)
            }
            Next::Return(to) => self.leave(to).map(Continue),
        }
    }

    fn run_statement(&mut self, statement: Statement, here: Mark) -> Outcome<ControlFlow<()>> {
        let is_inside = self.framing.has_begun || !self.callers.is_empty();
        match statement {
            Statement::Percent | Statement::Program(_) if is_inside => {
                return self.run_out(statement == Statement::Percent).map(Break);
            }
            Statement::Block => {}
            Statement::Percent => self.open(),
            Statement::Program(number) => {
                self.framing.has_head = true;
                self.interpreter.begin_program(number);
            }
            Statement::GoTo(number) => self.go_to(number, here)?,
            Statement::Control(control) => self.steer(*control, here)?,
        }
        Ok(Continue(()))
    }
}

/// A closer look at a line that is long, has comments or cannot be read.
#[inline(never)]
fn inspect(
    interpreter: &mut Interpreter,
    line: &Line,
    block: &mut Block,
    read: Outcome<Statement>,
    has_begun: bool,
) -> Outcome<Statement> {
    if interpreter.driver.is_judge() {
        let read = (interpreter.rules.check_line)(line.bytes, block).and(read);
        if read.is_ok() && interpreter.driver.reads_comments() {
            interpreter.read_comments(line.bytes, block, has_begun);
        }
        return read;
    }
    match read {
        Ok(_) => interpreter.read_comments(line.bytes, block, has_begun),
        Err(finding) if finding.code != codes::NC_SYNTAX || has_begun => return Err(finding),
        Err(finding) if !framing::is_header(line.bytes, line.number) => return Err(finding),
        Err(_) => {
            interpreter.driver.report_once(("header", 0), || {
                Finding::new(
                    codes::READ_AS,
                    "the text before the first block is skipped as a header",
                )
            });
            block.clear();
            return Ok(Statement::Block);
        }
    }
    read
}
