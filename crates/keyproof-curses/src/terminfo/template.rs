//! Capabilities that the engine expands over and over.

use super::{Argument, Variables, expand};

/// A string with parameters. A missing one expands to nothing.
pub(crate) struct Template {
    source: Vec<u8>,
    /// By second argument and then first. A refresh weighs many sequences for each one that it sends.
    cache: Vec<Vec<Option<Box<[u8]>>>>,
}

impl Template {
    pub(super) fn new(source: Vec<u8>) -> Template {
        Template { source, cache: Vec::new() }
    }

    pub(crate) fn exists(&self) -> bool {
        !self.source.is_empty()
    }

    pub(crate) fn expand(&self, arguments: &[usize]) -> Vec<u8> {
        let arguments: Vec<Argument> = arguments.iter().map(|&n| Argument::Number(n as i32)).collect();
        expand(&self.source, &arguments, &mut Variables::default())
    }

    #[inline]
    pub(crate) fn one(&mut self, argument: usize) -> &[u8] {
        self.two(argument, 0)
    }

    #[inline]
    pub(crate) fn two(&mut self, first: usize, second: usize) -> &[u8] {
        if !matches!(self.cache.get(second).and_then(|row| row.get(first)), Some(Some(_))) {
            self.remember(first, second);
        }
        self.cache[second][first].as_deref().unwrap_or_default()
    }

    #[cold]
    fn remember(&mut self, first: usize, second: usize) {
        let bytes = self.expand(&[first, second]);
        self.cache.resize(self.cache.len().max(second + 1), Vec::new());
        let row = &mut self.cache[second];
        row.resize(row.len().max(first + 1), None);
        row[first] = Some(bytes.into());
    }
}
