//! Why something is built or not, as `plan()` shows it.

/// Why something cannot be built for a pattern: a clause that can follow "since".
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub struct Declined(pub &'static str);

/// Why an automaton that sees only the characters on either side declines.
pub const HAS_LOOK_AROUND: &str = "a look-around in it sees more than one character";

/// Something that was built, with its description; or why it was not.
pub type Described<T> = Result<(T, String), Declined>;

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

    /// Records what came of building the thing called `name`, and gives it unless it was declined.
    pub fn record<T>(&mut self, topic: &str, name: &str, built: Described<T>) -> Option<T> {
        match built {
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
