//! Reads one of a list of words, and goes on to the others that fit.

use super::{AT, Lowering, goto_if, set};
use crate::backtrack::graph::NodeId;
use crate::code::statement::{Statement, Test, Value, Variable};

impl Lowering<'_, '_> {
    /// Node `id`, whose words are in `trie`, and what follows it.
    pub(super) fn word(&mut self, id: NodeId, trie: usize) -> Vec<Statement> {
        let (cells, root) = (self.code.table(self.source.cells.to_vec()), self.source.roots[trie]);
        let next = self.source.graph.nodes[id].next;
        let none = goto_if(Test::Equal(Value::FittingWords, Value::Number(0)), self.failure(id));
        let take = set(Variable::At, Value::WordEnd);
        if !self.source.facts.of[id].chooses {
            let walk = Statement::Walk { cells, root, tried: Value::Number(0) };
            return [vec![walk, none, take], self.go(id, next, false)].concat();
        }
        let (from, rank, seek) =
            (self.of_choice("from", id), self.of_choice("rank", id), self.new_block());
        let back = vec![set(Variable::At, Value::Of(from)), Statement::Goto(seek)];
        let mut open = self.open(id, self.first_choice(id), back);
        open.extend([set(from, AT), set(rank, Value::WordRank)]);
        let found = vec![
            Statement::Walk { cells, root, tried: Value::Of(rank) },
            none,
            Statement::If(Test::Less(Value::Number(1), Value::FittingWords), open),
            take,
        ];
        self.blocks[seek] = [found, self.go(id, next, false)].concat();
        vec![set(rank, Value::Number(0)), Statement::Goto(seek)]
    }
}
