//! The XML formats.

#[cfg(feature = "bma")]
mod bma;
#[cfg_attr(not(feature = "sbml"), allow(dead_code, reason = "only SBML needs all of it"))]
mod document;
#[cfg(feature = "ginsim")]
pub(crate) mod ginsim;
#[cfg(any(feature = "sbml", feature = "ginsim"))]
mod levels;
#[cfg(feature = "sbml")]
mod sbml;
#[cfg(any(feature = "sbml", feature = "ginsim"))]
use document::Document;

use crate::error::{Fault, Parsed, not_built, shown};
use crate::{Format, Model};

pub(crate) fn read(text: &str, wanted: Option<Format>) -> Parsed<'_, Model> {
    let document = Document::parse(text)?;
    let root = document.root();
    let format = match root.name() {
        "sbml" => Format::Sbml,
        "gxl" => Format::Ginsim,
        "AnalysisInput" | "Model" | "AnalysisOutput" | "LocalData" => Format::Bma,
        name => {
            let why = format!(
                "this is XML, but its root {} is neither SBML's nor GINsim's nor BMA's",
                shown(name)
            );
            return Err(Fault::unsupported(name, why));
        }
    };
    if let Some(wanted) = wanted.filter(|&wanted| wanted != format) {
        return Err(Fault::invalid(root.name(), format!("this file is {format}, not {wanted}")));
    }
    match format {
        #[cfg(feature = "sbml")]
        Format::Sbml => sbml::read(root),
        #[cfg(feature = "ginsim")]
        Format::Ginsim => ginsim::read(root),
        #[cfg(feature = "bma")]
        Format::Bma => bma::read(root),
        _ => Err(Fault::new(None, not_built(format))),
    }
}
