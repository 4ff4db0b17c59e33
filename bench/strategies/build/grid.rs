//! The patterns of the map: two texts, by three costs of filtering, by three sizes.

use fastrand::Rng;
use inputs::letters;

/// The branches in a pattern. Each has about a dozen positions.
const BRANCHES: [usize; 3] = [1, 4, 32];

pub struct Cell {
    pub text: &'static str,
    /// A function of the `inputs` crate.
    pub generator: &'static str,
    pub shape: &'static str,
    pub pattern: String,
}

impl Cell {
    /// The letters and classes in the pattern.
    pub fn size(&self) -> usize {
        let literal = |text: &str| text.chars().filter(|c| !"(?:|)*+".contains(*c)).count();
        let parts = self.pattern.split('[');
        parts
            .map(|part| part.split_once(']').map_or(literal(part), |(_, rest)| 1 + literal(rest)))
            .sum()
    }
}

pub fn cells() -> Vec<Cell> {
    let (mut cells, mut rng) = (Vec::new(), Rng::with_seed(56));
    for (text, generator) in [("DNA", "dna"), ("English", "prose::english")] {
        let branches = if text == "DNA" { dna } else { english };
        for shape in ["prefix", "inner", "classes"] {
            let (before, branches, after) = branches(&mut rng, shape);
            for count in BRANCHES {
                let pattern = format!("{before}(?:{}){after}", branches[..count].join("|"));
                cells.push(Cell { text, generator, shape, pattern });
            }
        }
    }
    cells
}

/// What comes before an alternation, its branches, and what comes after.
type Branches = (&'static str, Vec<String>, &'static str);

const MOST: usize = BRANCHES[BRANCHES.len() - 1];

/// Ten classes from `choices`, one of them repeated.
fn classes(rng: &mut Rng, choices: &[&str]) -> String {
    let repeated = rng.usize(6..9);
    let class = |index| {
        format!(
            "[{}]{}",
            choices[rng.usize(..choices.len())],
            if index == repeated { "+" } else { "" }
        )
    };
    (0..10).map(class).collect()
}

fn dna(rng: &mut Rng, shape: &str) -> Branches {
    let text = inputs::dna();
    // Motifs come from the text, so each occurs.
    let motifs = text.lines().step_by(100).take(MOST).map(|line| &line[30..42]);
    match shape {
        "prefix" => {
            let branch = |motif: &str| {
                format!("{}(?:{})*{}", &motif[..9], letters(rng, "acgt", 2), &motif[9..])
            };
            ("", motifs.map(branch).collect(), "")
        }
        "inner" => ("[acg]+[acgt]?", motifs.map(str::to_owned).collect(), "[ct]*"),
        _ => {
            let choices = ["ac", "ag", "at", "cg", "ct", "gt", "acg", "act", "agt", "cgt"];
            ("", (0..MOST).map(|_| classes(rng, &choices)).collect(), "")
        }
    }
}

fn english(rng: &mut Rng, shape: &str) -> Branches {
    let vocabulary = inputs::words::ENGLISH.vocabulary();
    let words = vocabulary.iter().filter(|word| word.len() >= 10).take(MOST);
    match shape {
        "prefix" => ("", words.map(|word| format!("{word}(?:s|ly)?")).collect(), ""),
        "inner" => ("[a-z]+ ", words.cloned().collect(), " [a-z]+"),
        _ => {
            let choices = ["a-m", "e-t", " -h", "h-z", "a-o", " -n"];
            ("", (0..MOST).map(|_| classes(rng, &choices)).collect(), "")
        }
    }
}
