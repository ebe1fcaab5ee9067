//! The commands that the manual and `--help` show do what they say.

#![cfg(unix)]

use std::process::{Command, Output};
use std::{env, fs};

fn shell(line: &str) -> Output {
    let program = crate::program();
    let folder = program.parent().unwrap();
    let path = format!("{}:{}", folder.display(), env::var("PATH").unwrap());
    Command::new("sh")
        .args(["-c", &format!("exec 2>&1; {line}")])
        .env("PATH", path)
        .output()
        .unwrap()
}

#[test]
fn each_session_prints_what_is_shown() {
    let pages = fs::read_dir("docs")
        .unwrap()
        .map(|entry| entry.unwrap().path())
        .chain(["README.md".into()]);
    let mut count = 0;
    for page in pages
        .filter(|page| page.extension().unwrap() == "md")
        .map(|page| fs::read_to_string(page).unwrap())
    {
        for session in
            page.split("```console").skip(1).map(|rest| rest.split("\n```").next().unwrap())
        {
            for example in session.split("\n$ ").skip(1) {
                let (line, shown) = example.split_once('\n').unwrap_or((example, ""));
                assert_eq!(
                    String::from_utf8(shell(line).stdout).unwrap().trim_end(),
                    shown.trim_end(),
                    "{line}"
                );
                count += 1;
            }
        }
    }
    assert!(count > 10);
}

#[test]
fn the_examples_of_each_help_run() {
    for subcommand in ["", "find", "check", "fix", "audit", "explain"] {
        let help =
            String::from_utf8(shell(&format!("glushkov {subcommand} --help")).stdout).unwrap();
        let examples = help.split_once("Examples:\n").unwrap().1;
        examples
            .lines()
            .for_each(|line| assert!(matches!(shell(line).status.code(), Some(0 | 1)), "{line}"));
    }
}

#[test]
fn the_man_page_and_the_completions_know_the_options() {
    for (line, option) in [
        ("glushkov man", r"fail\-on"),
        ("glushkov man", ".SS EXAMPLES"),
        ("glushkov completions bash", "--fail-on"),
        ("glushkov --version", env!("CARGO_PKG_VERSION")),
    ] {
        assert!(String::from_utf8(shell(line).stdout).unwrap().contains(option), "{line}");
    }
}
