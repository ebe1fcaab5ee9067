//! FASTA and FASTQ.
//!
//! A record is held once, without its line breaks. For the minus strand it is turned into its reverse
//! complement in place, so every mode, group and lookaround reads that strand in its own direction.

pub mod alphabet;
pub mod bases;
pub mod batch;
pub mod records;
pub mod search;
