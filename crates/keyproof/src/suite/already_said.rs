//! Leaving out of a new script what the `setup` of its keyproof.toml already says.

use std::collections::HashSet;
use std::path::Path;

use super::Config;
use super::relocate::Relocation;
use crate::error::Result;
use crate::files::folder_of;
use crate::model::{Directive, Setup};

/// The directives that hold for a script before it has any line.
pub(crate) struct AlreadySaid {
    pub(crate) directives: Vec<Directive>,
    /// Each of their items as a line of its own, with any path in its one shortest form.
    lines: HashSet<String>,
    relocation: Relocation,
}

impl AlreadySaid {
    pub(crate) fn at(path: &Path) -> Result<Self> {
        let mut parser = crate::script::Parser::new(path);
        Config::find(folder_of(path))?.begin(&mut parser)?;
        let directives: Vec<Directive> = parser.script.shared.into_iter().map(|line| line.item).collect();
        let relocation = Relocation::new(&Setup::new(folder_of(path)), path);
        // Of two `term` lines, neither says what the script runs under.
        let is_term = |directive: &Directive| matches!(directive, Directive::Term(_));
        let has_several_terms = directives.iter().filter(|directive| is_term(directive)).count() > 1;
        let said = directives.iter().filter(|directive| !(has_several_terms && is_term(directive)));
        let lines = said.flat_map(items).map(|item| relocation.directive(item).to_string()).collect();
        Ok(Self { directives, lines, relocation })
    }

    /// What is left to say of a directive whose paths read from the new script's folder.
    pub(crate) fn rest_of(&self, directive: Directive) -> Vec<Directive> {
        let is_said =
            |item: &Directive| self.lines.contains(&self.relocation.directive(item.clone()).to_string());
        let items = items(&directive);
        if items.iter().any(is_said) {
            items.into_iter().filter(|item| !is_said(item)).collect()
        } else {
            vec![directive]
        }
    }
}

/// A directive that lists several things, as one for each.
fn items(directive: &Directive) -> Vec<Directive> {
    fn each<T: Clone>(items: &[T], directive: fn(Vec<T>) -> Directive) -> Vec<Directive> {
        items.iter().map(|item| directive(vec![item.clone()])).collect()
    }
    match directive {
        Directive::Env(variables) => each(variables, Directive::Env),
        Directive::Copy(paths) => each(paths, Directive::Copy),
        Directive::Needs(programs) => each(programs, Directive::Needs),
        Directive::Capture(streams) => each(streams, Directive::Capture),
        other => vec![other.clone()],
    }
}
