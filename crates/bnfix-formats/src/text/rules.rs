//! Building a network from pairs of a name and the text of its rule.

use bnfix_network::{Expr, NetworkBuilder, VarId};

use super::names::is_name_char;
use super::short::ShortNames;
use super::wide::{WideNames, is_wide_char};
use crate::error::{Fault, Parsed, line_of, shown};
use crate::model::add_species;
use crate::syntax::polynomial::{self, Polynomials};
use crate::syntax::tables::Unknowns;
use crate::syntax::{Cursor, Parser, Scope, XorRank, constant, unexpected};
use crate::{DeclaredArc, Format, Model, Note, ReadError, notes};

/// Builds a model from names and their rules in `.bnet` syntax. A name that only appears inside
/// rules is a free input.
///
/// # Errors
/// If a name is malformed or repeated, or a rule is malformed. The error shows each pair as the
/// line `name, rule`.
pub fn from_rules<N: AsRef<str>, R: AsRef<str>>(
    rules: impl IntoIterator<Item = (N, R)>,
) -> Result<Model, ReadError> {
    let (mut text, mut spans) = (String::new(), Vec::new());
    for (name, rule) in rules {
        let spans_of_pair = [(name.as_ref(), ", "), (rule.as_ref(), "\n")].map(|(part, end)| {
            let start = text.len();
            text += &crate::decode::plain_spaces(part).replace(['\n', '\r'], " ");
            let span = start..text.len();
            text += end;
            span
        });
        spans.push(spans_of_pair);
    }
    let pairs = spans.into_iter().map(|[name, rule]| (text[name].trim_ascii(), &text[rule]));
    let pairs: Vec<_> = pairs.collect();
    let built = Rules::build(&text, Format::Bnet, |rules| rules.define_all(&pairs));
    built.map_err(|fault| fault.locate("rules", &text))
}

/// All targets are declared before any rule is parsed, so that they keep the file's order.
pub(super) struct Rules<'a> {
    pub(super) builder: NetworkBuilder,
    pub(super) notes: Vec<Note>,
    pub(super) declared: Vec<DeclaredArc>,
    pub(super) text: &'a str,
    pub(super) names: ShortNames,
    pub(super) wide: WideNames<'a>,
    format: Format,
    pub(super) parser: Parser<'a>,
    targets: Vec<&'a str>,
    /// Set once the file is known to hold polynomials.
    polynomials: Option<Polynomials<'a>>,
    /// Whether a rule that could not be read looks like a polynomial.
    met_polynomial: bool,
}

impl<'a> Rules<'a> {
    pub(super) fn new(text: &'a str, format: Format) -> Self {
        let mut parser = Parser::default();
        if format == Format::Aeon {
            parser.xor = XorRank::Tightest;
            *parser.unknowns() = Unknowns::Offered;
        }
        if format == Format::Bnet {
            parser.drop_repeats();
        }
        let (notes, declared, names, wide, targets) = Default::default();
        Self {
            builder: NetworkBuilder::new(),
            notes,
            declared,
            text,
            names,
            wide,
            format,
            parser,
            targets,
            polynomials: None,
            met_polynomial: false,
        }
    }

