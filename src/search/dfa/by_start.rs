//! Makes the state of a table that keeps its threads by start, from what a step has reached.

use super::key::{Key, Link};
use super::lazy::Cut;
use super::work::count_steps;
use crate::automaton::{NodeId, Symbol};

pub(super) struct Reached<'w> {
    /// Room for a header, and the threads, each with the index of the thread that it came from.
    pub(super) key: &'w mut Vec<u32>,
    pub(super) parents: &'w mut Vec<Link>,
    /// The patterns that have matched, and the index of the thread that led to each.
    pub(super) patterns: &'w [u32],
    pub(super) winners: &'w [u32],
}

impl<'w> Reached<'w> {
    /// The key of that state, unless it has no thread and no match. `initial` is the Σ-loop.
    pub(super) fn into_cohorts(
        self,
        from: Key<'_>,
        cut: Cut,
        initial: NodeId,
        kind: Symbol,
    ) -> Option<&'w [u32]> {
        let Reached { key, parents: threads, patterns, winners } = self;
        let old = from.cohorts().of_threads;
        let newest = old.last().map_or(0, |last| last + 1);
        let cohort = |thread: u32| old.get(thread as usize).copied().unwrap_or(newest);
        let matches =
            winners.iter().zip(patterns).map(|(&thread, &pattern)| (cohort(thread), pattern));
        let matched = matches.min().filter(|_| cut != Cut::Nothing);
        let last = matched.map_or(newest, |(cohort, _)| cohort);

        let has_loop = key[Key::HEADER..].last() == Some(&initial);
        key.truncate(key.len() - usize::from(has_loop));
        threads.truncate(key.len() - Key::HEADER);
        for (link, thread) in threads.iter_mut().zip(key.drain(Key::HEADER..)) {
            *link = [cohort(link[0]), thread];
        }
        count_steps(threads.len() + newest as usize);
        threads.retain(|link| link[0] <= last);
        if cut != Cut::LessPreferred {
            threads.sort_unstable();
        }
        key.extend(
            threads
                .iter()
                .map(|link| link[1])
                .chain((has_loop && matched.is_none()).then_some(initial)),
        );
        let count = key.len() - Key::HEADER;
        key.extend(matched.map(|(_, pattern)| pattern));
        if key.len() == Key::HEADER {
            return None;
        }

        let cohorts = || threads.chunk_by(|a, b| a[0] == b[0]);
        let (mut alive, at) = (cohorts().map(|same| same[0][0]).peekable(), key.len());
        key.extend([
            matched.map_or(0, |it| it.0),
            threads.last().is_some_and(|it| it[0] == newest).into(),
            0,
        ]);
        key.extend((0..newest).filter(|cohort| alive.next_if_eq(cohort).is_none()));
        key[at + 2] = (key.len() - at - 3) as u32;
        key.extend(
            cohorts().zip(0..).flat_map(|(same, number)| std::iter::repeat_n(number, same.len())),
        );
        let header = [key.len(), if count == 0 { 0 } else { kind }, count, matched.iter().len()];
        key[..Key::HEADER].copy_from_slice(&header.map(|word| word as u32));
        Some(key)
    }
}
