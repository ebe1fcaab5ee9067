//! The limits hold on hostile patterns and texts. The measures are bytes allocated and bytes read.

mod heap;
mod patterns;
mod texts;
mod threads;
