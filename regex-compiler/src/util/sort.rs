//! A stable sort that is cheap to compile.
//!
//! rustc makes a copy of `std`'s sort, some 2,000 lines of LLVM IR, for each type and each closure.
//! These all share one, which sorts indices. Plain integers are still best sorted by `std`.

use std::cmp::Ordering;

/// Sorts `items`, and keeps the order of those that `compare` finds equal.
pub fn by<T>(items: &mut [T], compare: impl Fn(&T, &T) -> Ordering) {
    if items.len() > 1 {
        let order = sorted_indices(items.len(), &|a, b| compare(&items[a], &items[b]));
        permute(order, &mut |a, b| items.swap(a, b));
    }
}

/// The same, by keys.
pub fn by_key<T, K: Ord>(items: &mut [T], key: impl Fn(&T) -> K) {
    by(items, |a, b| key(a).cmp(&key(b)));
}

/// The same, where a key takes long to make.
pub fn by_cached_key<T, K: Ord>(items: &mut [T], key: impl Fn(&T) -> K) {
    let keys: Vec<K> = items.iter().map(key).collect();
    let order = sorted_indices(keys.len(), &|a, b| keys[a].cmp(&keys[b]));
    permute(order, &mut |a, b| items.swap(a, b));
}

/// The same, by the items themselves.
pub fn ascending<T: Ord>(items: &mut [T]) {
    by(items, T::cmp);
}

fn sorted_indices(count: usize, compare: &dyn Fn(usize, usize) -> Ordering) -> Vec<usize> {
    let mut order: Vec<usize> = (0..count).collect();
    order.sort_by(|&a, &b| compare(a, b));
    order
}

/// Moves the item at `order[index]` to each `index`, one cycle at a time.
fn permute(mut order: Vec<usize>, swap: &mut dyn FnMut(usize, usize)) {
    for first in 0..order.len() {
        let mut index = first;
        loop {
            let source = std::mem::replace(&mut order[index], index);
            if source == first || source == index {
                break;
            }
            swap(index, source);
            index = source;
        }
    }
}
