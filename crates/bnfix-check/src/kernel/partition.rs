//! That the pieces of a count leave nothing out, and take nothing twice.

use bnfix_network::Expr;

use crate::Error;

/// Checks that `cubes`, in any order, are the leaves of a binary tree of decisions. Every solution is
/// then in exactly one of them.
///
/// # Errors
/// If they are not.
pub fn check_partition(cubes: &[Vec<Expr>]) -> Result<(), Error> {
    let mut sorted: Vec<&[Expr]> = cubes.iter().map(Vec::as_slice).collect();
    sorted.sort_unstable();
    // Two cubes that differ only in the sign of their last expression make up the cube without it.
    let mut merged: Vec<&[Expr]> = Vec::new();
    for mut cube in sorted {
        while let Some((&last, rest)) = cube.split_last()
            && merged.pop_if(|other| other.split_last() == Some((&!last, rest))).is_some()
        {
            cube = rest;
        }
        merged.push(cube);
    }
    match merged[..] {
        [[]] => Ok(()),
        _ => Err(Error::bad_proof("the pieces overlap, or leave something out")),
    }
}
