//! Carries a stage's output from its own thread, in batches and in order.

use std::panic::resume_unwind;
use std::sync::mpsc::{self, Receiver, SyncSender, sync_channel};
use std::thread::{self, Scope, ScopedJoinHandle};

use postwright_model::{FULL_RUN, Finding, Located, Sink};

use crate::Cancel;

/// How many batches may wait. With the size of a batch, this bounds a run's memory.
const BACKLOG: usize = 8;

/// A file below this many bytes is done before a thread has started and handed over.
pub(crate) const SHORT_FILE: u64 = 1 << 16;

/// How many batches and findings a short input may give, before it counts as a long one.
const MOST_AT_ONCE: usize = 32;

type Batch<T> = Vec<Located<T>>;

pub(crate) enum Parcel<T> {
    Items(Batch<T>),
    Finding(Finding),
}

/// The receiving end. The producer stops when this is finished or dropped.
pub(crate) struct Relay<'scope, T, R> {
    parcels: Receiver<Parcel<T>>,
    spent: mpsc::Sender<Batch<T>>,
    producer: Producer<'scope, R>,
}

enum Producer<'scope, R> {
    Running(ScopedJoinHandle<'scope, R>),
    Done(R),
}

/// The producer's end.
pub(crate) struct Sender<T> {
    parcels: SyncSender<Parcel<T>>,
    spare: Receiver<Batch<T>>,
    batch: Batch<T>,
    cancel: Cancel,
    /// Whether anything takes parcels away meanwhile, so that there is room to wait for.
    is_heard: bool,
    is_unwanted: bool,
}

impl<'scope, T: Send + 'scope, R: Send + 'scope> Relay<'scope, T, R> {
    /// Has `produce` do all its work here and now if `is_short`, and otherwise on a thread. A few
    /// lines can loop into millions of moves, and then it starts again there.
    pub fn start(
        scope: &'scope Scope<'scope, '_>,
        cancel: &Cancel,
        is_short: bool,
        produce: impl Fn(&mut Sender<T>) -> R + Send + 'scope,
    ) -> Self {
        if is_short {
            let (mut sender, parcels, spent) = Sender::new(cancel, false);
            let result = produce(&mut sender);
            sender.flush();
            if !sender.is_unwanted {
                return Self { parcels, spent, producer: Producer::Done(result) };
            }
        }
        Self::spawn(scope, cancel, produce)
    }

    fn spawn(
        scope: &'scope Scope<'scope, '_>,
        cancel: &Cancel,
        produce: impl FnOnce(&mut Sender<T>) -> R + Send + 'scope,
    ) -> Self {
        let (mut sender, parcels, spent) = Sender::new(cancel, true);
        let producer = scope.spawn(move || {
            let result = produce(&mut sender);
            sender.flush();
            result
        });
        Self { parcels, spent, producer: Producer::Running(producer) }
    }

    /// Gives a batch back to be filled again, which spares the system new pages.
    pub fn recycle(&self, mut batch: Batch<T>) {
        batch.clear();
        if batch.capacity() >= FULL_RUN {
            self.spent.send(batch).ok();
        }
    }

    /// Passes all on to `sink` until that closes, and tells `reached` how far the lines have come.
    pub fn deliver(mut self, sink: &mut (impl Sink<T> + ?Sized), reached: impl Fn(u32)) -> R {
        while let Some(parcel) = self.next().filter(|_| !sink.is_closed()) {
            parcel.line().inspect(|&line| reached(line));
            match parcel {
                Parcel::Finding(finding) => sink.report(finding),
                Parcel::Items(mut items) => {
                    sink.push_run(&mut items);
                    self.recycle(items);
                }
            }
        }
        self.finish()
    }

    /// What the producer returns.
    pub fn finish(self) -> R {
        drop(self.parcels);
        match self.producer {
            Producer::Running(thread) => thread.join().unwrap_or_else(|panic| resume_unwind(panic)),
            Producer::Done(result) => result,
        }
    }
}

