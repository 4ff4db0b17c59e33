//! How the planner's options answer, and the record of their answers that `plan()` shows.

/// Why an option does not suit a pattern: a clause that can follow "since".
#[derive(Clone, Copy, Debug)]
pub struct Declined(pub &'static str);

/// Why an automaton that sees only kinds declines.
pub const HAS_LOOK_AROUND: &str = "a look-around in it sees more than one character";

/// What an option answers: itself and a description, or why not.
pub type Offer<T> = Result<(T, String), Declined>;

/// Declines unless `holds`.
pub fn require(holds: bool, otherwise: &'static str) -> Result<(), Declined> {
    if holds { Ok(()) } else { Err(Declined(otherwise)) }
}

/// The planner's choices and reasons, a line each.
#[derive(Clone, Debug, Default)]
pub struct Reasons(pub Vec<String>);

impl Reasons {
    /// Records a choice.
    pub fn say(&mut self, topic: &str, choice: impl AsRef<str>) {
        self.0.push(format!("{topic}: {}", choice.as_ref()));
    }

    /// Records the `offer` of the option called `name`, and takes it if it is not declined.
    pub fn consider<T>(&mut self, topic: &str, name: &str, offer: Offer<T>) -> Option<T> {
        match offer {
            Ok((value, description)) => {
                self.say(topic, description);
                Some(value)
            }
            Err(Declined(why)) => {
                self.say(topic, format!("not {name}, since {why}"));
                None
            }
        }
    }
}
