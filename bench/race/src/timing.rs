//! Several engines doing one job, and a quick way to time them.

use std::hint::black_box;
use std::time::{Duration, Instant};

/// The name of this project's entrant.
pub const OURS: &str = "ours";

/// What an engine found, in a form that is cheap to gather and to compare.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
#[repr(C)]
pub struct Digest {
    /// The number of matches.
    pub matches: usize,
    /// The sum of the offsets of all matches and their groups.
    pub offsets: usize,
}

impl FromIterator<usize> for Digest {
    /// Takes the sum of each match's offsets.
    #[inline(always)]
    fn from_iter<I: IntoIterator<Item = usize>>(matches: I) -> Self {
        matches.into_iter().fold(Self::default(), |digest, offsets| Self {
            matches: digest.matches + 1,
            offsets: digest.offsets + offsets,
        })
    }
}

/// One pass of one engine over a haystack. All set-up is already done.
pub type Job<'a> = Box<dyn FnMut() -> Digest + 'a>;

/// Engines that are ready to run on the same haystack.
pub struct Race<'a> {
    /// What they do.
    pub name: String,
    /// The size of the haystack.
    pub bytes: usize,
    /// Each engine's name and job.
    pub entrants: Vec<(&'static str, Job<'a>)>,
}

/// What generates a haystack, and what sets up a race on it.
pub type Contest = (fn() -> String, fn(&str) -> Result<Race<'_>, String>);

/// The speed of each entrant of a race, in MB/s.
pub struct Speeds(pub Vec<(&'static str, f64)>);

impl<'a> Race<'a> {
    /// Runs each entrant once, and fails unless all give the same answer, with a match in it.
    pub fn checked(
        name: &str,
        bytes: usize,
        mut entrants: Vec<(&'static str, Job<'a>)>,
    ) -> Result<Self, String> {
        let answers: Vec<_> = entrants.iter_mut().map(|(engine, job)| (*engine, job())).collect();
        if answers.iter().any(|(_, answer)| *answer != answers[0].1) {
            return Err(format!("{name}: the engines disagree: {answers:?}"));
        }
        if answers[0].1.matches == 0 {
            return Err(format!("{name}: nothing matches, so agreement shows little"));
        }
        Ok(Self { name: name.to_owned(), bytes, entrants })
    }

    /// Gives each entrant about `budget` in all, and at least one pass, and keeps its best time.
    ///
    /// The entrants take turns, so that a slow spell of the machine hits them all.
    pub fn time(&mut self, budget: Duration) -> Speeds {
        const ROUNDS: u32 = 10;
        const LONG_PASS: Duration = Duration::from_millis(20);
        let mut clocks = vec![(Duration::ZERO, Duration::MAX); self.entrants.len()];
        for round in 1..=ROUNDS {
            for ((_, job), (spent, best)) in self.entrants.iter_mut().zip(&mut clocks) {
                while *spent < budget * round / ROUNDS {
                    let (used, start) = (processor_time(), Instant::now());
                    black_box(job());
                    let time = start.elapsed();
                    // The wall clock also counts other programs' turns, which a long pass cannot
                    // avoid. In a virtual machine, the other can stand still during a short one.
                    let own =
                        if time > LONG_PASS { time.min(processor_time() - used) } else { time };
                    *best = own.min(*best);
                    *spent += time;
                }
            }
        }
        let speeds = clocks.iter().map(|(_, best)| self.bytes as f64 / best.as_secs_f64() / 1e6);
        Speeds(self.entrants.iter().map(|(engine, _)| *engine).zip(speeds).collect())
    }
}

/// The time for which this thread has run.
fn processor_time() -> Duration {
    let mut time = libc::timespec { tv_sec: 0, tv_nsec: 0 };
    // SAFETY: the pointer is to a local `timespec`.
    let status = unsafe { libc::clock_gettime(libc::CLOCK_THREAD_CPUTIME_ID, &mut time) };
    assert_eq!(status, 0);
    Duration::new(time.tv_sec as u64, time.tv_nsec as u32)
}

impl Speeds {
    /// The speed of `engine`, if it ran.
    pub fn of(&self, engine: &str) -> Option<f64> {
        self.0.iter().find(|(name, _)| *name == engine).map(|(_, speed)| *speed)
    }

    /// The fastest entrant that `among` accepts, ours aside, and our speed over its speed.
    pub fn lead(&self, among: impl Fn(&str) -> bool) -> (&'static str, f64) {
        let rivals = self.0.iter().filter(|(name, _)| *name != OURS && among(name));
        let (name, speed) = rivals.max_by(|a, b| a.1.total_cmp(&b.1)).expect("a race has a rival");
        (name, self.of(OURS).expect("we enter every race") / speed)
    }
}
