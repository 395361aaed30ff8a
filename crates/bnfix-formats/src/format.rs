//! The names of the formats.

use std::fmt;
use std::str::FromStr;

/// A name that is not that of a [`Format`] or [`Target`].
#[derive(Clone, Debug, PartialEq, Eq, thiserror::Error)]
#[error("unknown format {name:?}; choose from {choices}")]
pub struct UnknownFormat {
    name: String,
    choices: String,
}

macro_rules! named {
    ($(#[$doc:meta])* $type:ident { $($(#[$about:meta])* $variant:ident = $name:literal,)* }) => {
        $(#[$doc])*
        #[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
        #[non_exhaustive]
        pub enum $type {
            $($(#[$about])* $variant,)*
        }

        impl $type {
            /// Every choice.
            pub const ALL: &[Self] = &[$(Self::$variant),*];

            /// The name on the command line.
            pub const fn name(self) -> &'static str {
                match self {
                    $(Self::$variant => $name,)*
                }
            }
        }

        impl fmt::Display for $type {
            fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
                f.pad(self.name())
            }
        }

        impl FromStr for $type {
            type Err = UnknownFormat;

            fn from_str(name: &str) -> Result<Self, UnknownFormat> {
                let found = Self::ALL.iter().find(|choice| choice.name().eq_ignore_ascii_case(name));
                let unknown = || UnknownFormat { name: name.to_owned(), choices: [$($name),*].join(", ") };
                found.copied().ok_or_else(unknown)
            }
        }
    };
}

named! {
    /// A format that can be read.
    Format {
        /// BoolNet's `name, rule`, also as saved from a spreadsheet.
        Bnet = "bnet",
        /// BooleanNet's `name* = rule`, with initial values.
        BooleanNet = "booleannet",
        /// `name = rule`, as in Cell Collective's text export and FPCollector's `.bn`.
        Equations = "equations",
        /// AEON's regulations and `$name: rule`.
        Aeon = "aeon",
        /// SBML Level 3 with the qual package. Needs the feature `sbml`.
        Sbml = "sbml",
        /// GINsim's `.ginml` or `.zginml`. Needs the feature `ginsim`.
        Ginsim = "ginsim",
        /// MaBoSS's `.bnd`, with the parameters of its `.cfg`.
        Maboss = "maboss",
        /// BioModelAnalyzer's JSON or XML. Needs the feature `bma`.
        Bma = "bma",
        /// The truth tables of BNS and CANA.
        Cnet = "cnet",
        /// bioLQM's `name:level <- condition`, and mpbn's `name <- rule`.
        Mnet = "mnet",
    }
}

named! {
    /// A format that can be written.
    Target {
        /// BoolNet's `name, rule`.
        Bnet = "bnet",
        /// AEON's regulations and `$name: rule`.
        Aeon = "aeon",
        /// SBML Level 3 with the qual package.
        Sbml = "sbml",
        /// BooleanNet's `name* = rule`.
        BooleanNet = "booleannet",
        /// DIMACS with one model for each fixed point.
        Cnf = "cnf",
    }
}
