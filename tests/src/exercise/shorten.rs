//! Makes an input shorter for as long as it still fails.
//!
//! This is after Zeller and Hildebrandt, "Simplifying and Isolating Failure-Inducing Input", 2002.

use anyhow::Result;

/// Drops ever smaller runs of `items`, but never the last item. Each attempt takes one from `budget`.
pub(super) fn shorten<T: Clone>(
    mut items: Vec<T>,
    budget: &mut usize,
    mut fails: impl FnMut(&[T]) -> Result<bool>,
) -> Result<Vec<T>> {
    let mut run = items.len().saturating_sub(1);
    while run > 0 {
        let (mut start, before) = (0, items.len());
        while start + 1 < items.len() && *budget > 0 {
            *budget -= 1;
            let end = (start + run).min(items.len() - 1);
            let fewer = [&items[..start], &items[end..]].concat();
            match fails(&fewer)? {
                true => items = fewer,
                false => start = end,
            }
        }
        // Dropping one item may have freed an earlier one.
        if run > 1 || items.len() == before {
            run /= 2;
        }
    }
    Ok(items)
}

#[cfg(test)]
mod tests {
    use super::shorten;

    #[test]
    fn only_what_the_failure_needs_is_left() {
        let fails = |items: &[u8]| Ok(items.contains(&17) && items.contains(&80));
        let shortest = shorten(Vec::from_iter(0..100), &mut 1000, fails);
        assert_eq!(shortest.unwrap(), [17, 80, 99]);
    }
}
