//! The page around the facts. Whatever comes from the model or the user goes through [`xml`].

use std::fmt::{self, Display, Formatter};

use bnfix_formats::escape::xml;
use bnfix_network::VarId;
use num_bigint::BigUint;
use num_traits::ToPrimitive;

use super::facts::{Detail, Facts};
use super::prose::{PROGRAM, SOLVER, magnitude, plural};
use crate::base::Level;
use crate::base::outcome::of_counts;
use crate::base::text::{grouped, percent};

/// The browser itself refuses to load anything.
const POLICY: &str =
    "default-src 'none'; img-src data:; style-src 'unsafe-inline'; script-src 'unsafe-inline'";

pub(super) struct Page<'a>(pub(super) &'a Facts<'a>);

impl Display for Page<'_> {
    fn fmt(&self, f: &mut Formatter<'_>) -> fmt::Result {
        let facts = self.0;
        let title = xml(&facts.request.title);
        writeln!(
            f,
            r#"<!DOCTYPE html>
<html lang="en">
<head>
<meta charset="utf-8">
<meta http-equiv="Content-Security-Policy" content="{POLICY}">
<meta name="viewport" content="width=device-width, initial-scale=1">
<meta name="generator" content="{PROGRAM}">
<link rel="icon" href="data:,">
<title>Fixed points of {title}</title>
<style>
{}</style>
</head>
<body>
<main>
<h1>Fixed points of {title}</h1>"#,
            include_str!("page.css")
        )?;
        result(f, facts)?;
        notes(f, facts)?;
        writeln!(f, "<h2>Methods paragraph</h2>")?;
        writeln!(f, r#"<p id="methods">{}</p>"#, xml(&facts.methods()))?;
        writeln!(f, r#"<p class="tools"><button id="copy" hidden>Copy</button></p>"#)?;
        heat_map(f, facts)?;
        response(f, facts)?;
        match facts.interventions() {
            Some((caption, Some(grid))) => {
                figure(f, "interventions", "Interventions", &caption, grid)?
            }
            Some((caption, None)) => {
                writeln!(
                    f,
                    r#"<h2>Interventions</h2><p id="interventions">{}</p>"#,
                    xml(&caption)
                )?;
            }
            None => {}
        }
        figure(f, "signed-graph", "Signed graph", &facts.graph_caption(), &facts.picture)?;
        sets(f, facts)?;
        provenance(f, facts)?;
        writeln!(f, "</main>\n<script>\n{}</script>\n</body>\n</html>", include_str!("page.js"))
    }
}

fn result(f: &mut Formatter<'_>, facts: &Facts<'_>) -> fmt::Result {
    let badge = match facts.count.level {
        Level::Proved => "Proved",
        Level::Sampled => "Spot-checked, not proved",
        _ => "Not verified",
    };
    writeln!(
        f,
        r#"<section id="result" class="{}">
<p class="headline"><strong id="count">{}</strong> <span id="level">{badge}</span></p>"#,
        facts.count.level,
        facts.headline()
    )?;
    if magnitude(&facts.count.value).is_some() {
        writeln!(f, r#"<p>Exactly <span id="exact">{}</span>.</p>"#, grouped(&facts.count.value))?;
    }
    if !facts.model.settings().is_empty() {
        let settings = facts.model.settings().iter();
        let options = settings.map(|setting| format!("--{} {}", setting.name, setting.value));
        writeln!(f, r#"<p id="settings">With {}.</p>"#, names(options))?;
    }
    writeln!(f, "<p>{}</p>", xml(&facts.checks()))?;
    if let Some(shortfall) = facts.shortfall() {
        writeln!(f, r#"<p id="shortfall">Not proved: {}.</p>"#, with_code(shortfall))?;
    }
    if let Some(reason) = &facts.reason {
        let lines: Vec<_> = reason.to_string().lines().map(|line| xml(line).into_owned()).collect();
        writeln!(f, r#"<p id="reason">Why: {}</p>"#, lines.join("<br>"))?;
    }
    writeln!(
        f,
        r##"<nav class="tools">{}<a href="#signed-graph">Signed graph</a> <a href="#versions">Versions and digest</a></nav>
</section>"##,
        if facts.has_heat_map() { r##"<a href="#heat-map">Heat map</a> "## } else { "" }
    )
}

fn notes(f: &mut Formatter<'_>, facts: &Facts<'_>) -> fmt::Result {
    let mut notes: Vec<String> = facts.notes.iter().map(|note| with_code(note)).collect();
    let inputs = facts.free_inputs().len();
    if inputs > 0 {
        notes.push(format!(
            r##"<a href="#sets">free inputs</a>: {}; fixed points that differ only in an input are counted apart"##,
            grouped(inputs)
        ));
    }
    if !facts.model.network().is_boolean() {
        let note = "a multi-valued variable has a vertex for each level: A>=1, A>=2 and so on";
        notes.push(xml(note).into_owned());
    }
    if facts.filter().is_some() {
        notes
            .push("a filter selects fixed points, and leaves the signed graph as it is".to_owned());
    }
    writeln!(f, "<h2>Modelling notes</h2>")?;
    if notes.is_empty() {
        return writeln!(f, r#"<p id="notes">None.</p>"#);
    }
    writeln!(f, r#"<ul id="notes">"#)?;
    notes.iter().try_for_each(|note| writeln!(f, "<li>{note}</li>"))?;
    writeln!(f, "</ul>")
}

/// A note as HTML, in which what stood between backticks is code.
fn with_code(note: &str) -> String {
    let pieces = note.split('`').map(xml).enumerate();
    let marked = |piece| format!("<code>{piece}</code>");
    pieces.map(|(at, piece)| if at % 2 == 1 { marked(piece) } else { piece.into_owned() }).collect()
}

fn heat_map(f: &mut Formatter<'_>, facts: &Facts<'_>) -> fmt::Result {
    let Some((grid, folded, caption)) = facts.heat_map() else { return Ok(()) };
    let mut sheets = grid.to_string();
    if let Some(folded) = folded {
        let rows = plural(folded.rows.len(), "row");
        sheets += &format!(
            "<details><summary>The same throughout: {rows}</summary>\n{folded}</details>\n"
        );
    }
    figure(f, "heat-map", "Heat map", &caption, sheets)?;
    let (Detail::Points(points) | Detail::Sample(points, ..)) = &facts.detail else {
        return Ok(());
    };
    let bits: Vec<String> = points.iter().map(|point| point.to_string()).collect();
    writeln!(f, r#"<p id="chosen" class="tools" data-points="{}" hidden></p>"#, bits.join(" "))
}

fn response(f: &mut Formatter<'_>, facts: &Facts<'_>) -> fmt::Result {
    let heading = "<h2>Inputs and outputs</h2>";
    let response = match &facts.response {
        Ok(Some(response)) => response,
        Ok(None) => return Ok(()),
        Err(_) => {
            return writeln!(
                f,
                "{heading}<p>This table took too much time or memory, and was left out.</p>"
            );
        }
    };
    let cut = if response.is_cut { " Only the first inputs and outputs are shown." } else { "" };
    let shortfall = response.grade.shortfall.map(|why| format!(": {}", with_code(why)));
    let shortfall = shortfall.unwrap_or_default();
    let none = match facts.filter() {
        Some(_) => "no fixed point that meets the condition",
        None => "no fixed point, so every attractor is cyclic",
    };
    let span = response.columns.len() + 1;
    writeln!(
        f,
        r#"{heading}<p class="caption">For each setting of inputs, its fixed points, and the share of those in which an output is on, or the phenotype is met ({}{shortfall}).{cut}</p>
<div class="wide"><table id="response"><tr><th>Inputs</th><th>Fixed points</th>"#,
        of_counts(response.grade.level)
    )?;
    response.columns.iter().try_for_each(|name| write!(f, "<th>{}</th>", xml(name)))?;
    for (setting, counts) in &response.rows {
        let all = &counts[0];
        write!(f, "</tr>\n<tr><td>{}</td>", xml(setting))?;
        if *all == BigUint::ZERO {
            write!(f, r#"<td colspan="{span}" class="lacking">{none}</td>"#)?;
            continue;
        }
        write!(f, "<td>{}</td>", readable(all))?;
        for part in &counts[1..] {
            let share = ((part << 32u8) / all).to_f64().unwrap_or(0.0) / 2f64.powi(32);
            let text = percent(share, *part != BigUint::ZERO && part != all);
            write!(
                f,
                r#"<td style="background: rgb(8 48 107 / {:.2})">{}</td>"#,
                share * 0.3,
                xml(&text)
            )?;
        }
    }
    if let Some((lacking, all)) = &response.lacking {
        let (row, all) = ("</tr>\n<tr><td>", readable(all));
        match lacking {
            Some(lacking) if *lacking == BigUint::ZERO => Ok(()),
            Some(lacking) => write!(
                f,
                r#"{row}{} of the {all} settings of all inputs</td><td colspan="{span}" class="lacking">{none}</td>"#,
                readable(lacking)
            ),
            None => write!(
                f,
                r#"{row}The {all} settings of all inputs</td><td colspan="{span}" class="lacking">some may have no fixed point; finding out took too long</td>"#
            ),
        }?;
    }
    writeln!(f, "</tr></table></div>")
}

fn readable(number: &BigUint) -> String {
    magnitude(number).unwrap_or(grouped(number))
}

fn figure(
    f: &mut Formatter<'_>,
    id: &str,
    heading: &str,
    caption: &str,
    sheets: impl Display,
) -> fmt::Result {
    writeln!(
        f,
        r#"<section id="{id}" class="figure">
<h2>{heading}</h2>
<p class="caption">{}</p>
<p class="tools"><button class="save" hidden>Save as SVG</button> <label><input type="checkbox"> Actual size</label></p>
<div class="sheets">
{sheets}</div>
</section>"#,
        xml(caption)
    )
}

/// The sets in words, which stay legible where the picture is printed small.
fn sets(f: &mut Formatter<'_>, facts: &Facts<'_>) -> fmt::Result {
    let (network, plan) = (facts.model.network(), facts.plan);
    let name = |&var: &VarId| network.name(var);
    let rest = plan.fvs().iter().filter(|var| plan.pfvs().binary_search(var).is_err());
    writeln!(f, r#"<dl id="sets">"#)?;
    for (term, members) in [
        ("P", plan.pfvs().iter().map(name).collect()),
        ("Rest of F", rest.map(name).collect()),
        ("Free inputs", facts.free_inputs()),
    ] {
        let listed = if members.is_empty() { "none".to_owned() } else { names(&members) };
        writeln!(f, "<dt>{term} ({})</dt><dd>{listed}</dd>", grouped(members.len()))?;
    }
    writeln!(f, "</dl>")
}

fn provenance(f: &mut Formatter<'_>, facts: &Facts<'_>) -> fmt::Result {
    writeln!(
        f,
        r#"<h2 id="versions">Versions and digest</h2>
<dl>
<dt>Program</dt><dd id="program">{PROGRAM}</dd>
<dt>Its checker's solver</dt><dd id="solver">{SOLVER}</dd>
<dt>Model digest</dt><dd><code id="digest">{}</code></dd>
</dl>
<p>The digest is that of the rules as read and changed, not of the file. This page is no proof in
itself: for one that a reviewer can check with <code>bnfix verify</code>, run
<code>bnfix count --certificate FILE</code> on the same model with the same options. That
certificate carries the same digest.</p>"#,
        facts.digest
    )
}

fn names(names: impl IntoIterator<Item = impl AsRef<str>>) -> String {
    let code = names.into_iter().map(|name| format!("<code>{}</code>", xml(name.as_ref())));
    code.collect::<Vec<_>>().join(", ")
}
