//! The tables that one cache holds for a program's patterns.

use super::counting::CountingDfa;
use super::lazy::{Cut, LazyDfa, Policy};
use crate::automaton::{Direction, Form, Part, Program};

/// The DFAs of a program's patterns.
#[derive(Clone, Debug)]
pub(crate) struct Dfas {
    /// Finds the end of the preferred match.
    pub(crate) ordered: LazyDfa,
    /// The same, with its groups.
    pub(crate) traced: LazyDfa,
    /// Finds every end.
    pub(crate) forward: LazyDfa,
    /// Finds every start.
    pub(crate) backward: LazyDfa,
    counted: Option<Box<CountedDfas>>,
    /// For a stream: those that keep their threads by start, for each `Cut`.
    by_start: [Option<Box<LazyDfa>>; 3],
    /// Reads back for the starts that may be alive.
    outline: Option<Box<LazyDfa>>,
}

impl Dfas {
    /// The one that finds the starts, or the nearest end, or else the preferred one.
    #[inline(always)]
    pub(crate) fn for_ends(&mut self, is_backward: bool, is_nearest: bool) -> &mut LazyDfa {
        if is_backward {
            &mut self.backward
        } else if is_nearest {
            &mut self.forward
        } else {
            &mut self.ordered
        }
    }

    pub(crate) fn new(program: &Program, limit: usize) -> Dfas {
        let dfa =
            |direction, policy| LazyDfa::new(program, Part::Patterns, direction, policy, limit);
        let has_only_slots = !program.has_other_tags && 2 * program.groups.len() <= 1 << 15;
        Dfas {
            ordered: dfa(Direction::Forward, Policy::Ordered),
            traced: dfa(
                Direction::Forward,
                if has_only_slots { Policy::Direct } else { Policy::Traced },
            ),
            forward: dfa(Direction::Forward, Policy::All),
            backward: dfa(Direction::Backward, Policy::All),
            counted: None,
            by_start: Default::default(),
            outline: None,
        }
    }

    /// One that cuts nothing only has to bound the starts, so its counts lose their bounds.
    #[inline]
    pub(crate) fn by_start(&mut self, program: &Program, cut: Cut) -> &mut LazyDfa {
        self.by_start[cut as usize].get_or_insert_with(|| {
            let form = (cut == Cut::Nothing && program.has_counters).then_some(Form::Loose);
            Box::new(self.forward.like(program, form, Direction::Forward, Policy::ByStart(cut)))
        })
    }

    /// The threads that were stepped for those since the last call.
    pub(crate) fn take_steps_by_start(&mut self) -> u64 {
        self.by_start.iter_mut().flatten().map(|table| std::mem::take(&mut table.stepped)).sum()
    }

    pub(crate) fn outline(&mut self, program: &Program) -> &mut LazyDfa {
        self.outline.get_or_insert_with(|| {
            let form = program.has_counters.then_some(Form::Loose);
            Box::new(self.forward.like(program, form, Direction::Backward, Policy::All))
        })
    }

    #[inline]
    pub(crate) fn counted(&mut self, program: &Program) -> &mut CountedDfas {
        self.counted.get_or_insert_with(|| CountedDfas::new(program, &self.forward))
    }
}

/// The same with counters.
#[derive(Clone, Debug)]
pub(crate) struct CountedDfas {
    /// These two run from one counter to the next on the preferred path.
    pub(crate) ordered: LazyDfa,
    pub(crate) traced: LazyDfa,
    pub(crate) forward: CountingDfa,
    pub(crate) backward: CountingDfa,
    /// Runs the cohorts that are between counters.
    pub(crate) cohorts: LazyDfa,
}

impl CountedDfas {
    #[cold]
    fn new(program: &Program, other: &LazyDfa) -> Box<CountedDfas> {
        let dfa = |form, policy| other.like(program, Some(form), Direction::Forward, policy);
        Box::new(CountedDfas {
            ordered: dfa(Form::Guarded, Policy::Ordered),
            traced: dfa(Form::Guarded, Policy::Traced),
            forward: CountingDfa::new(program, other, Direction::Forward),
            backward: CountingDfa::new(program, other, Direction::Backward),
            cohorts: dfa(Form::Sink, Policy::All),
        })
    }
}
