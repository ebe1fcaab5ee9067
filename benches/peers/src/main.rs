//! Times glushkov beside other regex engines. `README.md` says how.

mod apps;
mod case;
mod combinations;
mod command;
mod compare;
mod definitions;
mod engines;
mod heap;
#[path = "../../common/hostile.rs"]
mod hostile;
mod model;
mod options;
mod report;
mod runner;
mod short;
mod slow;
mod suite;
mod texts;
mod threads;
mod timing;
#[path = "../../common/two_pass.rs"]
mod two_pass;
mod vectors;
mod worker;
#[path = "../../common/workloads.rs"]
mod workloads;

use std::{env, time::Instant};

use anyhow::{Result, bail, ensure};
use clap::{Parser, ValueEnum};

use crate::{
    case::{Case, Job},
    engines::{Engine, Entrant, Task},
    options::Options,
    runner::{Request, Runner},
    suite::Suite,
};

fn main() -> Result<()> {
    if env::args_os().nth(1).is_some_and(|argument| argument == worker::FLAG) {
        return worker::serve();
    }
    let options = Options::parse();
    if let Some(level) = options.vectors {
        level.prepare()?;
    }
    let mut suites = Vec::new();
    for &suite in Suite::value_variants() {
        suites.push((suite, options.cases(suite)?));
    }
    suites.retain(|(_, cases)| !cases.is_empty());
    ensure!(!suites.is_empty(), "no case is chosen");
    ensure!(options.spin.is_none() || !options.is_wasm(), "`--spin` cannot run WebAssembly");
    match options.spin {
        Some(seconds) => spin(&suites, seconds),
        None => compare(&suites, &options),
    }
}

fn compare(suites: &[(Suite, Vec<Case>)], options: &Options) -> Result<()> {
    print!("{}", report::preamble(options.vectors));
    let mut tables = Vec::new();
    for (suite, cases) in suites {
        let table = compare::run(*suite, cases, options)?;
        print!("{}", table.markdown());
        tables.push(table);
    }
    print!("{}", report::targets(&tables, options.vectors, !options.filter.is_empty()));
    let failed = tables.iter().flat_map(|table| &table.rows).filter(|row| row.failed);
    let failed: Vec<&str> = failed.map(|row| row.name.as_str()).collect();
    ensure!(failed.is_empty(), "glushkov failed or disagreed on {}", failed.join(", "));
    Ok(())
}

fn spin(suites: &[(Suite, Vec<Case>)], seconds: f64) -> Result<()> {
    let timed = suites.iter().filter(|(suite, _)| !suite.weighs() && *suite != Suite::Command);
    let chosen: Vec<_> =
        timed.flat_map(|(suite, cases)| cases.iter().map(move |case| (suite, case))).collect();
    let [(_, case)] = chosen[..] else {
        let names = chosen.iter().map(|(suite, case)| format!("\n{}/{}", suite.name(), case.name));
        bail!("`--spin` needs one case, not {}{}", chosen.len(), names.collect::<String>());
    };
    Entrant::Glushkov.perform(&case.job, Spin { case, seconds })
}

struct Spin<'a> {
    case: &'a Case,
    seconds: f64,
}

impl Task for Spin<'_> {
    fn perform<E: Engine>(self, job: &Job) -> Result<()> {
        let mut runner = Runner::<E>::new(job, &self.case.haystack);
        let start = Instant::now();
        let mut reply = runner.serve(Request::Time(1))?;
        while start.elapsed().as_secs_f64() < self.seconds {
            // Batches of about 10 ms keep the clock out of the profile.
            reply = runner.serve(Request::Time(
                (0.01 / (reply.cost + reply.setup).max(1e-9)).ceil() as u32,
            ))?;
        }
        let time = report::duration(reply.cost);
        println!("{}: count {}, {time} a run", self.case.name, reply.answer.count);
        Ok(())
    }
}