/// Has `produce` push into `sink`, from a thread of its own if `is_apart`. Handing over costs
/// something too, so that pays only before a slow stage or beside an idle core.
pub(crate) fn feed<T: Send, R: Send>(
    is_apart: bool,
    cancel: &Cancel,
    sink: &mut dyn Sink<T>,
    produce: impl FnOnce(&mut dyn Sink<T>) -> R + Send,
) -> R {
    if !is_apart {
        return produce(sink);
    }
    thread::scope(|scope| Relay::spawn(scope, cancel, |sender| produce(sender)).deliver(sink, drop))
}

impl<T, R> Iterator for Relay<'_, T, R> {
    type Item = Parcel<T>;

    fn next(&mut self) -> Option<Parcel<T>> {
        self.parcels.recv().ok()
    }
}

impl<T> Parcel<T> {
    /// The line that its last item stems from.
    pub fn line(&self) -> Option<u32> {
        match self {
            Self::Items(items) => items.last().map(|last| last.line),
            Self::Finding(_) => None,
        }
    }
}

impl<T> Sender<T> {
    /// One with the ends that parcels come out of, and that spent batches go into.
    fn new(cancel: &Cancel, is_heard: bool) -> (Self, Receiver<Parcel<T>>, mpsc::Sender<Batch<T>>) {
        let (parcels, receiver) = sync_channel(if is_heard { BACKLOG } else { MOST_AT_ONCE });
        let ((spent, spare), cancel) = (mpsc::channel(), cancel.clone());
        let sender =
            Self { parcels, spare, batch: Vec::new(), cancel, is_heard, is_unwanted: false };
        (sender, receiver, spent)
    }

    /// Takes several items, which stay in one batch.
    #[inline]
    pub fn extend(&mut self, items: impl ExactSizeIterator<Item = Located<T>>) {
        if self.batch.len() + items.len() > FULL_RUN {
            self.flush();
        }
        self.batch.extend(items);
    }

    fn send(&mut self, parcel: Parcel<T>) {
        self.is_unwanted |= match self.is_heard {
            true => self.parcels.send(parcel).is_err(),
            false => self.parcels.try_send(parcel).is_err(),
        };
    }

    #[cold]
    fn flush(&mut self) {
        if !self.batch.is_empty() {
            let items = std::mem::take(&mut self.batch);
            self.batch = self.exchange(items);
        }
    }

    /// Sends `items`, and returns an empty batch in their place.
    fn exchange(&mut self, items: Batch<T>) -> Batch<T> {
        let room = if items.len() > FULL_RUN / 2 { FULL_RUN } else { 0 };
        let next = self.spare.try_recv().unwrap_or_else(|_| Vec::with_capacity(room));
        self.send(Parcel::Items(items));
        next
    }
}

impl<T> Sink<T> for Sender<T> {
    #[inline]
    fn push(&mut self, line: u32, item: T) {
        self.batch.push(Located { line, item });
        if self.batch.len() >= FULL_RUN {
            self.flush();
        }
    }

    fn push_run(&mut self, run: &mut Batch<T>) {
        if run.len() < FULL_RUN {
            return self.extend(run.drain(..));
        }
        self.flush();
        *run = self.exchange(std::mem::take(run));
    }

    fn report(&mut self, finding: Finding) {
        self.flush();
        self.send(Parcel::Finding(finding));
    }

    #[inline]
    fn is_closed(&self) -> bool {
        self.is_unwanted || self.cancel.is_cancelled()
    }
}

#[cfg(test)]
mod tests {
    use postwright_model::Collected;

    use super::*;

    #[test]
    fn a_short_input_needs_no_thread_unless_it_turns_out_long() {
        for (count, is_here) in [(100, true), (2 * FULL_RUN * MOST_AT_ONCE, false)] {
            let produce = |sender: &mut Sender<usize>| {
                (0..count).for_each(|item| sender.push(1, item));
                thread::current().id()
            };
            let mut got = Collected::default();
            let producer = thread::scope(|scope| {
                Relay::start(scope, &Cancel::default(), true, produce).deliver(&mut got, drop)
            });
            assert_eq!(producer == thread::current().id(), is_here);
            assert!(got.items.iter().map(|next| next.item).eq(0..count));
        }
    }
}
