//! Code written for the `regex` crate, run on this one: `cargo run --example drop_in`.

// In a project of your own, `regex = { package = "glushkov", … }` in Cargo.toml does this.
use glushkov as regex;
use regex::Regex;

fn main() -> Result<(), regex::Error> {
    let log = "09:14 ada paid $120\n09:20 grace paid $75";

    let entry = Regex::new(r"(?m)^(\d\d:\d\d) (\w+) paid \$(\d+)$")?;
    for (_, [time, name, amount]) in entry.captures_iter(log).map(|caps| caps.extract()) {
        println!("{name}: {amount} at {time}");
    }

    // Lookaround works, and takes linear time like everything else.
    println!("{}", Regex::new(r"(?<=\$)\d+")?.replace_all(log, "***"));

    // Each match here is known only after a look at all the rest of the text. An engine that
    // looks anew each time reads 500 billion bytes.
    let hostile = "A".repeat(1_000_000);
    println!("{} matches", Regex::new(r".*[^A-Z]|[A-Z]")?.find_iter(&hostile).count());
    Ok(())
}
