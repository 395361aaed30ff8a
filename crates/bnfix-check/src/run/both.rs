//! Running two independent parts of a proof side by side.

use std::thread;

use bnfix_network::Stop;

use crate::Error;

/// The results of `first` and `second`, or the error of the earlier one that fails, whether or not
/// they run in `parallel`. Each has to heed the signal that it is given.
pub(crate) fn both<A, B: Send, E: From<Error>>(
    parallel: bool,
    stop: &Stop,
    first: impl FnOnce(&Stop) -> Result<A, E>,
    second: impl Fn(&Stop) -> Result<B, Error> + Sync,
) -> Result<(A, B), E> {
    let own = stop.child(None);
    thread::scope(|scope| {
        let spawn = || thread::Builder::new().spawn_scoped(scope, || second(&own)).ok();
        let helper = parallel.then(spawn).flatten();
        let first = first(stop).inspect_err(|_| own.request())?;
        let second = match helper {
            Some(helper) => helper.join().unwrap_or_else(|panic| std::panic::resume_unwind(panic)),
            None => second(stop),
        };
        Ok((first, second?))
    })
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn a_failure_of_either_part_is_reported_and_the_first_ends_the_second() {
        let fails = |_: &Stop| Err::<(), _>(Error::Invalid(String::new()));
        let one = |_: &Stop| Ok::<_, Error>(1);
        let endless = |stop: &Stop| -> Result<(), Error> {
            loop {
                stop.check()?;
            }
        };
        for parallel in [false, true] {
            let stop = Stop::new();
            assert_eq!(both(parallel, &stop, one, |_| Ok(2)).unwrap(), (1, 2));
            assert!(matches!(both(parallel, &stop, one, fails), Err(Error::Invalid(_))));
            assert!(matches!(both(parallel, &stop, fails, endless), Err(Error::Invalid(_))));
        }
    }
}
