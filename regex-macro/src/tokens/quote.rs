//! `quote!`, which makes tokens from a template, in the notation of the crate of that name.
//!
//! `#name` stands for the value of that variable. `#(...)*` is repeated for each item of the lists that
//! it names, with any punctuation before the `*` as a separator. The template is kept as a string and
//! filled in when the macro runs, so that it costs a user's build next to nothing.

use proc_macro::{Delimiter, Group, Ident, Literal, Punct, Spacing, Span, TokenStream, TokenTree};

/// The tokens of a template.
macro_rules! quote {
    ($($template:tt)*) => {
        $crate::tokens::quote::quote_spanned!(::proc_macro::Span::call_site()=> $($template)*)
    };
}

/// The same, where the template's own tokens have `$span`.
macro_rules! quote_spanned {
    ($span:expr=> $($template:tt)*) => {{
        let _variables = &mut $crate::tokens::quote::Variables::default();
        $crate::tokens::quote::gather!(_variables (. $($template)*) ($($template)* .));
        _variables.fill(stringify!($($template)*), $span)
    }};
}

/// Adds each variable of a template to `$all`. The template is given twice, shifted by one, so that
/// each token meets the one before it with no recursion but into groups.
macro_rules! gather {
    ($all:ident ($($before:tt)*) ($($token:tt)*)) => {
        $($crate::tokens::quote::gather!(@ $all $before $token);)*
    };
    (@ $all:ident # $name:ident) => { $all.add(stringify!($name), &$name) };
    (@ $all:ident $before:tt ($($inner:tt)*)) => {
        $crate::tokens::quote::gather!($all (. $($inner)*) ($($inner)* .))
    };
    (@ $all:ident $before:tt [$($inner:tt)*]) => {
        $crate::tokens::quote::gather!($all (. $($inner)*) ($($inner)* .))
    };
    (@ $all:ident $before:tt {$($inner:tt)*}) => {
        $crate::tokens::quote::gather!($all (. $($inner)*) ($($inner)* .))
    };
    (@ $all:ident $before:tt $token:tt) => {};
}

pub(crate) use {gather, quote, quote_spanned};

/// A value that a template can name.
pub trait ToTokens {
    fn to_tokens(&self) -> TokenStream;

    /// Its items, if it is a list.
    fn items(&self) -> Option<Vec<TokenStream>> {
        None
    }
}

macro_rules! to_tokens {
    ($value:ident: $($type:ty => $tokens:expr,)*) => {$(
        impl ToTokens for $type {
            fn to_tokens(&self) -> TokenStream {
                let $value = self;
                $tokens.into()
            }
        }
    )*};
}

to_tokens! { value:
    TokenStream => value.clone(),
    TokenTree => value.clone(),
    Ident => TokenTree::from(value.clone()),
    Group => TokenTree::from(value.clone()),
    str => TokenTree::from(Literal::string(value)),
    String => TokenTree::from(Literal::string(value)),
    bool => TokenTree::from(super::ident(&value.to_string())),
    u32 => TokenTree::from(Literal::u32_suffixed(*value)),
    u64 => TokenTree::from(Literal::u64_suffixed(*value)),
    usize => TokenTree::from(Literal::usize_suffixed(*value)),
}

impl<T: ToTokens + ?Sized> ToTokens for &T {
    fn to_tokens(&self) -> TokenStream {
        T::to_tokens(self)
    }

    fn items(&self) -> Option<Vec<TokenStream>> {
        T::items(self)
    }
}

impl<T: ToTokens> ToTokens for Option<T> {
    fn to_tokens(&self) -> TokenStream {
        self.as_ref().map_or_else(TokenStream::new, T::to_tokens)
    }
}

impl<T: ToTokens> ToTokens for Vec<T> {
    fn to_tokens(&self) -> TokenStream {
        joined(self.items().unwrap_or_default())
    }

    fn items(&self) -> Option<Vec<TokenStream>> {
        let mut items = Vec::new();
        for item in self {
            items.push(item.to_tokens());
        }
        Some(items)
    }
}

fn joined(pieces: Vec<TokenStream>) -> TokenStream {
    TokenStream::from_iter(pieces)
}

/// The variables of a template.
#[derive(Default)]
pub struct Variables(Vec<Variable>);

struct Variable {
    name: &'static str,
    /// One, unless it is a list.
    items: Vec<TokenStream>,
    is_list: bool,
}

impl Variables {
    pub fn add(&mut self, name: &'static str, value: &dyn ToTokens) {
        if self.0.iter().all(|known| known.name != name) {
            let (is_list, items) = match value.items() {
                Some(items) => (true, items),
                None => (false, vec![value.to_tokens()]),
            };
            self.0.push(Variable { name, items, is_list });
        }
    }

    pub fn fill(&self, template: &str, span: Span) -> TokenStream {
        let template = template.parse().expect("a template is made of tokens");
        self.substituted(template, span, None)
    }

    fn get(&self, name: &Ident) -> &Variable {
        let name = name.to_string();
        self.0.iter().find(|one| one.name == name).expect("each variable has been gathered")
    }

    /// `template`, filled in. Within a repetition, a list stands for its item at `index`.
    fn substituted(&self, template: TokenStream, span: Span, index: Option<usize>) -> TokenStream {
        let tokens: Vec<_> = template.into_iter().collect();
        let (mut rest, mut pieces) = (&tokens[..], Vec::new());
        while let [token, after @ ..] = rest {
            rest = after;
            let mut own = match (token, after) {
                (pound, [TokenTree::Ident(name), after @ ..]) if is_punct(pound, '#') => {
                    let Variable { items, is_list, .. } = self.get(name);
                    match index {
                        Some(index) if *is_list => pieces.push(items[index].clone()),
                        _ => pieces.extend_from_slice(items),
                    }
                    rest = after;
                    continue;
                }
                (pound, [TokenTree::Group(body), after @ ..])
                    if is_punct(pound, '#') && body.delimiter() == Delimiter::Parenthesis =>
                {
                    let star = after.iter().position(|token| is_punct(token, '*'));
                    let (separator, after) = after.split_at(star.expect("a repetition has a `*`"));
                    let separator = TokenStream::from_iter(separator.to_vec());
                    for index in 0..self.repeats(body.stream()).expect("it names a list") {
                        if index > 0 {
                            pieces.push(self.substituted(separator.clone(), span, None));
                        }
                        pieces.push(self.substituted(body.stream(), span, Some(index)));
                    }
                    rest = &after[1..];
                    continue;
                }
                (TokenTree::Group(group), _) => {
                    let inside = self.substituted(group.stream(), span, index);
                    Group::new(group.delimiter(), inside).into()
                }
                // It must not join with whatever takes the place of the next token.
                (TokenTree::Punct(mark), _) if after.first().is_none_or(|it| is_punct(it, '#')) => {
                    Punct::new(mark.as_char(), Spacing::Alone).into()
                }
                _ => token.clone(),
            };
            own.set_span(span);
            pieces.push(own.into());
        }
        joined(pieces)
    }

    /// The length of the first list that `template` names.
    fn repeats(&self, template: TokenStream) -> Option<usize> {
        let mut follows_pound = false;
        for token in template {
            let found = match &token {
                TokenTree::Ident(name) if follows_pound => {
                    Some(self.get(name)).filter(|one| one.is_list).map(|list| list.items.len())
                }
                TokenTree::Group(group) => self.repeats(group.stream()),
                _ => None,
            };
            if found.is_some() {
                return found;
            }
            follows_pound = is_punct(&token, '#');
        }
        None
    }
}

/// Whether `token` is the punctuation `mark`.
pub fn is_punct(token: &TokenTree, mark: char) -> bool {
    matches!(token, TokenTree::Punct(punct) if punct.as_char() == mark)
}
