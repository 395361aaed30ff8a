//! Validating a long list with few questions.
//!
//! When varisat finds that a point does not break a constraint, it names the values on which that
//! rests: a *cube*. Its answer then holds for every state in the cube, so a later point only has to
//! lie in one, and that is tested for hundreds of points at once.
//!
//! Invariant: a lane is taken out of `left` only by a cube that varisat gave for this constraint.
//! No rule is ever evaluated here.

use bnfix_network::States;
use rustc_hash::FxHashMap;

use super::group::{Cube, Group, contradiction};
use crate::kernel::lanes::Lanes;
use crate::{Error, tuning};

/// Up to `LANES` of some points, from position `start` on.
pub(super) struct Block<'a> {
    pub(super) points: &'a States,
    pub(super) start: usize,
    /// The lanes that hold a point.
    pub(super) used: Lanes,
    pub(super) variables: &'a [Lanes],
}

/// The cubes in which one constraint is known to hold.
#[derive(Default)]
pub(super) struct Cover {
    /// The cubes that were needed lately, which are tried first.
    recent: Vec<Cube>,
    /// The cube for each pattern of the group's variables that was asked about.
    by_pattern: FxHashMap<Box<[u64]>, Cube>,
}

impl Cover {
    /// Whether every point of `block` meets constraint `index` of `group`. Adds the memory that
    /// it takes to `words`.
    #[inline(always)]
    pub(super) fn passes(
        &mut self,
        group: &mut Group,
        index: usize,
        block: &Block<'_>,
        words: &mut usize,
    ) -> Result<bool, Error> {
        let mut left = block.used;
        for cube in &self.recent {
            left = outside(left, cube, block.variables);
            if left.is_empty() {
                return Ok(true);
            }
        }
        self.extend(group, index, block, left, words)
    }

    /// Goes on with the points that no recent cube holds.
    fn extend(
        &mut self,
        group: &mut Group,
        index: usize,
        block: &Block<'_>,
        mut left: Lanes,
        words: &mut usize,
    ) -> Result<bool, Error> {
        let mut key = Vec::new();
        while let Some(lane) = left.any() {
            let point = block.points.get(block.start + lane).expect("the lane is used");
            key.clear();
            key.extend(group.masks.iter().map(|&(at, mask)| point.words()[at] & mask));
            let cube = match self.by_pattern.get(&key[..]) {
                Some(cube) => cube.clone(),
                None => {
                    let Some(cube) = group.safe_cube(index, point)? else { return Ok(false) };
                    *words += key.len() + cube.len() + 10;
                    self.by_pattern.insert(key[..].into(), cube.clone());
                    cube
                }
            };
            let rest = outside(left, &cube, block.variables);
            if rest == left {
                return Err(contradiction());
            }
            left = rest;
            if self.recent.len() >= tuning::RECENT_CUBES {
                self.recent.clear();
            }
            self.recent.push(cube);
        }
        Ok(true)
    }
}

/// Those of `lanes` whose state is not in `cube`.
#[inline(always)]
fn outside(lanes: Lanes, cube: &Cube, variables: &[Lanes]) -> Lanes {
    let mut inside = lanes;
    for &(var, value) in cube.iter() {
        inside = inside.where_is(variables[var.index()], value);
    }
    lanes.where_is(inside, false)
}

/// [`Cover::passes`] for every constraint of every group. `covers` has one for each, in order.
#[multiversion::multiversion(targets("x86_64+avx512f", "x86_64+avx2"))]
pub(super) fn all_pass(
    covers: &mut [Cover],
    groups: &mut [Group],
    block: &Block,
    words: &mut usize,
) -> Result<bool, Error> {
    let mut covers = covers.iter_mut();
    for group in groups {
        for index in 0..group.len() {
            let cover = covers.next().expect("each constraint has a cover");
            if !cover.passes(group, index, block, words)? {
                return Ok(false);
            }
        }
    }
    assert!(covers.next().is_none(), "each cover has a constraint");
    Ok(true)
}
