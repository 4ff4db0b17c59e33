//! The classic algorithms beside each of the planner's strategies, on one cell of the map.

use race::{Digest, Job, OURS, Race};
use regex_reference::classics::bp_thompson::BpThompson;
use regex_reference::classics::dfa_modules::DfaModules;
use regex_reference::classics::expr::Expr;
use regex_reference::classics::nfa_thompson::NfaThompson;
use regex_reference::classics::thompson::Thompson;
pub use strategies::{CELLS, Cell};

/// The states that one table of BPThompson, or one module, covers.
const TABLE_BITS: usize = 12;

/// Reports every offset at which a match ends.
type Classic = Box<dyn Fn(&[u8], &mut dyn FnMut(usize))>;

fn classics(pattern: &str) -> Vec<(&'static str, Classic)> {
    let expr = Expr::parse(pattern).expect("the map's patterns have no assertions");
    let nfa = Thompson::new(&expr);
    let (list, modules) = (NfaThompson::new(&nfa), DfaModules::new(&expr, TABLE_BITS));
    let bits = BpThompson::new(&nfa, TABLE_BITS).expect("the map's patterns are small enough");
    vec![
        ("NFAThompson", Box::new(move |text, report| list.search(text, report))),
        ("BPThompson", Box::new(move |text, report| bits.search(text, report))),
        ("DFAModules", Box::new(move |text, report| modules.search(text, report))),
    ]
}

/// What `cell` is called in criterion and by `--only`.
pub fn name(cell: &Cell) -> String {
    format!("map/{}-{}-{}", cell.text, cell.shape, cell.size)
}

/// Sets up every algorithm on `cell`.
///
/// The strategies give leftmost-longest spans and the classics every end of a match. Each family
/// must agree within itself, and each span must stop at one of those ends.
pub fn race<'a>(cell: &Cell, text: &'a str) -> Result<Race<'a>, String> {
    let (name, text) = (name(cell), text.as_bytes());
    let classics = classics(cell.pattern);
    let (mut ends, mut stray) = (Vec::new(), false);
    classics[0].1(text, &mut |end| ends.push(end));
    (cell.planned)(text, &mut |span| stray |= ends.binary_search(&span.end).is_err());
    if stray {
        return Err(format!("{name}: a span ends where NFAThompson has no match"));
    }

    let strategies = [(OURS, cell.planned)].into_iter().chain(cell.forced.iter().copied());
    let strategies = strategies.map(|(name, search)| {
        (name, job(move |add| search(text, &mut |span| add(span.start + span.end))))
    });
    let classics =
        classics.into_iter().map(|(name, search)| (name, job(move |add| search(text, add))));
    let mut race = Race::checked(&name, text.len(), strategies.collect())?;
    race.entrants.extend(Race::checked(&name, text.len(), classics.collect())?.entrants);
    Ok(race)
}

fn job<'a>(search: impl Fn(&mut dyn FnMut(usize)) + 'a) -> Job<'a> {
    Box::new(move || {
        let mut digest = Digest::default();
        search(&mut |offsets| {
            digest.matches += 1;
            digest.offsets += offsets;
        });
        digest
    })
}
