//! Each engine runs each case in a process of its own, so that one that hangs or crashes can be
//! left behind, and none inherits another's heap.
//!
//! The parent sends a line of JSON and the haystack, then a line for each request. The child
//! answers each request with a line.

use std::{
    env,
    io::{self, BufRead, BufReader, Read, Write},
    process::{Child, ChildStdin, Command, Stdio},
    sync::mpsc::{self, Receiver, RecvTimeoutError},
    thread,
    time::Duration,
};

use anyhow::{Context, Result, anyhow, bail};
use serde::{Deserialize, Serialize};

use crate::{
    case::{Case, Job},
    engines::{Engine, Entrant, Task},
    runner::{Reply, Request, Runner},
    timing::Contestant,
    vectors,
};

/// The only argument of a child.
pub const FLAG: &str = "--worker";

#[derive(Serialize, Deserialize)]
struct Orders {
    entrant: Entrant,
    job: Job,
    haystack_len: usize,
}

/// The parent's handle on a child, which ends with it.
pub struct Worker {
    child: Child,
    requests: ChildStdin,
    replies: Receiver<io::Result<String>>,
    patience: Duration,
}

impl Worker {
    pub fn start(
        entrant: Entrant,
        case: &Case,
        is_wasm: bool,
        patience: Duration,
    ) -> Result<Worker> {
        let mut command =
            if is_wasm { vectors::wasm_worker() } else { Command::new(env::current_exe()?) };
        let mut child = command.arg(FLAG).stdin(Stdio::piped()).stdout(Stdio::piped()).spawn()?;
        let requests = child.stdin.take().context("no pipe to the worker")?;
        let output = BufReader::new(child.stdout.take().context("no pipe from the worker")?);
        let (sender, replies) = mpsc::channel();
        thread::spawn(move || output.lines().try_for_each(|line| sender.send(line)));

        let mut worker = Worker { child, requests, replies, patience };
        let (job, haystack_len) = (case.job.clone(), case.haystack.len());
        send(&mut worker.requests, &Orders { entrant, job, haystack_len })?;
        worker.requests.write_all(&case.haystack)?;
        Ok(worker)
    }
}

impl Contestant for Worker {
    fn ask(&mut self, request: Request) -> Result<Reply> {
        send(&mut self.requests, &request)?;
        match self.replies.recv_timeout(self.patience) {
            Ok(line) => {
                serde_json::from_str::<Result<Reply, String>>(&line?)?.map_err(|e| anyhow!(e))
            }
            Err(RecvTimeoutError::Timeout) => bail!("stopped after {:?}", self.patience),
            Err(RecvTimeoutError::Disconnected) => bail!("crashed ({})", self.child.wait()?),
        }
    }
}

impl Drop for Worker {
    fn drop(&mut self) {
        // These fail only if the child is gone already.
        let _ = self.child.kill();
        let _ = self.child.wait();
    }
}

/// The child's `main`.
pub fn serve() -> Result<()> {
    let mut line = String::new();
    io::stdin().read_line(&mut line)?;
    let orders: Orders = serde_json::from_str(&line)?;
    let mut haystack = vec![0; orders.haystack_len];
    io::stdin().read_exact(&mut haystack)?;
    orders.entrant.perform(&orders.job, Serve(&haystack))
}

struct Serve<'a>(&'a [u8]);

impl Task for Serve<'_> {
    fn perform<E: Engine>(self, job: &Job) -> Result<()> {
        let mut runner = Runner::<E>::new(job, self.0);
        for line in io::stdin().lines() {
            let reply = runner.serve(serde_json::from_str(&line?)?);
            send(&mut io::stdout(), &reply.map_err(|error| error.to_string()))?;
        }
        Ok(())
    }
}

fn send(pipe: &mut impl Write, message: &impl Serialize) -> Result<()> {
    Ok(pipe.write_all((serde_json::to_string(message)? + "\n").as_bytes())?)
}
