//! What depends on the post: the shop's own words, and the coolants that it has codes for.

use std::collections::BTreeSet;

use postwright_model::toolpath::{Coolant, Custom, Event};
use postwright_model::{Finding, Sink};
use postwright_write::{Post, WordMeaning};

use crate::codes::{COOLANT_REPLACED, UNKNOWN_WORD};

pub(super) struct Words<'a> {
    post: &'a Post,
    /// The coolants of the toolpath's own records, and those that a word has switched on.
    stated: Coolant,
    by_word: Coolant,
    warned: BTreeSet<String>,
}

impl<'a> Words<'a> {
    pub fn new(post: &'a Post) -> Self {
        Self { post, stated: Coolant::OFF, by_word: Coolant::OFF, warned: BTreeSet::new() }
    }

    pub fn coolant(&mut self, line: u32, coolant: Coolant, out: &mut impl Sink<Event>) {
        self.stated = coolant;
        if coolant == Coolant::OFF {
            self.by_word = Coolant::OFF;
        }
        self.switch(line, out);
    }

    pub fn custom(&mut self, line: u32, custom: Box<Custom>, out: &mut impl Sink<Event>) {
        let Some((meaning, is_written)) = self.post.word(&custom.word) else {
            if self.warned.insert(custom.word.clone()) {
                let message = format!("the word {} is unknown, and is left out", custom.word);
                out.report(
                    Finding::new(UNKNOWN_WORD, message)
                        .remedy("give it a meaning under [words] in a post")
                        .at(line),
                );
            }
            return;
        };
        let switch = match meaning {
            Some(WordMeaning::Flood) => Some((&mut self.stated.flood, &mut self.by_word.flood)),
            Some(WordMeaning::Mist) => Some((&mut self.stated.mist, &mut self.by_word.mist)),
            Some(WordMeaning::ThroughCoolant) => {
                Some((&mut self.stated.through, &mut self.by_word.through))
            }
            Some(WordMeaning::Nothing) | None => None,
        };
        if let Some((stated, by_word)) = switch {
            *by_word = !custom.arguments.iter().any(|argument| argument == "OFF");
            *stated &= *by_word;
            self.switch(line, out);
        }
        if is_written {
            out.push(line, Event::Custom(custom));
        }
    }

    fn switch(&mut self, line: u32, out: &mut impl Sink<Event>) {
        let (stated, by_word, has) = (self.stated, self.by_word, self.post.coolants());
        let (mist, through) = (stated.mist || by_word.mist, stated.through || by_word.through);
        let lacking = Coolant::of([false, mist && !has.mist, through && !has.through]);
        for name in lacking.names().filter(|name| self.warned.insert((*name).to_owned())) {
            let message = format!(
                "{} has no code for {name} coolant, so flood runs instead",
                self.post.name()
            );
            let remedy = format!("give the builder's code as `codes.{name}` in a post of your own");
            out.report(Finding::new(COOLANT_REPLACED, message).remedy(remedy).at(line));
        }
        let flood = stated.flood || by_word.flood || lacking != Coolant::OFF;
        out.push(
            line,
            Event::Coolant(Coolant::of([flood, mist && has.mist, through && has.through])),
        );
    }
}
