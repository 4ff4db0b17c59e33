//! The chart: our lead on each workload, on a logarithmic scale.

use crate::speed::{Row, groups};

const WIDTH: f64 = 780.0;
/// The left and right edges of the plot.
const EDGES: (f64, f64) = (180.0, 700.0);
const TOP: f64 = 92.0;
const ROW: f64 = 17.0;
const GROUP_GAP: f64 = 9.0;
/// The powers of two at the edges. A ratio beyond them is cut off, and its label tells the rest.
const POWERS: (i32, i32) = (-3, 5);

const WIN: &str = "#3b7dbf";
const LOSS: &str = "#d9772b";
const INK: &str = "#222";

fn x(ratio: f64) -> f64 {
    let share = (ratio.log2() - f64::from(POWERS.0)) / f64::from(POWERS.1 - POWERS.0);
    EDGES.0 + share.clamp(0.0, 1.0) * (EDGES.1 - EDGES.0)
}

fn text(x: f64, middle: f64, anchor: &str, words: &str) -> String {
    let y = middle + 4.0;
    format!("<text x=\"{x:.1}\" y=\"{y:.1}\" text-anchor=\"{anchor}\">{words}</text>\n")
}

fn bar(from: f64, to: f64, middle: f64, colour: &str) -> String {
    let (x, y, width) = (from.min(to), middle - 6.0, (from - to).abs());
    format!("<rect x=\"{x:.1}\" y=\"{y}\" width=\"{width:.1}\" height=\"12\" fill=\"{colour}\"/>\n")
}

fn dot(x: f64, y: f64) -> String {
    format!("<circle cx=\"{x:.1}\" cy=\"{y}\" r=\"3.5\" fill=\"{INK}\" stroke=\"#fff\"/>\n")
}

fn axis(bottom: f64) -> String {
    let tick = |power: i32| {
        let (x, top) = (x(f64::from(power).exp2()), TOP - ROW / 2.0);
        let label = format!("{}{}×", if power < 0 { "1/" } else { "" }, 1 << power.abs());
        let colour = if power == 0 { INK } else { "#ddd" };
        format!("<path d=\"M{x:.1} {top}V{bottom}\" stroke=\"{colour}\"/>\n")
            + &text(x, top - 10.0, "middle", &label)
    };
    (POWERS.0..=POWERS.1).map(tick).collect()
}

fn legend() -> String {
    let title = text(16.0, 18.0, "start", "Speed of posix-regex-aot over its peers' speed");
    format!("<g font-size=\"15\" font-weight=\"bold\">{title}</g>\n")
        + &bar(16.0, 36.0, 44.0, WIN)
        + &text(42.0, 44.0, "start", "over the faster of regex and PCRE2's JIT")
        + &dot(330.0, 44.0)
        + &text(340.0, 44.0, "start", "over the fastest peer of all")
}

/// An SVG file with a bar and a dot for each row.
pub fn draw(rows: &[Row]) -> String {
    let (mut marks, mut y) = (String::new(), TOP);
    for group in groups(rows) {
        for row in group {
            let lead = row.over_general;
            marks += &text(EDGES.0 - 10.0, y, "end", row.name);
            marks += &bar(x(1.0), x(lead), y, if lead < 1.0 { LOSS } else { WIN });
            marks += &dot(x(row.over_fastest), y);
            marks += &text(WIDTH - 16.0, y, "end", &format!("{lead:.2}×"));
            y += ROW;
        }
        y += GROUP_GAP;
    }
    let (legend, axis) = (legend(), axis(y - GROUP_GAP - ROW / 2.0));
    format!(
        "<svg xmlns=\"http://www.w3.org/2000/svg\" width=\"{WIDTH}\" height=\"{y}\" \
         viewBox=\"0 0 {WIDTH} {y}\" font-family=\"sans-serif\" font-size=\"12\" fill=\"{INK}\">\n\
         <rect width=\"100%\" height=\"100%\" fill=\"#fff\"/>\n{legend}{axis}{marks}</svg>\n"
    )
}
