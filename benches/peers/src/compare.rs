//! Runs a suite: for each case, checks every engine's answer and then times them together.

use std::{error::Error, fmt};

use anyhow::{Result, anyhow, ensure};
use bstr::ByteSlice;

use crate::{
    case::{Case, Form, Model, Peer, Stage},
    command::Setup,
    engines::Entrant,
    model::Answer,
    options::Options,
    report::{Cell, Row, Table},
    runner::Request,
    suite::Suite,
    texts,
    timing::{self, Contestant, Lane},
    worker::Worker,
};

pub fn run(suite: Suite, cases: &[Case], options: &Options) -> Result<Table> {
    let peers: Vec<Peer> = suite.peers().iter().copied().filter(|&p| options.wants(p)).collect();
    let command = match (suite, cases.first()) {
        (Suite::Command, Some(case)) => {
            let len = options.file_mb * 1_000_000;
            Some(Setup::new(&case.haystack, len, options.binary.clone())?)
        }
        _ => None,
    };
    let rows = cases.iter().map(|case| {
        eprintln!("{}/{}", suite.name(), case.name);
        Comparison { suite, case, options, command: command.as_ref() }.row(&peers)
    });
    Ok(Table { suite, rows: rows.collect(), peers })
}

/// The case has other peers. That is so common that it gets no note.
#[derive(Debug)]
struct NoPeerHere;

impl fmt::Display for NoPeerHere {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.write_str("it is not a peer in this case")
    }
}

impl Error for NoPeerHere {}

struct Comparison<'a> {
    suite: Suite,
    case: &'a Case,
    options: &'a Options,
    command: Option<&'a Setup>,
}

