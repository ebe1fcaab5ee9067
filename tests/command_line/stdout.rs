//! A standard output that cannot be written.

#![cfg(target_os = "linux")]

use std::fs::File;
use std::io;

use crate::Folder;

/// Each with its exit status if the reader has gone.
const COMMANDS: [(&[&str], i32); 13] = [
    (&["--help"], 0),
    (&["--version"], 0),
    (&["help", "fix"], 0),
    (&["find", "--help"], 0),
    (&["check", "-h"], 0),
    (&["find", "re", "p.py"], 0),
    (&["find", "--format=csv", "z", "p.py"], 0),
    (&["completions", "bash"], 141),
    (&["man"], 141),
    (&["explain", "a"], 141),
    (&["check", "(a+)+$"], 141),
    (&["fix", "(a+)+$"], 141),
    (&["audit", "p.py"], 141),
];

#[test]
fn a_failed_write_is_an_error_and_a_closed_pipe_is_quiet() {
    let folder = Folder::new(&[], &[("p.py", b"import re\nre.compile('(a+)+$')\n")]);
    for (args, status) in COMMANDS {
        for unwritable in [File::create("/dev/full"), File::open("/dev/null")] {
            let output = folder.command(args).stdout(unwritable.unwrap()).output().unwrap();
            assert_eq!(output.status.code(), Some(2), "{args:?}");
            assert!(output.stderr.starts_with(b"glushkov: standard output: "), "{args:?}");
        }
        let (_, closed) = io::pipe().unwrap();
        let output = folder.command(args).stdout(closed).output().unwrap();
        assert_eq!((output.status.code(), output.stderr.len()), (Some(status), 0), "{args:?}");
    }
}
