//! A post: its files, merged, checked and compiled.

pub(crate) mod file;
pub(crate) mod keys;
mod layers;
mod options;
pub(crate) mod templates;
pub(crate) mod word_list;

use std::collections::BTreeMap;
use std::path::Path;

use file::PostFile;
pub use file::WordMeaning;
use keys::{Block, Key, Template, Word};
use layers::Layers;
pub use options::{OptionInfo, OptionValue, Options};
use postwright_model::config::Config;
use postwright_model::toolpath::Coolant;
use postwright_model::units::Length;
use postwright_model::{Finding, codes as common};
use templates::Templates;
use word_list::WordList;

use crate::codes::BAD_TEMPLATE;

/// A number with more decimals than this no longer fits a double exactly.
const MOST_DECIMALS: u8 = 9;

/// A post, ready for any number of runs on any thread.
#[derive(Debug)]
pub struct Post {
    name: String,
    layers: Layers,
    options: Options,
    pub(crate) file: PostFile,
    pub(crate) templates: Templates,
    /// By [`Block`]; empty where the post has none.
    pub(crate) word_lists: Vec<WordList>,
}

impl Post {
    /// The names of the posts that ship.
    pub fn shipped() -> impl Iterator<Item = &'static str> {
        postwright_posts::ALL.iter().map(|(name, _)| *name)
    }

    /// The shipped post of this name, or else the post in this file.
    pub fn load(name_or_file: &str) -> Result<Self, Finding> {
        let (config, folder) = layers::find(name_or_file, Path::new(""))?;
        let stem = Path::new(name_or_file).file_stem().unwrap_or_default().to_string_lossy();
        Self::new(stem.into_owned(), Layers::gather(config, folder)?)
    }

    /// The post of a file that is in memory. Files that it extends are looked for in `folder`.
    pub fn from_config(config: Config, folder: &Path) -> Result<Self, Finding> {
        let stem = Path::new(config.name()).file_stem().unwrap_or_default().to_string_lossy();
        Self::new(stem.into_owned(), Layers::gather(config, folder.to_owned())?)
    }

    /// The JSON Schema of a post file.
    pub fn schema() -> schemars::Schema {
        schemars::schema_for!(PostFile)
    }

    fn new(name: String, layers: Layers) -> Result<Self, Finding> {
        let mut options = Options::default();
        for layer in &layers.0 {
            for (key, entry) in &layer.file.options {
                let placed = |finding| layer.config.at_key(finding, &["options", key]);
                options.declare(key, entry).map_err(placed)?;
            }
        }
        let file = layers.merged()?;
        let compile = |&block: &Block| {
            WordList::parse(file.blocks.text(block))
                .map_err(|finding| layers.at_key(finding, &[Block::TABLE, block.name()]))
        };
        let word_lists = Block::ALL.iter().map(compile).collect::<Result<_, _>>()?;
        let templates = Templates::compile(&layers, &file)?;
        let post = Self { name, layers, options, file, templates, word_lists };
        post.check_essentials()?;
        post.check_ranges()?;
        Ok(post)
    }

    /// Its name, or that of its file.
    pub fn name(&self) -> &str {
        &self.name
    }

    /// One line about it.
    pub fn description(&self) -> &str {
        &self.file.description
    }

    /// The name of the controller that judges its output.
    pub fn controller(&self) -> &str {
        &self.file.controller
    }

    /// The extension of its programs, without the dot.
    pub fn extension(&self) -> &str {
        self.file.extension.trim_start_matches('.')
    }

    /// The machine Z that it declares its retract to go to.
    pub fn retract_height(&self) -> Option<Length> {
        self.file.retract_height
    }

    /// Its options, with their defaults.
    pub fn options(&self) -> &Options {
        &self.options
    }

    /// The builder's codes, and what it declares each to do.
    pub fn declarations(&self) -> &BTreeMap<String, String> {
        &self.file.declare
    }

    /// The coolants that it can switch on.
    pub fn coolants(&self) -> Coolant {
        let has = |word| self.file.codes.has(word);
        Coolant::of([Word::Flood, Word::Mist, Word::Through].map(has))
    }

    /// What it makes of an APT word of the shop's own: a meaning, and whether it writes something.
    pub fn word(&self, word: &str) -> Option<(Option<WordMeaning>, bool)> {
        let (_, entry) = self.file.words.iter().find(|(own, _)| own.eq_ignore_ascii_case(word))?;
        Some((entry.means, entry.write.is_some()))
    }

    /// The APT words of the shop's own that it knows.
    pub fn words(&self) -> impl Iterator<Item = &str> {
        self.file.words.keys().map(String::as_str)
    }

    /// Its files, from the one that lies under all posts to its own.
    pub fn files(&self) -> impl DoubleEndedIterator<Item = &Config> {
        self.layers.0.iter().map(|layer| &layer.config)
    }

    /// Places a finding on a key, such as `["codes", "flood"]`, in the file whose value counts.
    pub fn at_key(&self, finding: Finding, path: &[&str]) -> Finding {
        self.layers.at_key(finding, path)
    }

    fn check_essentials(&self) -> Result<(), Finding> {
        let file = &self.file;
        let essentials = [
            ("controller", !file.controller.is_empty()),
            ("blocks.rapid", file.blocks.has(Block::Rapid)),
            ("blocks.line", file.blocks.has(Block::Line)),
            ("templates.end", file.templates.has(Template::End)),
        ];
        let Some((key, _)) = essentials.into_iter().find(|(_, is_there)| !is_there) else {
            return Ok(());
        };
        let finding = Finding::new(BAD_TEMPLATE, format!("the post has no `{key}`"))
            .remedy("give it one, or start from a shipped post with `extends = \"fanuc\"`");
        Err(self.at_key(finding, &key.split('.').collect::<Vec<_>>()))
    }

    fn check_ranges(&self) -> Result<(), Finding> {
        let refuse = |path: &[&str], range: &str| {
            let message = format!("`{}` is out of range", path.join("."));
            Err(self.at_key(Finding::new(common::BAD_SETTING, message).remedy(range), path))
        };
        for (key, format) in &self.file.numbers.0 {
            if format.decimals.max(format.inch_decimals) > Some(MOST_DECIMALS) {
                return refuse(&["numbers", key.name()], "give from 0 to 9 decimals");
            }
            if format.inch_scale.is_some_and(|scale| !(0.001..=1000.0).contains(&scale)) {
                return refuse(&["numbers", key.name(), "inch_scale"], "give from 0.001 to 1000");
            }
        }
        if self.file.comments.width < 32 {
            return refuse(&["comments", "width"], "give 32 or more");
        }
        if self.extension().is_empty() || !self.extension().chars().all(char::is_alphanumeric) {
            return refuse(&["extension"], "give letters and digits, as in `nc`");
        }
        Ok(())
    }
}
