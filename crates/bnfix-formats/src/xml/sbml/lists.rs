//! The `listOf…` elements, in which SBML keeps everything.

use crate::error::{Fault, Parsed, shown};
use crate::xml::document::Element;

/// What the lists called `list` hold. Anything but the `kinds` is refused, lest a slip lose it.
pub(super) fn members<'d, 'a>(
    parent: Element<'d, 'a>,
    list: &'static str,
    kinds: &[&str],
) -> Parsed<'a, Vec<Element<'d, 'a>>> {
    parent.all(list).try_for_each(|list| only(list, kinds))?;
    Ok(parent.all(list).flat_map(Element::children).collect())
}

pub(super) fn only<'a>(parent: Element<'_, 'a>, kinds: &[&str]) -> Parsed<'a, ()> {
    let Some(stray) = parent.children().find(|child| !kinds.contains(&child.name())) else {
        return Ok(());
    };
    let why = format!("expected `{}`, found {}", kinds.join("` or `"), shown(stray.name()));
    Err(Fault::invalid(stray.name(), why))
}