    /// The model that `read` defines. It runs again if it meets a polynomial, since in such a file
    /// `1-a` is no longer a name.
    pub(super) fn build(
        text: &'a str,
        format: Format,
        read: impl Fn(&mut Self) -> Parsed<'a, ()>,
    ) -> Parsed<'a, Model> {
        let mut rules = Self::new(text, format);
        if let Err(fault) = read(&mut rules) {
            if !rules.met_polynomial || format == Format::Aeon {
                return Err(fault);
            }
            rules = Self { polynomials: Some(Polynomials::new()), ..Self::new(text, format) };
            read(&mut rules)?;
        }
        rules.finish()
    }

    fn define_all(&mut self, pairs: &[(&'a str, &'a str)]) -> Parsed<'a, ()> {
        pairs.iter().try_for_each(|&(name, _)| self.declare(name))?;
        (0..).zip(pairs).try_for_each(|(index, &(_, rule))| self.define(index, rule))
    }

    pub(super) fn declare(&mut self, name: &'a str) -> Parsed<'a, ()> {
        if let Some(earlier) = self.builder.find(name) {
            let [first, second] =
                [self.targets[earlier.index()], name].map(|at| line_of(self.text, at));
            let why = format!(
                "{} has two rules, on lines {first} and {second}; keep one, or join them with `|`",
                shown(name)
            );
            return Err(Fault::invalid(name, why));
        }
        self.wide.declare(name);
        let var = self.declare_levels(name, 1)?;
        self.names.insert(name, self.builder.expr(var));
        Ok(())
    }

    /// Adds a target that is known to be new.
    pub(super) fn declare_levels(&mut self, name: &'a str, highest: u32) -> Parsed<'a, VarId> {
        self.targets.push(name);
        add_name(&mut self.builder, &self.wide, name, highest)
    }

    /// How many species have a rule. They come first.
    pub(super) fn ruled(&self) -> usize {
        self.targets.len()
    }

    /// Parses the rule of the target that was declared at `index`.
    pub(super) fn define(&mut self, index: usize, rule: &'a str) -> Parsed<'a, ()> {
        match self.define_cell(index, rule)? {
            "" => Ok(()),
            rest => Err(unexpected(rest, "an operator")),
        }
    }

    /// Like [`Self::define`], for a rule that more cells may follow. Returns those.
    pub(super) fn define_cell(&mut self, index: usize, cells: &'a str) -> Parsed<'a, &'a str> {
        let scope = &mut Open(self.format, &mut self.names, &self.wide);
        let first_cell = || cells.split_at(cells.find([',', ';']).unwrap_or(cells.len()));
        let (rule, rest) = match &mut self.polynomials {
            Some(polynomials) if polynomial::is_possible(first_cell().0) => {
                let (cell, rest) = first_cell();
                (polynomials.parse(&mut self.builder, scope, cell)?, rest)
            }
            _ => self
                .parser
                .parse_cell(&mut self.builder, scope, cells)
                .inspect_err(|_| self.met_polynomial = polynomial::is_likely(first_cell().0))?,
        };
        self.builder.set_rule(VarId::new(index), rule);
        Ok(rest)
    }

    /// The variable called `name`, which is added as a free input if it is new.
    pub(super) fn mention(&mut self, name: &'a str) -> Parsed<'a, VarId> {
        self.builder.find(name).map_or_else(|| add_name(&mut self.builder, &self.wide, name, 1), Ok)
    }

    pub(super) fn has_rule(&self, var: VarId) -> bool {
        var.index() < self.targets.len()
    }

    fn finish(mut self) -> Parsed<'a, Model> {
        let network = self.builder.finish();
        if network.is_empty() {
            return Err(Fault::invalid(
                None,
                "there is no rule; a model has lines such as `a, b & !c`",
            ));
        }
        if let Some(polynomials) = self.polynomials {
            self.notes.extend(polynomials.finish()?);
        }
        let spaced =
            self.targets.iter().filter(|name| self.wide.contains(name) && name.contains(' '));
        self.notes.extend(Note::listing(
            "read as one name, with its blanks",
            spaced.map(|name| shown(name)),
        ));
        self.notes
            .extend(self.parser.notes().chain(notes::on_ruleless(&network, self.targets.len())));
        Ok(Model { network, format: self.format, notes: self.notes, declared: self.declared })
    }
}

/// The scope in which a new name is a free input.
struct Open<'n, 'a>(Format, &'n mut ShortNames, &'n WideNames<'a>);

impl<'a> Scope<'a> for Open<'_, 'a> {
    #[inline]
    fn name(&self, cursor: &mut Cursor<'a>) -> Parsed<'a, &'a str> {
        self.2.take(cursor)
    }

    #[inline]
    fn known(
        &mut self,
        builder: &mut NetworkBuilder,
        name: &'a str,
        _: &mut Cursor<'a>,
    ) -> Parsed<'a, Option<Expr>> {
        Ok(self.1.get(name).or_else(|| builder.find(name).map(|var| builder.expr(var))))
    }

    fn unknown(&mut self, builder: &mut NetworkBuilder, name: &'a str) -> Parsed<'a, Expr> {
        if matches!(self.0, Format::BooleanNet | Format::Equations)
            && name.eq_ignore_ascii_case("random")
        {
            let why = "`Random` makes the rule probabilistic, so fixed points are not defined; it can only be an initial value, beside rules written `A* = ...`";
            return Err(Fault::unsupported(name, why));
        }
        let expr = add_input(builder, self.2, name)?;
        self.1.insert(name, expr);
        Ok(expr)
    }
}

/// Adds a name that a rule uses, and that has no rule itself.
pub(super) fn add_input<'a>(
    builder: &mut NetworkBuilder,
    wide: &WideNames<'a>,
    name: &'a str,
) -> Parsed<'a, Expr> {
    let numeric = name.bytes().all(|byte| byte.is_ascii_digit() || b"+-./".contains(&byte));
    // Three numbers with hyphens are a name, as with the 14-3-3 proteins.
    if numeric && name.split('-').filter(|part| part.parse::<u16>().is_ok()).count() < 3 {
        let why = format!(
            "{} is neither a name nor 0 or 1; only logical rules are read, not weights, thresholds or truth tables",
            shown(name)
        );
        return Err(Fault::unsupported(name, why));
    }
    add_name(builder, wide, name, 1).map(|var| builder.expr(var))
}

fn add_name<'a>(
    builder: &mut NetworkBuilder,
    wide: &WideNames<'a>,
    name: &'a str,
    highest: u32,
) -> Parsed<'a, VarId> {
    let odd = |allowed: fn(char) -> bool| name.char_indices().find(|&(_, c)| !allowed(c));
    if let Some(first) = odd(is_name_char).filter(|_| !wide.contains(name)) {
        let (at, c) = odd(is_wide_char).unwrap_or(first);
        let why = format!(
            "{} is not a name, since it holds {c:?}; use letters, digits and `_ - + . /`",
            shown(name)
        );
        return Err(Fault::invalid(&name[at..], why));
    }
    if !name.contains(|c: char| c.is_alphanumeric() || c == '_') {
        return Err(Fault::invalid(name, "expected a name"));
    }
    if constant(name).is_some() {
        return Err(Fault::invalid(name, format!("`{name}` is a constant and cannot be a name")));
    }
    add_species(builder, name, name, highest)
}
