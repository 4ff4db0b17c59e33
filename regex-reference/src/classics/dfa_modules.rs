//! DFAModules (Navarro and Raffinot, 5.3.3, after Myers): an NFA of small deterministic modules.
//!
//! The tree is cut into modules of at most `k` Thompson states, in which a submodule is one edge. A
//! byte takes two passes. Upwards, each module moves, and tells its parent if it has reached its
//! final state. Downwards, it starts again if its parent has reached its edge. Two passes are
//! enough because a parent's table already crosses the edge of a nullable submodule.

use std::collections::HashSet;

use super::expr::Expr;
use super::thompson::Thompson;

/// A set of one module's states.
type Mask = u16;

/// A search in time `O(mn/k)` and space `O(2^k m/k)`.
pub struct DfaModules {
    /// Parents come before their children.
    modules: Vec<Module>,
    /// For each byte and then each module, the states that the byte enters.
    entered: Vec<Mask>,
}

struct Module {
    parent: usize,
    /// The parent's state before this module's edge; the edge ends at the next. Empty for the root.
    entry: Mask,
    /// The closure of the initial state.
    initial: Mask,
    final_state: Mask,
    /// The closure of each set of states.
    closures: Vec<Mask>,
}

impl DfaModules {
    /// Cuts `expr` into modules of at most `k` states.
    ///
    /// # Panics
    /// If `k` is not in `6..=16`. A choice between two submodules takes six states.
    pub fn new(expr: &Expr, k: usize) -> Self {
        assert!((6..=Mask::BITS as usize).contains(&k), "a module takes 6 to 16 states");
        let mut roots = HashSet::new();
        cut(expr, k, &mut roots);
        let (mut nfas, mut modules) = (Vec::new(), Vec::new());
        let mut pending = vec![(expr, 0, 0)];
        while let Some((root, parent, entry)) = pending.pop() {
            let nfa = Thompson::with_gaps(root, &mut |part, state| {
                let is_module = roots.contains(&std::ptr::from_ref(part));
                pending.extend(is_module.then_some((part, modules.len(), 1 << state)));
                is_module
            });
            let mut closures = vec![0];
            for state in 0..nfa.state_count() {
                let added = mask(nfa.closure(state));
                (0..closures.len()).for_each(|index| closures.push(closures[index] | added));
            }
            let final_state = 1 << (nfa.state_count() - 1);
            modules.push(Module { parent, entry, initial: closures[1], final_state, closures });
            nfas.push(nfa);
        }
        let row = |byte| nfas.iter().map(move |nfa| mask(nfa.entered_by(byte)));
        Self { modules, entered: (0..=255).flat_map(row).collect() }
    }

    /// The number of modules.
    pub fn module_count(&self) -> usize {
        self.modules.len()
    }

    /// Reports each offset at which some match ends, in ascending order.
    pub fn search(&self, text: &[u8], mut report: impl FnMut(usize)) {
        let count = self.modules.len();
        let mut active: Vec<Mask> = vec![0; count];
        for at in 0..=text.len() {
            active[0] |= self.modules[0].initial;
            for (index, module) in self.modules.iter().enumerate().skip(1) {
                let starts = active[module.parent] & module.entry != 0;
                active[index] |= Mask::from(starts) * module.initial;
            }
            if active[0] & self.modules[0].final_state != 0 {
                report(at);
            }
            let Some(&byte) = text.get(at) else { break };
            let entered = &self.entered[usize::from(byte) * count..][..count];
            for (states, entered) in active.iter_mut().zip(entered) {
                *states = *states << 1 & entered;
            }
            for (index, module) in self.modules.iter().enumerate().rev() {
                active[index] = module.closures[usize::from(active[index])];
                let ends = active[index] & module.final_state != 0;
                active[module.parent] |= Mask::from(ends) * (module.entry << 1);
            }
        }
    }
}

/// Chooses the roots of the modules below `expr`, from the leaves up, and returns the number of
/// states that what is left of `expr` adds to its module.
fn cut(expr: &Expr, k: usize, roots: &mut HashSet<*const Expr>) -> usize {
    let mut parts: Vec<_> = expr.children().map(|part| (cut(part, k, roots), part)).collect();
    let own = match expr {
        Expr::Seq(..) | Expr::Group(..) => 0,
        Expr::Nothing | Expr::Empty | Expr::Letter(_) => 1,
        Expr::Star(_) => 2,
        Expr::Choice(..) => 3,
    };
    let mut size = parts.iter().fold(own, |size, part| size + part.0);
    parts.sort_by_key(|part| part.0);
    while size >= k {
        let (largest, part) = parts.pop().expect("a node fits once its parts are modules");
        roots.insert(part);
        size -= largest - 1;
    }
    size
}

fn mask(states: impl IntoIterator<Item = usize>) -> Mask {
    states.into_iter().fold(0, |mask, state| mask | 1 << state)
}
