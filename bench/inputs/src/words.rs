//! Vocabularies: the common words of a language, then a long tail of coined ones.

use std::cmp::Reverse;
use std::collections::HashSet;

use fastrand::Rng;

use crate::{chance, pick};

/// The parts that a vocabulary is made of, each a space-separated list.
pub struct Language {
    /// Roughly by falling frequency.
    common: &'static str,
    prefixes: &'static str,
    onsets: &'static str,
    rhymes: &'static str,
    suffixes: &'static str,
    /// Names that the text mentions now and then.
    pub names: [&'static str; 5],
}

/// English.
pub const ENGLISH: Language = Language {
    common: "the and of to a I in that it was he you his is with for had as not her at my on have \
        be she but which we from this by all they said were there so one me what no been would when \
        an are if him out up into then could their your them will very do now more upon some who \
        about little time know down over only before other than any man should well see after come \
        like our just house through think again long never made way here how much day must back \
        good night door old where room great went nothing came first hand might those away morning \
        something eyes face without looking right last still found thought always left water light \
        because young people while between under small place asked woman another heard enough head \
        window letter going moment himself street evening question country behind friend business \
        together answered perhaps turning quickly garden family several money paper matter voice \
        standing open table against years world whole across during herself already brought river \
        walking certainly children station believe remember different suddenly knowledge village \
        interest possible anything important afternoon following yesterday happened next six box \
        understand government experience beautiful immediately conversation particularly journey \
        circumstances neighbourhood extraordinary explanation recognized disappointment exactly",
    prefixes: "un re in dis over under inter pre con de sub trans mis out counter ex",
    onsets: "b c d f g h l m n p r s t v w br ch cl cr fl gr pl pr sh sp st th tr t s r n l",
    rhymes: "a e i o u an en in on ar er or al el il at et it es is ea ou ic am ur ent ast",
    suffixes: "s ed ing er ly tion ment ness able ive al ity ous ers ings e y",
    names: ["Martha Quill", "Tobias Wren", "Edith Lowell", "Captain Ferrars", "Doctor Penhallow"],
};

/// Russian.
pub const RUSSIAN: Language = Language {
    common: "и в не на я что он с как это а то она по но к у ты из мы за вы так же от всё был его \
        только бы мне было вот меня ещё нет о когда теперь даже ну если уже или быть него до вас \
        опять ведь там потом себя ничего может они тут где есть надо для тебя чем была сам без \
        человек чего раз тоже под жизнь будет тогда кто этот говорил потому какой совсем здесь \
        один почти сейчас были куда зачем сказать никогда сегодня можно наконец другой после \
        больше через всегда конечно между хорошо перед иногда лучше нельзя время дело день рука \
        работа слово место вопрос лицо глаза сторона дом дорога голова вечером утром письмо окно \
        город деревня спросил ответил подумал посмотрел действительно обстоятельства \
        необходимость происходит разговаривать государство удовольствие",
    prefixes: "по на за пере при от вы до раз пред не под об у",
    onsets: "б в г д ж з к л м н п р с т х ч ш ст пр тр сл кр в н т с л",
    rhymes: "а е и о у о е а ов ен ар ол ир ат ан ор ел ы я",
    suffixes: "ть ный ная ого ение ость ами ли ет ют ся ка ом ий ых",
    names: ["Марфа Белова", "Тихон Громов", "Елена Сомова", "Капитан Фомин", "Доктор Пименов"],
};

/// The number of coined words in a vocabulary.
const COINED: usize = 12_000;

impl Language {
    fn coin(&self, rng: &mut Rng) -> String {
        let mut word = String::new();
        if chance(rng, 40) {
            word += pick(rng, self.prefixes);
        }
        for _ in 0..rng.usize(1..=3) {
            word += pick(rng, self.onsets);
            word += pick(rng, self.rhymes);
        }
        word + pick(rng, self.suffixes)
    }

    /// Distinct words, by falling frequency.
    pub fn vocabulary(&self) -> Vec<String> {
        let (mut rng, mut seen) = (Rng::with_seed(3), HashSet::new());
        let coined = std::iter::repeat_with(|| self.coin(&mut rng)).take(COINED);
        let common = self.common.split_whitespace().map(str::to_owned);
        common.chain(coined).filter(|word| seen.insert(word.clone())).collect()
    }
}

/// A word of `vocabulary`, by a law close to Zipf's.
pub(crate) fn draw<'a>(rng: &mut Rng, vocabulary: &'a [String]) -> &'a str {
    let rank = (vocabulary.len() as f64).powf(rng.f64().powf(1.25));
    &vocabulary[rank as usize - 1]
}

/// The `count` rarest English words of at least `length` letters.
pub fn rare(count: usize, length: usize) -> Vec<String> {
    let long = ENGLISH.vocabulary().into_iter().rev().filter(|word| word.len() >= length);
    let words: Vec<_> = long.take(count).collect();
    assert_eq!(words.len(), count, "the vocabulary has too few long words");
    words
}

/// An alternation of `count` long words. Longer ones come first, so Perl's rules give POSIX's match.
pub fn alternation(count: usize) -> String {
    let mut words = rare(count, 12);
    words.sort_by_key(|word| Reverse(word.len()));
    words.join("|")
}
