//! Gathers the branches of a long alternation that are plain words into a trie.

use crate::alphabet::{Alphabet, ClassId};
use crate::hir::Node;
use crate::options::Policy;
use crate::util::intern::Interner;
use crate::util::sort;

/// A node of a trie.
#[derive(Clone, Debug, Default)]
pub struct Prefix {
    /// The class of each edge, and the node that it leads to. No two classes share a symbol.
    pub edges: Vec<(ClassId, usize)>,
    /// 0 if no word ends here. Of words that begin with each other, a lower rank is preferred.
    pub rank: u32,
}

/// A trie. Its root is the first node.
pub type Trie = Vec<Prefix>;

/// Spells branches as rows of classes that are equal or have nothing in common.
pub(super) struct Speller<'a> {
    alphabet: &'a Alphabet,
    /// The class that each symbol belongs to, in the words so far.
    owners: Vec<Option<ClassId>>,
    /// Groups matter, so a branch with one is no word.
    keeps_groups: bool,
}

impl<'a> Speller<'a> {
    pub fn new(alphabet: &'a Alphabet, keeps_groups: bool) -> Self {
        Self { alphabet, owners: vec![None; alphabet.count()], keeps_groups }
    }

    /// The classes of `branch`, if it is a word of one character or more.
    pub fn spell(&mut self, branch: &Node) -> Option<Vec<ClassId>> {
        let mut word = Vec::new();
        let fits = self.alphabet.count() < usize::from(u16::MAX) && self.push(branch, &mut word);
        // A rank is at most twice a length, and has 16 bits.
        (fits && (1..1 << 15).contains(&word.len())).then_some(word)
    }

    fn push(&mut self, node: &Node, word: &mut Vec<ClassId>) -> bool {
        match node {
            Node::Class(class) => {
                let id = self.alphabet.id(class);
                let symbols = &self.alphabet.class(id).symbols;
                word.push(id);
                if symbols.first().is_some_and(|&first| self.owners[first as usize] == Some(id)) {
                    return true;
                }
                let is_free = symbols.iter().all(|&symbol| self.owners[symbol as usize].is_none());
                if is_free {
                    symbols.iter().for_each(|&symbol| self.owners[symbol as usize] = Some(id));
                }
                is_free
            }
            Node::Group(..) if self.keeps_groups => false,
            Node::Group(..) | Node::Concat(_) => {
                node.children().iter().all(|part| self.push(part, word))
            }
            _ => false,
        }
    }
}

/// The trie of `words`, which `policy` prefers in that order or longest first.
pub(super) fn trie(mut words: Vec<Vec<ClassId>>, policy: Policy) -> Trie {
    if policy == Policy::Posix {
        sort::by_key(&mut words, |word| std::cmp::Reverse(word.len()));
    }
    let (mut trie, mut edges) = (vec![Prefix::default()], Interner::with_empty());
    // For each node, the highest rank at it or below.
    let (mut highest, mut path) = (vec![0], Vec::new());
    for word in words {
        let (mut node, mut rank) = (0, 0);
        path.clear();
        for class in word {
            let child = edges.intern(&[node as u32, class.0]) as usize;
            if child == trie.len() {
                trie[node].edges.push((class, child));
                trie.push(Prefix::default());
                highest.push(0);
            }
            (node, rank) = (child, rank.max(trie[child].rank));
            path.push(node);
        }
        if trie[node].rank == 0 {
            trie[node].rank = 1 + rank.max(highest[node]);
            path.iter().for_each(|&above| highest[above] = highest[above].max(trie[node].rank));
        }
    }
    trie
}
