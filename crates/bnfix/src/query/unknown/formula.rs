//! A truth table as a short rule.
//!
//! # References
//!
//! - Minato, *Fast generation of irredundant sum-of-products forms from binary decision diagrams*
//!   (SASIMI 1992), after Morreale: the recursion used here.

/// Some variables, by position, each with a value.
type Term = Vec<(usize, bool)>;

/// The function with these `rows` in `.bnet` syntax. The first of `names` is the lowest bit of a row.
pub(super) fn formula(rows: &[bool], names: &[&str]) -> String {
    let (terms, _) = cover(rows, rows);
    let spelled = |term: &Term| {
        let literal =
            |&(at, on): &(usize, bool)| format!("{}{}", if on { "" } else { "!" }, names[at]);
        if term.is_empty() {
            "1".to_owned()
        } else {
            term.iter().map(literal).collect::<Vec<_>>().join(" & ")
        }
    };
    if terms.is_empty() {
        "0".to_owned()
    } else {
        terms.iter().rev().map(spelled).collect::<Vec<_>>().join(" | ")
    }
}

/// Terms, none of which can be dropped or shortened, that hold in all `needed` rows and only in
/// `allowed` ones; and the rows in which they hold.
fn cover(needed: &[bool], allowed: &[bool]) -> (Vec<Term>, Vec<bool>) {
    if !needed.contains(&true) {
        return (Vec::new(), needed.to_vec());
    } else if !allowed.contains(&false) {
        return (vec![Vec::new()], allowed.to_vec());
    }
    let (half, last) = (needed.len() / 2, needed.len().ilog2() as usize - 1);
    let (mut terms, mut covered) = (Vec::new(), Vec::new());
    // What the other half does not allow needs the last variable.
    for (own, other, value) in [(0, half, false), (half, 0, true)] {
        let only_here: Vec<bool> =
            (0..half).map(|row| needed[own + row] && !allowed[other + row]).collect();
        let (found, rows) = cover(&only_here, &allowed[own..][..half]);
        terms.extend(found.into_iter().map(|term| [term, vec![(last, value)]].concat()));
        covered.extend(rows);
    }
    let is_left = |row: usize| needed[row] && !covered[row];
    let left: Vec<bool> = (0..half).map(|row| is_left(row) || is_left(half + row)).collect();
    let in_both: Vec<bool> = (0..half).map(|row| allowed[row] && allowed[half + row]).collect();
    let (found, rows) = cover(&left, &in_both);
    terms.extend(found);
    covered.iter_mut().zip(rows.iter().cycle()).for_each(|(own, &more)| *own |= more);
    (terms, covered)
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn every_function_of_three_variables_is_spelled_right() {
        for bits in 0..=255u8 {
            let rows: Vec<bool> = (0..8).map(|row| bits >> row & 1 == 1).collect();
            let (terms, covered) = cover(&rows, &rows);
            let holds = |row: usize| {
                terms.iter().any(|term| term.iter().all(|&(at, on)| (row >> at & 1 == 1) == on))
            };
            assert_eq!(((0..8).map(holds).collect::<Vec<_>>(), covered), (rows.clone(), rows));
        }
        let spell = |rows: [u8; 4]| formula(&rows.map(|row| row == 1), &["a", "b"]);
        assert_eq!(
            [[0; 4], [1; 4], [0, 1, 1, 1], [0, 1, 0, 0]].map(spell),
            ["0", "1", "a | b", "a & !b"]
        );
    }
}
