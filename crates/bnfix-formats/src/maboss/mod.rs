//! MaBoSS: nodes with rates in a `.bnd`, and their parameters in any number of `.cfg` files.

mod bnd;
mod cfg;
mod expression;
mod lexer;
mod rates;

use bnfix_network::NetworkBuilder;

use crate::decode::{decode, plain_spaces};
use crate::error::Fault;
use crate::{Format, Model, ReadError};
pub(crate) use bnd::{resembles, starts_with_node};
use cfg::Config;
pub(crate) use cfg::is_config;

/// Each of `configs` is a name and a content. A later one overrides an earlier one.
pub(crate) fn read(text: &str, name: &str, configs: &[(&str, &[u8])]) -> Result<Model, ReadError> {
    let located = |fault: Fault<'_>| fault.locate(name, text);
    if is_config(text) {
        let why = "this is a MaBoSS `.cfg`, which holds settings and no rules; give the `.bnd`, and this with `--cfg`";
        return Err(located(Fault::unsupported(None, why)));
    }
    let (mut builder, mut config) = (NetworkBuilder::new(), Config::default());
    let nodes = bnd::nodes(&mut builder, text).map_err(located)?;
    let mut notes = Vec::new();
    for &(name, bytes) in configs {
        let (text, note) = decode(bytes).map_err(|cause| ReadError::whole_file(name, cause))?;
        let text = plain_spaces(&text);
        config.read(&builder, &text).map_err(|fault| fault.locate(name, &text))?;
        notes.extend(note.map(|note| crate::Note::new(format!("{name}: {note}"))));
    }
    rates::define(&mut builder, &nodes, &config.parameters, &mut notes).map_err(located)?;
    notes.extend(config.finish(&mut builder));
    Ok(Model { network: builder.finish(), format: Format::Maboss, notes, declared: Vec::new() })
}
