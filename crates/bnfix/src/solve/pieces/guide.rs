//! What the counter hands out as a proof, in the checker's own types: the two crates share no code.

use bnfix_check::pieces::{Claim, Guide, Step, Steps, Whole};
use bnfix_count::pieces::{self, Finished, Job, TracedArm};

/// The guide to `finished`, unless the trace of `job` outgrew its memory.
pub(super) fn guide(job: &Job, finished: &[Finished]) -> Option<Guide> {
    let mut steps = Steps::default();
    let guide = job.guide(finished, &mut |step| match step {
        pieces::Step::Branch(on, arms) => steps.push(Step::Branch(on, arms.each_ref().map(claim))),
        pieces::Step::Whole(seed, how, hint) => steps.push(Step::Whole(seed, whole(how), &hint)),
    })?;
    Some(match guide {
        pieces::Guide::Dtree(leaves) => Guide::Dtree(leaves),
        pieces::Guide::Steps(roots) => {
            roots.iter().for_each(|root| steps.push_root(claim(root)));
            Guide::Steps(steps)
        }
    })
}

fn claim(arm: &TracedArm) -> Claim<'_> {
    match arm {
        TracedArm::Conflict => Claim::Empty,
        TracedArm::Barren(part) => Claim::Barren(*part),
        TracedArm::Parts(parts) => Claim::Split(&[], parts),
    }
}

fn whole(how: pieces::Whole) -> Whole {
    match how {
        pieces::Whole::Tables => Whole::Tables,
        pieces::Whole::Sweep => Whole::Sweep,
        pieces::Whole::Diagram => Whole::Diagram,
    }
}
