//! How items flow from one stage to the next.

use crate::Finding;

/// How many items make a full run: enough that waking a thread for it costs little, and few enough
/// to stay in the cache.
pub const FULL_RUN: usize = 2048;

/// An item with the line of the file that it came from.
#[derive(Clone, Debug, PartialEq)]
pub struct Located<T> {
    /// Counted from 1; 0 when the item comes from no line.
    pub line: u32,
    /// The item.
    pub item: T,
}

/// Takes a stage's output as it is made.
pub trait Sink<T> {
    /// Takes the next item, which stems from `line`.
    fn push(&mut self, line: u32, item: T);

    /// Takes several items, and leaves `run` empty. The result is that of pushing them in turn.
    #[doc(hidden)]
    fn push_run(&mut self, run: &mut Vec<Located<T>>) {
        one_by_one(self, run);
    }

    /// Takes a finding. After an error the producer goes on where it can, to find the next.
    fn report(&mut self, finding: Finding);

    /// Whether nothing more is wanted. A producer asks at least once a line, and then returns.
    fn is_closed(&self) -> bool;
}

/// Pushes the items of `run` in turn, for a sink that has no shorter way with them.
#[inline]
pub fn one_by_one<T>(sink: &mut (impl Sink<T> + ?Sized), run: &mut Vec<Located<T>>) {
    run.drain(..).for_each(|next| sink.push(next.line, next.item));
}

impl<T, S: Sink<T> + ?Sized> Sink<T> for &mut S {
    #[inline]
    fn push(&mut self, line: u32, item: T) {
        (**self).push(line, item);
    }

    #[inline]
    fn push_run(&mut self, run: &mut Vec<Located<T>>) {
        (**self).push_run(run);
    }

    fn report(&mut self, finding: Finding) {
        (**self).report(finding);
    }

    #[inline]
    fn is_closed(&self) -> bool {
        (**self).is_closed()
    }
}

/// Gathers items for a sink, and passes them on when they make a full run, before a finding, and
/// when dropped.
///
/// That saves a call and a copy for each, and another thread can take the run over as it is.
pub struct Outbox<'a, T> {
    sink: &'a mut dyn Sink<T>,
    items: Vec<Located<T>>,
}

impl<'a, T> Outbox<'a, T> {
    /// An empty one.
    pub fn new(sink: &'a mut dyn Sink<T>) -> Self {
        Self { sink, items: Vec::new() }
    }

    /// Pushes the item that `make` returns, which is built right where it is to wait.
    #[inline(always)]
    pub fn put(&mut self, line: u32, make: impl FnOnce() -> T) {
        // With the room made sure of, the compiler needs no copy to hold while the vector grows.
        while self.items.len() == self.items.capacity() {
            self.make_room();
        }
        self.items.push(Located { line, item: make() });
    }

    #[cold]
    fn make_room(&mut self) {
        if self.items.len() >= FULL_RUN {
            self.flush();
        }
        self.items.reserve(16);
    }

    /// Passes on what waits.
    #[inline]
    pub fn flush(&mut self) {
        if !self.items.is_empty() {
            self.sink.push_run(&mut self.items);
        }
    }
}

impl<T> Sink<T> for Outbox<'_, T> {
    #[inline]
    fn push(&mut self, line: u32, item: T) {
        self.put(line, || item);
    }

    fn report(&mut self, finding: Finding) {
        self.flush();
        self.sink.report(finding);
    }

    #[inline]
    fn is_closed(&self) -> bool {
        self.sink.is_closed()
    }
}

impl<T> Drop for Outbox<'_, T> {
    fn drop(&mut self) {
        // A second panic would end the process.
        if !std::thread::panicking() {
            self.flush();
        }
    }
}

/// A sink that keeps everything in memory.
#[derive(Clone, Debug)]
pub struct Collected<T> {
    /// The items, in order.
    pub items: Vec<Located<T>>,
    /// The findings, in order.
    pub findings: Vec<Finding>,
}

impl<T> Default for Collected<T> {
    fn default() -> Self {
        Self { items: Vec::new(), findings: Vec::new() }
    }
}

impl<T> Sink<T> for Collected<T> {
    fn push(&mut self, line: u32, item: T) {
        self.items.push(Located { line, item });
    }

    fn report(&mut self, finding: Finding) {
        self.findings.push(finding);
    }

    fn is_closed(&self) -> bool {
        false
    }
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::codes::ABSURD_NUMBER;

    /// Keeps each item, and a 0 for each finding.
    struct InOrder(Vec<u32>);

    impl Sink<u32> for InOrder {
        fn push(&mut self, _: u32, item: u32) {
            self.0.push(item);
        }

        fn report(&mut self, _: Finding) {
            self.0.push(0);
        }

        fn is_closed(&self) -> bool {
            false
        }
    }

    #[test]
    fn an_outbox_keeps_items_and_findings_in_their_order() {
        let sent: Vec<u32> = (1..=5000).map(|count| count % 3000).collect();
        let mut sink = InOrder(Vec::new());
        let mut outbox = Outbox::new(&mut sink);
        for &item in &sent {
            match item {
                0 => outbox.report(Finding::new(ABSURD_NUMBER, "")),
                _ => outbox.push(1, item),
            }
        }
        drop(outbox);
        assert_eq!(sink.0, sent);
    }
}
