//! One source that uses the whole API of the `regex` crate, compiled against that crate and ours,
//! for `str` and for `bytes`.

#![allow(clippy::invalid_regex, reason = "errors are part of the API")]

/// Mounts `suite.rs` on both APIs of a crate and makes a test of each check in it.
macro_rules! against {
    ($module:ident, $krate:ident $(, $attribute:meta)?) => {
        mod $module {
            mod string {
                use $krate::{self as root, self as api};
                type Text = str;
                const FIELD: &str = "string";
                include!("suite.rs");
                include!("string.rs");
                tests!($($attribute)?);
            }
            mod bytes {
                use $krate::{self as root, bytes as api};
                type Text = [u8];
                const FIELD: &str = "bytes";
                include!("suite.rs");
                include!("bytes.rs");
                tests!($($attribute)?);
            }
        }
    };
}

macro_rules! tests {
    ($($attribute:meta)?) => {
        tests!([$($attribute)?] compiling errors options searching offsets groups locations
            templates replacers splitting sets debug_output traits own_calls);
    };
    ($attributes:tt $($name:ident)+) => {
        mod checks {
            $(tests!(@one $attributes $name);)+
        }
    };
    (@one [$($attribute:meta)?] $name:ident) => {
        #[test]
        $(#[$attribute])?
        fn $name() {
            super::$name();
        }
    };
}

against!(ours, glushkov);
against!(theirs, regex, ignore = "runs the regex crate");
