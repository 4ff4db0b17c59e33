//! Seeded patterns and inputs: mostly well formed, with stray special characters mixed in.

use posix_regex_aot_compiler::options::Syntax;

/// Each list holds choices with spaces between. `%` is the backslash that only a basic expression
/// puts before an operator.
const ATOMS: &str = "a a a b b c A _ 1 . . \n";
const ESCAPES: &str = r"^ $ ^ $ \w \W \s \S \b \B \< \> \` \' \. \* \[ \\ \^ \$";
const REPEATS: &str = "* * * %+ %? %{2%} %{0%} %{1,%} %{0,2%} %{,1%} %{,%}";
const STRAYS: &str = r"( ) { } | + ? * ^ $ [ ] - \ \( \) \{ \} \| \+ \? \d \1 %{%} %{2,1%} %{1";
const MEMBERS: &str = "a b c A a-c A-C - - ] [ ^ \\ . : = * ! 1 [:alpha:] [:upper:] [:punct:] \
    [:no:] [=a=] [.a.] [.-.] [.].] [.ab.] [..] [: [. [=";

/// A xorshift generator, so that the cases are the same everywhere.
pub struct Random(u64);

impl Random {
    pub fn new(seed: u64) -> Self {
        Self(seed.wrapping_mul(0x9E37_79B9_7F4A_7C15) | 1)
    }

    fn below(&mut self, bound: usize) -> usize {
        self.0 ^= self.0 << 13;
        self.0 ^= self.0 >> 7;
        self.0 ^= self.0 << 17;
        (self.0 >> 32) as usize % bound
    }

    pub fn one_in(&mut self, odds: usize) -> bool {
        self.below(odds) == 0
    }

    fn pick(&mut self, list: &'static str) -> &'static str {
        let choices: Vec<_> = list.split(' ').collect();
        choices[self.below(choices.len())]
    }

    pub fn pattern(&mut self, syntax: Syntax) -> String {
        self.sequence(2).replace('%', if syntax == Syntax::Bre { "\\" } else { "" })
    }

    fn sequence(&mut self, depth: u32) -> String {
        let mut text = String::new();
        for _ in 0..self.below(3 + depth as usize) {
            match self.below(16) {
                0 | 1 if depth > 0 => text += &format!("%({}%)", self.sequence(depth - 1)),
                2 | 3 => text += &self.bracket(),
                4..=6 => text += self.pick(ESCAPES),
                7 => text += self.pick(STRAYS),
                8 => text += "%|",
                _ => text += self.pick(ATOMS),
            }
            for odds in [4, 40] {
                if self.one_in(odds) {
                    text += self.pick(REPEATS);
                }
            }
        }
        text
    }

    fn bracket(&mut self) -> String {
        let caret = if self.one_in(4) { "^" } else { "" };
        let members: String = (0..=self.below(4)).map(|_| self.pick(MEMBERS)).collect();
        format!("[{caret}{members}]")
    }

    /// A short input, drawn partly from the pattern's own characters.
    pub fn input(&mut self, pattern: &str) -> String {
        let pool: Vec<char> = pattern.chars().take(12).chain("aaabbcAB_1 -\n".chars()).collect();
        (0..self.below(8)).map(|_| pool[self.below(pool.len())]).collect()
    }
}
