//! The options for sequences.

use clap::ValueEnum;

use crate::find::sequences::bases::{Alphabet, Strand};

#[derive(clap::Args)]
pub struct Sequences {
    /// Read FASTA or FASTQ, and search each record's sequence in any case
    #[arg(long, alias = "fastq")]
    pub fasta: bool,

    /// Which strands of DNA or RNA to search [default: both]
    #[arg(long, value_enum, requires = "fasta")]
    strand: Option<Strands>,

    /// What the records are [default: told from their letters]
    #[arg(long, value_enum, ignore_case = true, requires = "fasta")]
    pub alphabet: Option<Alphabet>,

    /// Read the letters of the patterns as IUPAC codes, so that W is [AT]
    #[arg(long)]
    pub iupac: bool,
}

#[derive(Clone, Copy, ValueEnum)]
enum Strands {
    Both,
    #[value(alias = "+")]
    Plus,
    #[value(alias = "-")]
    Minus,
}

impl Sequences {
    pub fn strands(&self) -> &'static [Strand] {
        match self.strand.unwrap_or(Strands::Both) {
            Strands::Both => &[Strand::Plus, Strand::Minus],
            Strands::Plus => &[Strand::Plus],
            Strands::Minus => &[Strand::Minus],
        }
    }
}
