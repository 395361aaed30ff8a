//! Comparing levels.

use bnfix_network::{Expr, NetworkBuilder, VarId};

use super::Cursor;

#[derive(Clone, Copy, PartialEq, Eq, Hash)]
pub(crate) enum Comparison {
    Equal,
    Unequal,
    Below,
    AtMost,
    Above,
    AtLeast,
}

impl Comparison {
    /// Takes the symbol of a comparison, if one comes next.
    pub(crate) fn take(rest: &mut Cursor<'_>) -> Option<Self> {
        const SYMBOLS: [(&str, Comparison); 7] = [
            ("==", Comparison::Equal),
            ("!=", Comparison::Unequal),
            ("<=", Comparison::AtMost),
            (">=", Comparison::AtLeast),
            ("=", Comparison::Equal),
            ("<", Comparison::Below),
            (">", Comparison::Above),
        ];
        rest.peek();
        if rest.rest().starts_with("=>") || rest.rest().starts_with("<=>") {
            return None;
        }
        SYMBOLS.iter().find(|(symbol, _)| rest.eat(symbol)).map(|&(_, comparison)| comparison)
    }

    /// "The level of `species` compares in this way with `level`".
    pub(crate) fn with_level(
        self,
        builder: &mut NetworkBuilder,
        species: VarId,
        level: u32,
    ) -> Expr {
        let reaches = builder.at_least(species, level);
        let passes = builder.at_least(species, level.saturating_add(1));
        self.of_bounds(builder, reaches, !passes)
    }

    /// The comparison of two things, given "left ≥ right" and "left ≤ right".
    pub(crate) fn of_bounds(
        self,
        builder: &mut NetworkBuilder,
        at_least: Expr,
        at_most: Expr,
    ) -> Expr {
        match self {
            Self::AtLeast | Self::Below => at_least.negate_if(self == Self::Below),
            Self::Above | Self::AtMost => at_most.negate_if(self == Self::Above),
            Self::Equal | Self::Unequal => match (at_least, at_most) {
                (Expr::TRUE, other) | (other, Expr::TRUE) => other,
                _ => builder.and(&[at_least, at_most]),
            }
            .negate_if(self == Self::Unequal),
        }
    }
}