impl Comparison<'_> {
    fn row(&self, peers: &[Peer]) -> Row {
        let ours = self.open(Entrant::Glushkov).and_then(|lane| {
            let count = lane.first.answer.count;
            let recorded = self.case.recorded.unwrap_or(count);
            ensure!(count == recorded, "it counts {count}, but {recorded} is recorded");
            Ok(lane)
        });
        let mut wrong = false;
        let mut remarks = vec![None];
        let mut lanes = vec![ours];
        for &peer in peers {
            let mut remark = None;
            let lane = match &lanes[0] {
                _ if !self.peers().contains(&peer) => Err(NoPeerHere.into()),
                Err(_) => Err(anyhow!("there is nothing to compare it with")),
                Ok(ours) => self.open_peer(peer).and_then(|lane| {
                    let agreed = self.reconcile(peer, lane.first.answer, ours.first.answer);
                    wrong |= agreed.is_err() && peer == self.peers()[0];
                    remark = agreed?;
                    Ok(lane)
                }),
            };
            remarks.push(remark);
            lanes.push(lane);
        }
        if !self.suite.weighs() {
            let cold = matches!(self.suite, Suite::Hostile | Suite::Command);
            let warms_up = !cold && self.case.job.stage == Stage::Search;
            timing::race(&mut lanes, self.options.time, warms_up);
        }

        let mut cells = lanes.iter().zip(remarks).map(|(lane, remark)| self.cell(lane, remark));
        let ours = cells.next().expect("the first lane is ours");
        Row {
            name: self.case.name.clone(),
            size: match self.command {
                Some(setup) => setup.file_len,
                None if self.suite == Suite::Threads => self.case.haystack.lines().count(),
                None if self.case.job.stage == Stage::Unseen => {
                    texts::even_and_odd_lines(&self.case.haystack)[1].len()
                }
                None => self.case.haystack.len(),
            },
            failed: wrong || ours.cost.is_none(),
            ours,
            peers: cells.collect(),
        }
    }

    fn peers(&self) -> &[Peer] {
        self.case.peers.as_deref().unwrap_or(self.suite.peers())
    }

    fn cell(&self, lane: &Result<Lane>, remark: Option<&str>) -> Cell {
        match lane {
            Ok(lane) => {
                let once = !self.suite.weighs() && lane.was_timed_once();
                let notes = remark.into_iter().chain(once.then_some("slow, so timed once"));
                Cell { cost: Some(lane.cost()), notes: notes.map(str::to_owned).collect() }
            }
            Err(error) if error.is::<NoPeerHere>() => Cell { cost: None, notes: Vec::new() },
            Err(error) => Cell { cost: None, notes: vec![error.to_string()] },
        }
    }

    fn open(&self, entrant: Entrant) -> Result<Lane> {
        let contestant: Box<dyn Contestant> = match (self.command, entrant) {
            (Some(setup), Entrant::Glushkov) => Box::new(setup.glushkov(self.case)),
            (Some(setup), _) => Box::new(setup.ripgrep(self.case)),
            (None, _) => {
                let patience = self.options.patience(self.suite);
                let case = match (entrant, &self.case.small) {
                    (Entrant::Peer(Peer::SmallSet), Some(small)) => small,
                    _ => self.case,
                };
                Box::new(Worker::start(entrant, case, self.options.is_wasm(), patience)?)
            }
        };
        Lane::open(contestant, if self.suite.weighs() { Request::Weigh } else { Request::Check })
    }

    fn open_peer(&self, peer: Peer) -> Result<Lane> {
        let model = &self.case.job.model;
        if matches!(peer, Peer::Hyperscan | Peer::Resharp) {
            // Said before it spends seconds on compiling.
            let captures = matches!(model, Model::CountCaptures | Model::GrepCaptures);
            ensure!(!captures, "it has no stable call for capture groups");
        }
        let name_in_rebar = match peer {
            Peer::Hyperscan => Some("hyperscan"),
            Peer::Pcre2 => Some("pcre2/jit"),
            _ => None,
        };
        if let (Some(name), Some(engines)) = (name_in_rebar, &self.case.rebar_engines) {
            ensure!(engines.iter().any(|engine| engine == name), "rebar does not run it here");
        }
        // These texts are made to defeat the two passes, and only our own time is wanted.
        let ours_alone = self.suite == Suite::Hostile && *model == Model::Overlap;
        ensure!(!ours_alone, "not run: it has no call that lists every span");
        self.open(Entrant::Peer(peer))
    }

    /// Checks a peer's answer against ours. If the peer means something else by a match, it must
    /// agree with rebar's record for it or with our call of that meaning, and it gets a remark.
    fn reconcile(&self, peer: Peer, theirs: Answer, ours: Answer) -> Result<Option<&'static str>> {
        let model = &self.case.job.model;
        let lists_matches = matches!(model, Model::Count | Model::CountSpans | Model::Overlap);
        let (ours, remark) = match peer {
            _ if theirs == ours => {
                let job = &self.case.job;
                let joined = job.form == Form::Alternatives && job.patterns.len() > 1;
                let apart = peer == Peer::Regex && joined && lists_matches;
                return Ok(apart.then_some(
                    "regex-automata's meta engine takes the patterns apart; glushkov joins them",
                ));
            }
            Peer::SmallSet if theirs.count == ours.count => return Ok(None),
            Peer::Hyperscan if lists_matches => {
                let remark = match model {
                    Model::Count => "it reports every end of a match, and no starts",
                    Model::Overlap => "it lists only the longest span at each end",
                    _ => "it reports every end of a match, with its leftmost start",
                };
                if self.case.recorded_for_hyperscan == Some(theirs.count) {
                    return Ok(Some(remark));
                }
                (self.open(Entrant::PerEnd)?.first.answer, Some(remark))
            }
            Peer::Resharp if lists_matches => {
                let remark = "its leftmost-longest matches differ here from the leftmost-first";
                (self.open(Entrant::Longest)?.first.answer, Some(remark))
            }
            _ => (ours, None),
        };
        let (count, expected) = (theirs.count, ours.count);
        ensure!(count == expected, "it counts {count}, where glushkov counts {expected}");
        ensure!(theirs == ours, "it has glushkov's count, but other offsets");
        Ok(remark)
    }
}
