//! A backtracker as code: the pattern written out from left to right, for the anchored searches that
//! are easy.
//!
//! The code has no stack, and memos only for endless runs. Each choice in the pattern has a number, and locals of its own
//! for what it needs to try its next way. `top` holds the number of the last choice that is still
//! open, and each choice keeps that of the one before. On failure, one block looks at `top`.
//!
//! Where that is not enough, the code gives up, and the runtime's interpreter begins the anchored
//! search again. That is so for digits that are not ASCII in a row of groups, a return to an
//! earlier iteration of a loop, an anchored search
//! that has backtracked too often, and the parts that `coverage` leaves out.

mod choices;
mod coverage;
mod cuts;
mod lazy_runs;
mod longest;
mod looks;
mod parts;
mod reads;
mod runs;
mod words;

use std::rc::Rc;

use regex_runtime::format::slot;
use regex_runtime::tuning::BYTES_IN_BACKTRACK;

use self::coverage::Coverage;
use self::cuts::Cut;
use crate::alphabet::Alphabet;
use crate::alphabet::frequency::Frequencies;
use crate::backtrack::ahead::Ahead;
use crate::backtrack::facts::Facts;
use crate::backtrack::graph::{Graph, NodeId, Run, Step};
use crate::code::conditions::{Conditions, shared_accels};
use crate::code::flow::Region;
use crate::code::statement::{Code, Statement, Test, Value, Variable};
use crate::thresholds::tuning::backtrack_code::{
    INTERPRETED_PART_NODES, MOST_BACKTRACKS, MOST_CHARACTERS, MOST_LIVE, MOST_NODES,
};
use crate::util::sort;
use crate::util::sorted::{SortedMap, SortedSet};

/// A count that fits the offsets of every target.
const MOST_COUNT: u32 = 30_000;

// The blocks that every backtracker has. Block 0 is the start.
/// Goes back to the last choice.
const BACK: usize = 1;
/// Ends the anchored search, with no choice left.
const EXHAUSTED: usize = 2;
/// Leaves the anchored search to the interpreter.
const GIVE_UP: usize = 3;

// The values of `top`. The numbers of the choices follow, in the order of their nodes.
const NO_CHOICE: usize = 0;
/// Some choice is open whose locals may have been written over.
const LOST: usize = 1;

/// What the code is made from.
pub struct Source<'s, 'g> {
    /// The backtracker.
    pub graph: &'g Graph,
    /// What is known of it.
    pub facts: &'s Facts,
    /// What follows each node.
    pub ahead: &'s mut Ahead<'g>,
    /// The pattern's alphabet.
    pub alphabet: &'s Alphabet,
    /// What the haystack is taken to look like.
    pub text: &'s Frequencies,
    /// A search makes only one anchored search, so none need tell how far it has read.
    pub anchored: bool,
    /// The tries of its lists of words, as the interpreter has them.
    pub cells: &'s [u8],
    /// The base of each trie's root.
    pub roots: &'s [u32],
    /// It is to interpret every part that it can, for tests.
    pub has_least_code: bool,
    /// For each look-around, its code, if it has any.
    pub look_arounds: &'s [Option<Rc<Code>>],
}

struct Lowering<'s, 'g> {
    source: Source<'s, 'g>,
    /// By node, whether an interpreted part starts there.
    is_interpreted: &'s [bool],
    code: Code,
    conditions: Conditions,
    blocks: Vec<Vec<Statement>>,
    /// By node, whether it has to start a block.
    is_head: Vec<bool>,
    cuts: Vec<Cut<'g>>,
    /// The block of each node that starts one.
    heads: SortedMap<NodeId, usize>,
    /// Those that are not yet written, by rank.
    unwritten: SortedSet<usize>,
    /// Where each node comes in [`Facts::order`].
    ranks: Vec<usize>,
    /// By rank, the number of the node's first choice.
    first_choices: Vec<usize>,
    /// By rank, which locals the node's choice has.
    depths: Vec<usize>,
    /// What to do on going back to each choice.
    returns: Vec<(Vec<usize>, Vec<Statement>)>,
    /// The slots that are written with no way to undo it, and must be unset if the anchored search
    /// fails.
    left_over: SortedSet<usize>,
    locals: SortedMap<(&'static str, usize), Variable>,
}

/// The code of a backtracker, or the reason why it has none.
pub fn code(source: Source<'_, '_>) -> Result<Code, &'static str> {
    let (graph, order) = (source.graph, &source.facts.order);
    let least = source.has_least_code.then(|| Coverage::partial(graph, order, 3)).flatten();
    let first = least.unwrap_or_else(|| Coverage::whole(graph, order));
    let mut outcome = lower(Source { ahead: source.ahead, ..source }, &first);
    for least in INTERPRETED_PART_NODES {
        if outcome.is_err()
            && let Some(coverage) = Coverage::partial(graph, order, least)
        {
            outcome = lower(Source { ahead: source.ahead, ..source }, &coverage);
        }
    }
    outcome
}

