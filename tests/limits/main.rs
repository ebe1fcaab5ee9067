//! The limits hold on hostile patterns and texts. The measures are bytes allocated and bytes read.

mod counts;
mod extensions;
mod heap;
mod patterns;
mod pieces;
mod ranges;
mod stack;
mod stopping;
mod texts;
mod threads;
