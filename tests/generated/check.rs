//! Generated code against the reference matcher. In a release build this also covers the kernels
//! that are compiled for each pattern.
#![allow(deprecated, reason = "random patterns have notation that the macro warns of")]

use posix_regex_aot::{posix_regex, posix_regex_list};

macro_rules! groups {
    () => {
        |caps| caps.iter().map(|group| group.map(|found| found.range())).collect::<Vec<_>>()
    };
}

macro_rules! check {
    ($regex:expr, $rows:expr) => {
        let re = $regex;
        for (haystack, at, answers) in $rows {
            let all: Vec<_> = re.captures_iter(haystack).map(groups!()).collect();
            let later = re.captures_at(haystack, at).map(groups!());
            let anchored = re.match_at(haystack, at).map(|found| found.range());
            let context = format!("{re} on {haystack:?}, at {at}");
            assert_eq!(format!("{all:?} {later:?} {anchored:?}"), answers, "{context}");
            let spans = re.find_iter(haystack).map(|found| Some(found.range()));
            assert!(spans.eq(all.iter().map(|groups| groups[0].clone())), "{context}");
            assert_eq!(re.is_match_at(haystack, at), later.is_some(), "{context}");
            // Only `find_iter` reads in blocks, and only a long haystack.
            let long = &haystack.repeat(600 / (1 + haystack.len()))[..];
            let all: Vec<_> =
                re.captures_iter(long).map(|caps| caps.get(0).unwrap().range()).collect();
            assert!(re.find_iter(long).map(|found| found.range()).eq(all), "{context}, repeated");
        }
    };
}

macro_rules! check_list {
    ($list:expr, $rows:expr) => {
        let list = $list;
        for (haystack, answers) in $rows {
            let found =
                |rule| (rule, list.get(rule).unwrap().captures(haystack).map(groups!()).unwrap());
            let all: Vec<_> = list.matching(haystack).map(found).collect();
            assert_eq!(format!("{all:?}"), answers, "{list:?} on {haystack:?}");
            let first = list.first(haystack).map(|(rule, _)| rule);
            let first = first.zip(list.first(haystack).map(|found| found.1).map(groups!()));
            assert_eq!(first.as_ref(), all.first(), "{list:?} on {haystack:?}");
        }
    };
}

include!(concat!(env!("OUT_DIR"), "/cases.rs"));