fn lower<'s>(source: Source<'s, '_>, coverage: &'s Coverage) -> Result<Code, &'static str> {
    let (graph, order) = (source.graph, &source.facts.order);
    let steps = || coverage.nodes.iter().map(|&id| &graph.nodes[id].step);
    if coverage.nodes.len() > MOST_CHARACTERS
        || steps().filter(|step| !matches!(step, Step::Read(_))).count() > MOST_NODES
        || steps().any(|step| matches!(step, &Step::Run(Run { min, max, .. }) if max.unwrap_or(min) > MOST_COUNT))
    {
        return Err("the code would be too large");
    }
    let accels = steps().filter_map(|step| match step {
        Step::Run(run) if run.max.is_none() && !source.facts.has_loop => {
            runs::inlined_accel(graph.sets.get(run.set))
        }
        _ => None,
    });
    let shared = shared_accels(accels.collect());
    let mut ranks = vec![0; graph.nodes.len()];
    order.iter().enumerate().for_each(|(rank, &id)| ranks[id] = rank);
    let is_head = source.facts.of.iter().map(|fact| fact.ways_in > 1).collect();
    let mut lowering = Lowering {
        source,
        is_head,
        cuts: Vec::new(),
        is_interpreted: &coverage.is_interpreted,
        code: Code { windows: shared.len(), backtracks: true, ..Code::default() },
        conditions: Conditions::new(false, &shared),
        blocks: vec![Vec::new(); GIVE_UP + 1],
        heads: SortedMap::new(),
        unwritten: SortedSet::new(),
        ranks,
        first_choices: Vec::new(),
        depths: Vec::new(),
        returns: Vec::new(),
        left_over: SortedSet::new(),
        locals: SortedMap::new(),
    };
    lowering.number_choices();
    if lowering.is_careful() {
        lowering.find_cuts();
    }
    lowering.blocks[0] = if lowering.is_head[graph.entry] {
        vec![lowering.jump(graph.entry)]
    } else {
        lowering.from(graph.entry)
    };
    while let Some(rank) = lowering.unwritten.pop_first() {
        let id = lowering.source.facts.order[rank];
        let (block, statements) = (lowering.heads[&id], lowering.from(id));
        lowering.blocks[block] = statements;
    }
    lowering.write_endings();
    if lowering.code.locals.len() * lowering.blocks.len() > MOST_LIVE {
        return Err("the code would be slow to build");
    }
    lowering.keep_choices_in_memory();
    Ok(lowering.nest())
}

const AT: Value = Value::Of(Variable::At);

fn set(variable: Variable, value: Value) -> Statement {
    Statement::Set(variable, value)
}

fn goto_if(test: Test, block: usize) -> Statement {
    Statement::If(test, vec![Statement::Goto(block)])
}

impl Lowering<'_, '_> {
    /// The local called `name` and then `number`.
    fn local(&mut self, name: &'static str, number: usize) -> Variable {
        *self
            .locals
            .get_or_insert_with((name, number), || self.code.local(format!("{name}{number}")))
    }

    /// The local called `name`, of which there is one.
    fn only(&mut self, name: &'static str) -> Variable {
        *self.locals.get_or_insert_with((name, usize::MAX), || self.code.local(name))
    }

    fn new_block(&mut self) -> usize {
        self.blocks.push(Vec::new());
        self.blocks.len() - 1
    }

    /// Where node `id` goes when it fails.
    fn failure(&self, id: NodeId) -> usize {
        if self.source.facts.of[id].follows_choice { BACK } else { EXHAUSTED }
    }

    /// A jump to the block that starts with node `id`.
    fn jump(&mut self, id: NodeId) -> Statement {
        if !self.heads.contains_key(&id) {
            let block = self.new_block();
            self.heads.insert(id, block);
            self.unwritten.insert(self.ranks[id]);
        }
        Statement::Goto(self.heads[&id])
    }

    /// The statements that go on from node `from` to `to`. They write `to` out in place if nothing
    /// else leads there, unless they are `shared` by several places.
    fn go(&mut self, from: NodeId, to: NodeId, shared: bool) -> Vec<Statement> {
        if !self.is_head[to] && !shared {
            return self.from(to);
        }
        let mut statements = Vec::from_iter(self.leave_cut(from, to));
        statements.append(&mut self.before_next_iteration(from, to));
        statements.append(&mut self.enter_cut(from, to));
        statements.push(self.jump(to));
        statements
    }

