//! Arguments that several commands share.

use std::path::PathBuf;
use std::time::Duration;

use bnfix::{Changes, Error, Inputs, Model, ModelFormat, Options, Plan};
use clap::builder::{PossibleValuesParser, TypedValueParser};
use clap::{Args, ValueHint, value_parser};

#[derive(Debug, Args)]
#[command(next_help_heading = "Common options", next_display_order = 900)]
pub struct Common {
    /// Write the result to FILE, which appears only once it is whole
    #[arg(short, long, global = true, value_name = "FILE", value_hint = ValueHint::FilePath)]
    pub output: Option<PathBuf>,
    /// Skip the independent cross-check
    #[arg(long, global = true)]
    pub no_verify: bool,
    /// Use at most N threads [default: one per core]
    #[arg(long, global = true, value_name = "N", value_parser = value_parser!(u16).range(0..=1024))]
    pub threads: Option<u16>,
    /// Stop the whole run after this long, with exit status 3
    #[arg(long, global = true, value_name = "SECONDS", value_parser = seconds)]
    pub timeout: Option<Duration>,
    /// Memory for the counter, such as 500M or 4G; a bare number is in MiB [default: 1G, or less
    /// under ulimit or a cgroup]
    #[arg(long, global = true, value_name = "SIZE", value_parser = bytes)]
    pub max_memory: Option<usize>,
    /// Say which engine ran and where the time went
    #[arg(long, global = true)]
    pub stats: bool,
    /// Print no notes, progress or summary; errors and incomplete results are still reported
    #[arg(short, long, global = true)]
    pub quiet: bool,
}

/// One model file, and the changes to make to it.
#[derive(Debug, Args)]
pub struct ModelArgs {
    /// The model file; - is standard input
    #[arg(value_name = "MODEL", value_hint = ValueHint::FilePath)]
    pub path: PathBuf,
    #[command(flatten)]
    pub changes: ChangeArgs,
}

#[derive(Clone, Debug, Args)]
pub struct ChangeArgs {
    /// Mutate: replace these rules by constants, as in A=0,B=1 (repeatable)
    #[arg(long, value_name = "NAME=LEVEL", help_heading = "Model")]
    set: Vec<String>,
    /// Filter: keep the rules, and take only the fixed points that meet EXPR, as in 'A & !B'
    /// (repeatable)
    #[arg(long = "where", value_name = "EXPR", help_heading = "Model")]
    filters: Vec<String>,
    /// Leave the inputs free, or fix them at 0, at 1 or at the file's initial values [default: free]
    #[arg(long, value_name = "HOW", help_heading = "Model")]
    #[arg(value_parser = choice(Inputs::ALL, Inputs::name))]
    pub inputs: Option<Inputs>,
    /// Read the model as this format [default: told by its content]
    #[arg(long, value_name = "FORMAT", help_heading = "Model")]
    #[arg(value_parser = choice(ModelFormat::ALL, ModelFormat::name))]
    pub from: Option<ModelFormat>,
    /// Take a MaBoSS model's parameters from FILE (repeatable) [default: the .cfg beside it]
    #[arg(long, value_name = "FILE", help_heading = "Model", value_hint = ValueHint::FilePath)]
    pub cfg: Vec<PathBuf>,
}

impl ChangeArgs {
    pub fn to_changes(&self) -> Changes {
        Changes {
            inputs: self.inputs.unwrap_or_default(),
            set: self.set.clone(),
            filters: self.filters.clone(),
        }
    }

    /// For the commands that look at the rules alone, on which a filter would have no effect.
    pub fn refuse_filters(&self) -> Result<(), Error> {
        if self.filters.is_empty() {
            return Ok(());
        }
        Err(usage("--where selects fixed points and leaves the graph as it is; --set changes it"))
    }
}

/// The caller's own P and F.
#[derive(Debug, Args)]
pub struct PlanArgs {
    /// Use these variables as the positive feedback vertex set P, as in A,B
    #[arg(long, value_name = "NAMES")]
    pfvs: Option<String>,
    /// Use these variables as the feedback vertex set F, which must include P
    #[arg(long, value_name = "NAMES", requires = "pfvs")]
    fvs: Option<String>,
}

impl PlanArgs {
    pub fn to_plan(&self, model: &Model, options: &Options) -> Result<Option<Plan>, Error> {
        let Some(pfvs) = &self.pfvs else { return Ok(None) };
        let fvs = self.fvs.as_deref().map(|list| model.split_names(list));
        model.plan_with(&model.split_names(pfvs), fvs.as_deref(), options).map(Some)
    }
}

/// An error in how the command was called.
pub fn usage(message: impl Into<String>) -> Error {
    Error::Request(message.into())
}

/// The names in all of `lists`, each of which is like `A,B,C`.
pub fn names(model: &Model, lists: &[String]) -> Vec<String> {
    lists.iter().flat_map(|list| model.split_names(list)).map(str::to_owned).collect()
}

/// A parser for one of `all`, which help and completions list by `name`.
pub fn choice<T: Copy + Send + Sync>(
    all: &'static [T],
    name: fn(T) -> &'static str,
) -> impl TypedValueParser<Value = T> {
    let find = move |text: String| all.iter().copied().find(|&one| name(one) == text).ok_or(text);
    PossibleValuesParser::new(all.iter().map(|&one| name(one))).try_map(find)
}

pub fn seconds(text: &str) -> Result<Duration, &'static str> {
    let units = [("ms", 0.001), ("s", 1.0), ("m", 60.0), ("h", 3600.0), ("", 1.0)];
    let time = quantity(text, &units).and_then(|time| Duration::try_from_secs_f64(time).ok());
    time.ok_or("write a number of seconds, such as 30 or 0.5, or a time such as 10m or 2h")
}

fn bytes(text: &str) -> Result<usize, &'static str> {
    let units = [("k", 10), ("m", 20), ("g", 30), ("t", 40), ("b", 0), ("", 20)];
    let units = units.map(|(unit, bits)| (unit, f64::from(bits).exp2()));
    let text = text.to_ascii_lowercase();
    let has_prefix = |rest: &&str| rest.ends_with(['k', 'm', 'g', 't']);
    let short = text.strip_suffix("ib").or(text.strip_suffix('b')).filter(has_prefix);
    let size = quantity(short.unwrap_or(&text), &units).filter(|&size| size >= 1.0);
    size.map(|size| size as usize).ok_or("write a size such as 500M or 4G")
}

/// A number times the first of `units` that ends `text`.
fn quantity(text: &str, units: &[(&str, f64)]) -> Option<f64> {
    let (number, scale) =
        units.iter().find_map(|&(unit, scale)| Some((text.strip_suffix(unit)?, scale)))?;
    number.trim().parse::<f64>().ok().filter(|number| number.is_finite()).map(|n| n * scale)
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn sizes_and_times_take_units() {
        for text in ["512", "512M", "512mb", "512 MiB", "0.5G", "524288k", "536870912B"] {
            assert_eq!(bytes(text), Ok(512 << 20), "{text}");
        }
        for text in ["90", "90s", "1.5m", "90000ms", "0.025h"] {
            assert_eq!(seconds(text), Ok(Duration::from_secs(90)), "{text}");
        }
        for text in ["", "-1", "nan", "inf", "3x"] {
            assert!(bytes(text).is_err() && seconds(text).is_err(), "{text}");
        }
    }
}
