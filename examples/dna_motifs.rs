//! Finds motifs in DNA, where matches that overlap all matter:
//! `cargo run --example dna_motifs [SEQUENCE]`.

use glushkov::RegexSetBuilder;

const MOTIFS: [(&str, &str); 3] = [
    ("TATA box", "TATA[AT]A[AT]"),
    ("Cas9 target", "[ACGT]{21}GG"),
    ("start to stop", "ATG(?:[ACGT]{3}){2,8}(?:TAA|TAG|TGA)"),
];

const SAMPLE: &str = "GCTATATATAAGCATGGCATGCCTTAACGGGTGACTAG";

fn main() -> Result<(), glushkov::Error> {
    let sequence = std::env::args().nth(1).unwrap_or_else(|| SAMPLE.to_owned());
    let motifs =
        RegexSetBuilder::new(MOTIFS.map(|(_, pattern)| pattern)).case_insensitive(true).build()?;

    println!("{:14}{sequence}", "");
    for found in motifs.find_overlapping_iter(&sequence) {
        let (name, _) = MOTIFS[found.pattern()];
        println!("{name:14}{:indent$}{}", "", found.as_str(), indent = found.start());
    }
    Ok(())
}
