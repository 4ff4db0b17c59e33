//! Writes the tables of `const_eval`, for the runtime's `engine::constant`.

use crate::alphabet::Alphabet;
use crate::alphabet::guard::Guard;
use crate::hir::Node;
use crate::options::{Encoding, Options, Policy};
use crate::pat::{Pat, Report};
use crate::thresholds::limits;
use crate::util::error::Error;
use crate::util::sorted::SortedMap;

/// Items that give `Generated` those tables, and define `STATES`: the most in any one automaton.
pub fn items(root: &Node, options: &Options) -> Result<String, Error> {
    let alphabet = Alphabet::new(root, options.encoding())?;
    let mut pats = vec![Pat::new(root, &alphabet, options.policy, Report::Span)?];
    for look_around in &alphabet.look_arounds {
        let report = if look_around.behind { Report::Start } else { Report::Span };
        pats.push(Pat::new(&look_around.body, &alphabet, Policy::Posix, report)?);
    }
    let (edges, limit) =
        (pats.iter().map(|pat| pat.edges.len()).sum::<usize>(), limits::CONST_EDGES);
    if edges > limit {
        return Err(Error::new(
            format!(
                "the pattern has {edges} transitions, and the limit with `const_eval` is {limit}"
            ),
            "lower the counts of repeats, or remove `const_eval`",
        ));
    }
    let mut writer = Writer { alphabet: &alphabet, numbers: SortedMap::new(), tests: Vec::new() };
    let automata: Vec<_> = pats.iter().map(|pat| writer.automaton(pat)).collect();
    let classes = alphabet.classes.iter().map(|info| {
        let mut symbols = info.symbols.clone();
        symbols.sort_unstable();
        format!("&{symbols:?}")
    });
    let (firsts, symbols): (Vec<u32>, Vec<u32>) = alphabet.intervals.iter().copied().unzip();
    Ok(format!(
        "pub const STATES: usize = {};
impl Evaluable for Generated {{
const TABLES: &'static constant::Tables = &constant::Tables {{
utf8: {}, first_wins: {}, firsts: &{firsts:?}, symbols: &{symbols:?}, invalid: {}, end: {},
kinds: &{:?}, classes: &[{}], tests: &[{}], automata: &[{}],
}};
}}\n",
        pats.iter().map(Pat::states).max().unwrap_or(1),
        alphabet.encoding != Encoding::Bytes,
        options.policy == Policy::Greedy,
        alphabet.multi_byte.end,
        alphabet.end,
        alphabet.kinds,
        classes.collect::<Vec<_>>().join(", "),
        writer.tests.join(", "),
        automata.join(", "),
    ))
}

struct Writer<'a> {
    alphabet: &'a Alphabet,
    /// The index in `tests` of each guard that is written.
    numbers: SortedMap<Guard, usize>,
    tests: Vec<String>,
}

impl Writer<'_> {
    fn automaton(&mut self, pat: &Pat) -> String {
        let mut states = String::new();
        for state in 0..pat.states() as u32 {
            states += "&[";
            for edge in pat.edges_of(state) {
                let (class, next) = pat.target(edge).map_or((0, 0), |to| (to.class.0, to.state));
                states += &format!("constant::Edge({}, {class}, {next}), ", self.test(edge.guard));
            }
            states += "], ";
        }
        let backward = pat.report == Report::Start;
        format!("constant::Automaton {{ backward: {backward}, states: &[{states}] }}")
    }

    fn test(&mut self, guard: Guard) -> usize {
        if let Some(&number) = self.numbers.get(&guard) {
            return number;
        }
        let guards = &self.alphabet.guards;
        let test = match guards.decision(guard) {
            Some(decision) => {
                let [no, yes] = decision.then.map(|guard| self.test(guard));
                format!(
                    "LookAround {{ automaton: {}, no: {no}, yes: {yes} }}",
                    decision.look_around + 1
                )
            }
            None => {
                let rows = (0..guards.kinds as u8).map(|behind| guards.ahead(guard, behind));
                format!("Contexts(&{:?})", rows.collect::<Vec<_>>())
            }
        };
        self.numbers.insert(guard, self.tests.len());
        self.tests.push(format!("constant::Test::{test}"));
        self.tests.len() - 1
    }
}
