//! The dot language, and the look that all pictures share.

use std::fmt::Display;

/// The node that stands for a match. Edges into it read nothing.
pub const MATCH: &str = "match";

/// The words on an edge, a line each. Empty ones are left out.
#[derive(Default)]
pub struct Label<'a> {
    /// What the edge reads.
    pub reads: &'a str,
    /// What must hold.
    pub condition: &'a str,
    /// What it does.
    pub operations: &'a [String],
}

pub struct Graph(String);

impl Graph {
    pub fn new() -> Self {
        Self(format!(
            "digraph {{
  rankdir=LR
  node [shape=circle, fontname=\"monospace\"]
  edge [fontname=\"monospace\", fontsize=11]
  {MATCH} [shape=doublecircle]\n"
        ))
    }

    /// An arrow from nowhere into `state`.
    pub fn start(&mut self, state: u32, condition: &str) {
        self.0 += &format!("  start{state} [shape=point]\n");
        self.edge(format!("start{state}"), Some(state), &Label { condition, ..Label::default() });
    }

    /// An edge to a state, or else to [`MATCH`].
    pub fn edge(&mut self, from: impl Display, to: Option<u32>, label: &Label<'_>) {
        let coloured = |colour: &str, text: &str| {
            (!text.is_empty()).then(|| format!("<font color=\"{colour}\">{}</font>", escape(text)))
        };
        let lines = [coloured("black", label.reads), coloured("#b04000", label.condition)];
        let operations = label.operations.iter().map(|text| coloured("#1050b0", text));
        let lines: Vec<_> = lines.into_iter().chain(operations).flatten().collect();
        let label = format!("label=<{}>", lines.join("<br/>"));
        self.0 += &match to {
            Some(to) => format!("  {from} -> {to} [{label}]\n"),
            None => format!("  {from} -> {MATCH} [{label}, style=dashed]\n"),
        };
    }

    pub fn finish(self) -> String {
        self.0 + "}\n"
    }
}

/// Graphviz reads entities in an HTML label, and after them escapes such as `\N`.
fn escape(text: &str) -> String {
    let text = text.replace('&', "&amp;").replace('<', "&lt;").replace('>', "&gt;");
    text.replace('\\', "\\\\").replace(']', "&#93;")
}
