//! Glushkov and the `regex` crate, which one source drives.

/// Defines `Single`, `Threaded` and `Set` over a crate. `tune` finishes each builder, and the two
/// lists are further methods.
macro_rules! drop_in {
    ($module:ident, $krate:ident, tune: |$builder:ident, $job:ident| $tune:expr,
     single: {$($more:item)*}, set: {$($more_for_sets:item)*}) => {
        pub mod $module {
            use std::sync::Arc;

            use anyhow::Result;
            use $krate::bytes::{CaptureLocations, Regex, RegexBuilder, RegexSet, RegexSetBuilder};

            use crate::{case::{Job, Threads}, engines::engine::{Engine, SIZE_LIMIT}};

            pub struct Single {
                pub(in crate::engines) regex: Regex,
                /// Made on first use, since it is no part of compiling.
                groups: Option<CaptureLocations>,
            }

            impl Engine for Single {
                fn build($job: &Job) -> Result<Single> {
                    let mut $builder = RegexBuilder::new(&$job.patterns[0]);
                    $builder.case_insensitive($job.case_insensitive);
                    $tune;
                    Ok(Single { regex: $builder.size_limit(SIZE_LIMIT).build()?, groups: None })
                }

                fn matches(&mut self, text: &[u8], mut visit: impl FnMut(usize, usize)) -> Result<()> {
                    self.regex.find_iter(text).for_each(|m| visit(m.start(), m.end()));
                    Ok(())
                }

                fn find(&mut self, text: &[u8], mut visit: impl FnMut(usize, usize)) -> Result<()> {
                    self.regex.find(text).inspect(|m| visit(m.start(), m.end()));
                    Ok(())
                }

                fn count(&mut self, text: &[u8]) -> Result<usize> {
                    Ok(self.regex.find_iter(text).count())
                }

                fn is_match(&mut self, text: &[u8]) -> Result<bool> {
                    Ok(self.regex.is_match(text))
                }

                fn groups(
                    &mut self,
                    text: &[u8],
                    at: usize,
                    visit: impl FnMut(usize, usize),
                ) -> Result<Option<usize>> {
                    let groups = self.groups.get_or_insert_with(|| self.regex.capture_locations());
                    let found = self.regex.captures_read_at(groups, text, at);
                    Ok(found.map(|m| {
                        crate::engines::engine::visit_groups(groups.len(), |i| groups.get(i), visit);
                        m.end()
                    }))
                }

                fn replace_all(&mut self, text: &[u8], template: &str) -> Result<Vec<u8>> {
                    Ok(self.regex.replace_all(text, template.as_bytes()).into_owned())
                }

                $($more)*
            }

            /// A regex that threads can share, with the calls that need no scratch of the caller's.
            pub struct Threaded(Arc<Regex>);

            impl Engine for Threaded {
                fn build(job: &Job) -> Result<Threaded> {
                    Ok(Threaded(Arc::new(Single::build(job)?.regex)))
                }

                fn for_thread(&self, threads: Threads) -> Result<Threaded> {
                    Ok(Threaded(match threads {
                        Threads::One | Threads::Shared => Arc::clone(&self.0),
                        Threads::Cloned => Arc::new(Regex::clone(&self.0)),
                    }))
                }

                fn is_match(&mut self, text: &[u8]) -> Result<bool> {
                    Ok(self.0.is_match(text))
                }

                fn find(&mut self, text: &[u8], mut visit: impl FnMut(usize, usize)) -> Result<()> {
                    self.0.find(text).inspect(|m| visit(m.start(), m.end()));
                    Ok(())
                }

                /// Visits the named groups, each found by its name.
                fn groups(
                    &mut self,
                    text: &[u8],
                    at: usize,
                    mut visit: impl FnMut(usize, usize),
                ) -> Result<Option<usize>> {
                    Ok(self.0.captures_at(text, at).map(|groups| {
                        let names = self.0.capture_names().flatten();
                        names.filter_map(|name| groups.name(name)).for_each(|m| visit(m.start(), m.end()));
                        groups.get_match().end()
                    }))
                }
            }

            pub struct Set(RegexSet);

            impl Engine for Set {
                fn build($job: &Job) -> Result<Set> {
                    let mut $builder = RegexSetBuilder::new(&$job.patterns);
                    $builder.case_insensitive($job.case_insensitive);
                    $tune;
                    Ok(Set($builder.size_limit(SIZE_LIMIT).build()?))
                }

                fn which(&mut self, text: &[u8], visit: impl FnMut(usize)) -> Result<()> {
                    self.0.matches(text).iter().for_each(visit);
                    Ok(())
                }

                fn is_match(&mut self, text: &[u8]) -> Result<bool> {
                    Ok(self.0.is_match(text))
                }

                $($more_for_sets)*
            }
        }
    };
}

drop_in!(theirs, regex, tune: |builder, job| builder.unicode(job.unicode), single: {}, set: {});

drop_in!(
    ours,
    glushkov,
    tune: |builder, job| {
        if !job.usual_classes {
            builder.unicode(job.unicode);
        }
        if let Some(dialect) = job.dialect {
            builder.dialect(dialect.into());
        }
    },
    single: {
        fn overlapping(&mut self, text: &[u8], mut visit: impl FnMut(usize, usize)) -> Result<()> {
            self.regex.find_overlapping_iter(text).for_each(|m| visit(m.start(), m.end()));
            Ok(())
        }

        fn count_overlapping(&mut self, text: &[u8]) -> Result<u64> {
            Ok(self.regex.count_overlapping(text).try_into()?)
        }
    },
    set: {
        fn first_rule(
            &mut self,
            text: &[u8],
            mut visit: impl FnMut(usize, usize),
        ) -> Result<Option<usize>> {
            Ok(self.0.first_captures(text).map(|(rule, groups)| {
                groups.iter().flatten().for_each(|m| visit(m.start(), m.end()));
                rule
            }))
        }

        fn tokens(&mut self, text: &[u8], mut visit: impl FnMut(usize, usize, usize)) -> Result<()> {
            self.0.find_iter(text).for_each(|m| visit(m.pattern(), m.start(), m.end()));
            Ok(())
        }

        fn overlapping(&mut self, text: &[u8], mut visit: impl FnMut(usize, usize)) -> Result<()> {
            self.0.find_overlapping_iter(text).for_each(|m| visit(m.start(), m.end()));
            Ok(())
        }

        fn count_overlapping(&mut self, text: &[u8]) -> Result<u64> {
            Ok(self.0.count_overlapping(text).try_into()?)
        }
    }
);
