//! The source files that `audit` cannot read, which it names so that they do not pass for clean.

use std::path::Path;

const LANGUAGES: &[(&str, &str)] = &[
    ("Astro", "astro"),
    ("C", "c h"),
    ("C#", "cs csx cshtml razor"),
    ("C++", "cc cpp cxx hh hpp hxx"),
    ("Clojure", "clj cljc cljs"),
    ("CoffeeScript", "coffee"),
    ("Crystal", "cr"),
    ("Cython", "pyx"),
    ("Dart", "dart"),
    ("Elixir", "ex exs"),
    ("Erlang", "erl"),
    ("F#", "fs fsx"),
    ("Go", "go"),
    ("Groovy", "groovy"),
    ("Haskell", "hs"),
    ("JSP", "jsp"),
    ("Julia", "jl"),
    ("Jupyter", "ipynb"),
    ("Kotlin", "kt kts"),
    ("Lua", "lua"),
    ("Nim", "nim"),
    ("Objective-C", "m mm"),
    ("OCaml", "ml"),
    ("Perl", "pl pm"),
    ("PowerShell", "ps1 psm1"),
    ("R", "r"),
    ("Ruby", "rb rake erb"),
    ("Rust", "rs"),
    ("Scala", "scala"),
    ("Svelte", "svelte"),
    ("Swift", "swift"),
    ("Tcl", "tcl"),
    ("Visual Basic", "vb vbs"),
    ("Vue", "vue"),
    ("Zig", "zig"),
];
/// How many files of each language the summary names.
const MAX_NAMED: usize = 2;

pub fn language(path: &Path) -> Option<&'static str> {
    let extension = path.extension()?.to_str()?;
    let has = |all: &str| all.split(' ').any(|it| it.eq_ignore_ascii_case(extension));
    LANGUAGES.iter().find(|it| has(it.1)).map(|it| it.0)
}

/// `None` if there are none.
pub fn summary(files: &[(&str, &Path)]) -> Option<String> {
    let of = |&(language, _): &(&str, &str)| {
        let own: Vec<_> = files.iter().filter(|it| it.0 == language).map(|it| it.1).collect();
        let mut named: Vec<_> =
            own.iter().take(MAX_NAMED).map(|it| it.display().to_string()).collect();
        named.extend((own.len() > MAX_NAMED).then(|| "…".to_owned()));
        let plural = if own.len() == 1 { "" } else { "s" };
        (!own.is_empty())
            .then(|| format!("{} {language} file{plural} ({})", own.len(), named.join(", ")))
    };
    let parts: Vec<String> = LANGUAGES.iter().filter_map(of).collect();
    (!parts.is_empty()).then(|| format!("not read, for their language: {}", parts.join(", ")))
}
