//! Lists against a loop over their rules, each run alone by the reference matcher.

use posix_regex_aot::{AnyCaptures, Haystack};
use regex_compiler::list::Rule;
use regex_compiler::options::{Build, Encoding, Options};
use regex_compiler::testing::{Groups, leaked_list};
use regex_reference::Reference;
use regex_reference::generate::{self, Case, Rng};

fn spans<H: Haystack + ?Sized>(groups: AnyCaptures<'_, H>) -> Groups {
    groups.iter().map(|group| group.map(|found| found.range())).collect()
}

/// Tells how many haystacks it tried.
fn check<H: Haystack + ?Sized>(cases: &[Case], rng: &mut Rng, read: fn(&[u8]) -> &H) -> usize {
    // An unoptimised build serializes the rules.
    let build = if rng.bool() { Build::Optimized } else { Build::Unoptimized };
    let rule = |case: &Case| Rule {
        pattern: case.pattern.clone(),
        options: Options { build, ..case.options() },
    };
    let rules: Vec<_> = cases.iter().map(rule).collect();
    let list = leaked_list::<H>(&rules).unwrap();
    let alone: Vec<_> =
        rules.iter().map(|rule| Reference::new(&rule.pattern, &rule.options).unwrap()).collect();
    let mut haystacks: Vec<_> = cases.iter().flat_map(|case| &case.haystacks).collect();
    rng.shuffle(&mut haystacks);
    haystacks.truncate(20);
    for &bytes in &haystacks {
        let (haystack, number) = (read(bytes), rng.usize(..rules.len()));
        let context = || {
            let rules: Vec<_> = cases.iter().map(|case| (&case.pattern, &case.options)).collect();
            format!("{rules:?} on \"{}\"", bytes.escape_ascii())
        };
        let found = |(rule, one): (usize, &Reference)| Some((rule, one.captures_at(bytes, 0)?));
        let expected: Vec<_> = alone.iter().enumerate().filter_map(found).collect();
        let numbers: Vec<_> = expected.iter().map(|found| found.0).collect();
        assert_eq!(list.matching(haystack).collect::<Vec<_>>(), numbers, "{}", context());
        assert_eq!(list.is_match(haystack), !expected.is_empty(), "{}", context());
        let first = list.first(haystack).map(|(rule, groups)| (rule, spans(groups)));
        assert_eq!(first.as_ref(), expected.first(), "{}", context());

        let (rule, all) = (list.get(number).unwrap(), alone[number].captures_all(bytes));
        assert_eq!(
            rule.captures_iter(haystack).map(spans).collect::<Vec<_>>(),
            all,
            "{}",
            context()
        );
        let whole = all.iter().map(|groups| groups[0].clone());
        assert!(
            rule.find_iter(haystack).map(|found| Some(found.range())).eq(whole),
            "{}",
            context()
        );
    }
    haystacks.len()
}

#[test]
fn a_list_answers_as_a_loop_over_its_rules() {
    crate::for_seeds("lists", 300, |rng| {
        let cases = generate::list(rng);
        match cases[0].options().encoding() {
            Encoding::Str => check(&cases, rng, |bytes| str::from_utf8(bytes).unwrap()),
            _ => check(&cases, rng, |bytes| bytes),
        }
    });
}
