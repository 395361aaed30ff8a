//! Names for variables that a file tells apart by number, and may label alike or not at all.

use rustc_hash::{FxHashMap, FxHashSet};

use crate::Note;
use crate::error::shown;

/// A distinct name for each number and label: the label if it is unique, or else `label_7`, or `x7`
/// where it is empty.
pub(crate) fn unique_names(labels: &[(i64, &str)], notes: &mut Vec<Note>) -> Vec<String> {
    let mut uses = FxHashMap::<&str, usize>::default();
    labels.iter().for_each(|&(_, label)| *uses.entry(label).or_default() += 1);
    let (mut names, mut made, mut shared) = (Vec::new(), FxHashSet::default(), Vec::new());
    for &(number, label) in labels {
        if !label.is_empty() && uses[label] == 1 {
            names.push(label.to_owned());
            continue;
        }
        let mut name =
            if label.is_empty() { format!("x{number}") } else { format!("{label}_{number}") };
        while uses.contains_key(name.as_str()) || !made.insert(name.clone()) {
            name.push('_');
        }
        shared.extend((!label.is_empty()).then(|| shown(&name)));
        names.push(name);
    }
    notes.extend(Note::listing("shown with their ids, since the name is not unique", shared));
    names
}