    /// The statements of node `id` and of what follows, up to a jump.
    fn from(&mut self, mut id: NodeId) -> Vec<Statement> {
        let (graph, mut statements) = (self.source.graph, Vec::new());
        loop {
            let out = &mut statements;
            let mut last = id;
            match &graph.nodes[id].step {
                _ if self.is_interpreted[id] => {
                    return [statements, self.interpreted_part(id)].concat();
                }
                Step::Accept => return [statements, self.accept()].concat(),
                Step::Fork(ways) => return [statements, self.fork(id, ways)].concat(),
                Step::Read(_) => last = self.sequence(id, out),
                Step::Run(_) if self.fixed(id).is_some() => last = self.sequence(id, out),
                &Step::Run(run) if self.source.facts.of[id].chooses => {
                    return [statements, self.choosing_run(id, run)].concat();
                }
                &Step::Run(run) => self.whole_run(id, run, out),
                &Step::Words(trie, _) => return [statements, self.word(id, trie)].concat(),
                &Step::Look(guard) => self.look(id, guard, out),
                &Step::Save { slot, undone: false } => out.push(set(Variable::Slot(slot), AT)),
                &Step::Save { slot, .. } => self.mark(id, &[slot], AT, out),
                Step::Unset(groups) => {
                    let slots: Vec<_> =
                        groups.clone().map(|group| 2 * group as usize + slot::END).collect();
                    self.mark(id, &slots, Value::Unset, out);
                }
                &Step::Enter { part, nonempty } => {
                    return [statements, self.enter(id, part, nonempty)].concat();
                }
                &Step::Exit(part) => return [statements, self.exit(id, part)].concat(),
            }
            id = graph.nodes[last].next;
            if self.is_head[id] {
                return [statements, self.go(last, id, true)].concat();
            }
        }
    }

    /// Ends the anchored search, and tells how far it has read.
    fn stop(&mut self) -> Vec<Statement> {
        self.end_with(Statement::Stop)
    }

    fn end_with(&mut self, ending: Statement) -> Vec<Statement> {
        let Source { anchored, facts, alphabet, .. } = self.source;
        let reads_far = alphabet.look_arounds.iter().any(|look_around| look_around.reads_far);
        if anchored || !(reads_far || facts.of.iter().any(|fact| fact.chooses)) {
            return vec![ending];
        }
        vec![set(Variable::At, Value::Greater(Variable::At, self.only("furthest"))), ending]
    }

    /// Notes how far the anchored search has read, before it goes back.
    fn note_reach(&mut self) -> Option<Statement> {
        let furthest = (!self.source.anchored).then(|| self.only("furthest"))?;
        Some(set(furthest, Value::Greater(furthest, Variable::At)))
    }

    fn write_endings(&mut self) {
        let unset = self.left_over.iter().map(|&slot| set(Variable::Slot(slot), Value::Unset));
        self.blocks[EXHAUSTED] =
            [unset.collect(), self.ask_for_second_pass(), self.stop()].concat();
        self.blocks[GIVE_UP] = self.end_with(Statement::GiveUp);
        if !self.source.facts.of.iter().any(|fact| fact.chooses) {
            return;
        }
        let (returns, top) = (self.only("returns"), self.only("top"));
        let mut arms = std::mem::take(&mut self.returns);
        arms.push((vec![NO_CHOICE], vec![Statement::Goto(EXHAUSTED)]));
        sort::by_key(&mut arms, |arm| arm.0[0]);
        self.blocks[BACK] = self.note_reach().into_iter().collect();
        if !self.source.anchored {
            // This is how the search loop learns what the backtracking has cost.
            let furthest = self.only("furthest");
            self.blocks[BACK]
                .push(set(furthest, Value::Moved(furthest, BYTES_IN_BACKTRACK as isize)));
        }
        self.blocks[BACK].extend([
            set(returns, Value::Moved(returns, 1)),
            goto_if(!Test::Less(Value::Of(returns), Value::Number(MOST_BACKTRACKS)), GIVE_UP),
            Statement::Match(Value::Of(top), arms, vec![Statement::Goto(GIVE_UP)]),
        ]);
    }

    fn nest(mut self) -> Code {
        let targets = |block: &mut Vec<Statement>| {
            let mut targets = Vec::new();
            block.iter_mut().for_each(|statement| statement.targets(&mut targets));
            targets.sort_unstable();
            targets.dedup();
            targets
        };
        let region =
            Region::new(&self.blocks.iter_mut().map(targets).collect::<Vec<_>>(), Some(BACK));
        region.nest(&mut self.code, &mut |_, block| std::mem::take(&mut self.blocks[block]));
        self.code
    }
}
