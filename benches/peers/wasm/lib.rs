//! The engines of a worker that runs in WebAssembly. `worker.js` has the pipes and the clock.

#![allow(dead_code, reason = "the shared files serve every suite")]

#[path = "../src/case.rs"]
mod case;
#[path = "../src/engines"]
mod engines {
    pub mod automata;
    pub mod drop_in;
    pub mod engine;

    pub use engine::Engine;
}
#[path = "../src/model.rs"]
mod model;
#[path = "../../common/two_pass.rs"]
mod two_pass;

use std::cell::{Cell, RefCell};

use anyhow::Result;
use serde::Deserialize;

use crate::{
    case::{Job, Model},
    engines::{Engine, automata, drop_in},
    model::Answer,
};

/// Runs the job so many times, with or without a digest that can be compared.
type Search = Box<dyn FnMut(bool, u32) -> Result<Answer>>;

thread_local! {
    /// The line of orders, and then the haystack.
    static INPUT: Cell<Vec<u8>> = const { Cell::new(Vec::new()) };
    static SEARCH: RefCell<Option<Result<Search>>> = const { RefCell::new(None) };
    static OUTPUT: RefCell<String> = const { RefCell::new(String::new()) };
}

#[derive(Deserialize)]
struct Orders {
    entrant: serde_json::Value,
    job: Job,
}

fn search<E: Engine + 'static>(job: Job, text: Vec<u8>) -> Result<Search> {
    let mut engine = E::build(&job)?;
    Ok(Box::new(move |checks, runs| match checks {
        true => model::run::<true>(&mut engine, &job.model, &text, runs),
        false => model::run::<false>(&mut engine, &job.model, &text, runs),
    }))
}

fn build(input: &[u8]) -> Result<Search> {
    let (orders, text) =
        input.split_at(input.iter().take_while(|&&byte| byte != b'\n').count() + 1);
    let (Orders { entrant, job }, text) = (serde_json::from_slice(orders)?, text.to_vec());
    match job.model {
        _ if entrant == "Glushkov" => search::<drop_in::ours::Single>(job.joined(), text),
        _ if job.patterns.len() > 1 => search::<automata::Meta>(job, text),
        Model::Overlap => search::<two_pass::TwoPass>(job, text),
        _ => search::<drop_in::theirs::Single>(job, text),
    }
}

/// Makes room for the input.
#[unsafe(no_mangle)]
pub extern "C" fn input(len: usize) -> *mut u8 {
    let mut input = vec![0; len];
    let start = input.as_mut_ptr();
    INPUT.set(input);
    start
}

#[link(wasm_import_module = "host")]
unsafe extern "C" {
    safe fn seconds() -> f64;
}

fn time(search: &mut Search, checks: bool, runs: u32) -> Result<serde_json::Value> {
    let start = seconds();
    let answer = search(checks, runs)?;
    let cost = (seconds() - start) / f64::from(runs);
    // Node compiles a function when it is first called, and some are not called in the first searches.
    if checks {
        search(false, 1)?;
        let second = seconds();
        search(false, 1)?;
        search(false, (0.01 / (seconds() - second)).min(100.0) as u32)?;
    }
    Ok(serde_json::json!({ "answer": answer, "cost": cost, "setup": 0.0 }))
}

/// Returns the reply, as a line of JSON. The first call compiles the pattern.
#[unsafe(no_mangle)]
pub extern "C" fn run(checks: bool, runs: u32) -> *const u8 {
    let reply =
        SEARCH.with_borrow_mut(|search| match search.get_or_insert_with(|| build(&INPUT.take())) {
            Ok(search) => time(search, checks, runs).map_err(|error| error.to_string()),
            Err(error) => Err(error.to_string()),
        });
    OUTPUT.set(serde_json::json!(reply).to_string() + "\n");
    OUTPUT.with_borrow(|output| output.as_ptr())
}
