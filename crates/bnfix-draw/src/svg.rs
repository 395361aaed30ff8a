//! Writing the picture. Looks are set by attributes, since a style sheet would leak into a page.

use std::fmt::{self, Formatter};

use bnfix_network::{Sign, SignedGraph, StateRef, VarId};
use bnfix_pfvs::Plan;

use crate::geometry::{Curve, Point, point};
use crate::label::{Escaped, FONT_SIZE, LINE_HEIGHT, Label};
use crate::layout::Layout;

const MARGIN: f32 = 16.0;

/// The legend's size before scaling, and the width of the page that it should be readable on.
const LEGEND: Point = point(440.0, 66.0);
const PAGE_WIDTH: f32 = 900.0;

/// With more arcs than this, they get no tooltip: those would double the size of the file.
const MOST_TITLED: usize = 4000;

/// How the arcs of one sign look. The colours are from the Okabe-Ito palette.
struct Stroke {
    sign: Sign,
    class: &'static str,
    verb: &'static str,
    colour: &'static str,
    head: &'static str,
}

const STROKES: [Stroke; 2] = [
    Stroke {
        sign: Sign::Positive,
        class: "positive",
        verb: "activates",
        colour: "#0072b2",
        head: "M-5-4L5 0L-5 4z",
    },
    Stroke {
        sign: Sign::Negative,
        class: "negative",
        verb: "inhibits",
        colour: "#d55e00",
        head: "M-1-6H2V6H-1z",
    },
];

/// How the box of one kind of variable looks.
struct Role {
    class: &'static str,
    note: &'static str,
    shape: &'static str,
    ink: &'static str,
}

const IN_P: Role =
    Role { class: "pfvs", note: " (in P)", shape: r##"fill="#1c2333""##, ink: "#fff" };
const IN_F: Role = Role {
    class: "fvs",
    note: " (in F, not in P)",
    shape: r##"fill="#f0e442" stroke="#1c2333" stroke-width="2" stroke-dasharray="5 3""##,
    ink: "#000",
};
const PLAIN: Role = Role {
    class: "plain",
    note: "",
    shape: r##"rx="9" fill="#f6f7f9" stroke="#7b8494""##,
    ink: "#000",
};

const ON: Role =
    Role { class: "on", note: " (on)", shape: r##"rx="9" fill="#08306b""##, ink: "#fff" };
const OFF: Role = Role {
    class: "off",
    note: " (off)",
    shape: r##"rx="9" fill="#e4ecf4" stroke="#7b8494""##,
    ink: "#000",
};

/// What the boxes show.
#[derive(Clone, Copy)]
pub(crate) enum Marks<'a> {
    Nothing,
    Plan(&'a Plan),
    State(StateRef<'a>),
}

pub(crate) struct Picture<'a> {
    pub(crate) graph: &'a SignedGraph,
    pub(crate) marks: Marks<'a>,
    pub(crate) labels: Vec<Label<'a>>,
    pub(crate) layout: Layout,
    pub(crate) curves: Vec<Curve>,
}

impl fmt::Display for Picture<'_> {
    fn fmt(&self, f: &mut Formatter<'_>) -> fmt::Result {
        let (low, high) = self.extent();
        let width = (high.x - low.x).max(LEGEND.x).round() + 2.0 * MARGIN;
        let scale = (width / PAGE_WIDTH).max(1.0);
        let height = (high.y - low.y + LEGEND.y * scale).round() + 2.0 * MARGIN;
        let summary = format!("{} variables, {} signed arcs", self.graph.len(), self.curves.len());
        writeln!(
            f,
            r#"<svg xmlns="http://www.w3.org/2000/svg" width="{width}" height="{height}" viewBox="0 0 {width} {height}" role="img" aria-label="Signed interaction graph: {summary}" font-size="{FONT_SIZE}">"#
        )?;
        markers(f)?;
        writeln!(f, r##"<rect width="{width}" height="{height}" fill="#fff"/>"##)?;
        writeln!(
            f,
            r#"<g class="legend" transform="scale({scale:.2})" font-family="sans-serif">"#
        )?;
        self.legend(f)?;
        let shift = point((width - high.x - low.x) / 2.0, LEGEND.y * scale + MARGIN - low.y);
        writeln!(f, "</g>\n<g transform=\"translate({shift})\">")?;
        STROKES.iter().try_for_each(|stroke| self.arcs(f, stroke))?;
        writeln!(f, r#"<g font-family="Menlo, Consolas, monospace" text-anchor="middle">"#)?;
        self.graph.vertices().try_for_each(|vertex| self.vertex(f, vertex))?;
        writeln!(f, "</g>\n</g>\n</svg>")
    }
}

impl Picture<'_> {
    /// The corners of the smallest rectangle around the boxes and the arcs.
    fn extent(&self) -> (Point, Point) {
        let boxes = self.layout.centres.iter().zip(&self.layout.half_sizes);
        let corners = boxes.flat_map(|(&centre, &half)| [centre - half, centre + half]);
        let bows = self.curves.iter().flat_map(|c| (1..8).map(|step| c.at(step as f32 / 8.0)));
        let widen = |(low, high): (Point, Point), (next, _): (Point, Point)| {
            (
                point(low.x.min(next.x), low.y.min(next.y)),
                point(high.x.max(next.x), high.y.max(next.y)),
            )
        };
        corners.chain(bows).map(|place| (place, place)).reduce(widen).unwrap_or_default()
    }

    fn legend(&self, f: &mut Formatter<'_>) -> fmt::Result {
        let text = |f: &mut Formatter<'_>, x: u32, y: u32, text: String| {
            writeln!(f, r##"<text x="{}" y="{}" fill="#000">{text}</text>"##, x + 38, y + 4)
        };
        for (stroke, y) in STROKES.iter().zip([22, 46]) {
            writeln!(f, r#"<path d="M16 {y}h26" {stroke}/>"#)?;
            let count = self.graph.arcs().iter().filter(|arc| arc.sign == stroke.sign).count();
            text(f, 16, y, format!("{} ({count})", stroke.verb))?;
        }
        let keys = match self.marks {
            Marks::Nothing => return Ok(()),
            Marks::Plan(plan) => {
                let (in_p, in_f) = (plan.pfvs().len(), plan.fvs().len());
                [
                    (IN_P, 22, format!("P: meets every positive cycle ({in_p})")),
                    (IN_F, 46, format!("rest of F: F meets every cycle ({})", in_f - in_p)),
                ]
            }
            Marks::State(_) => [(ON, 22, "on".to_owned()), (OFF, 46, "off".to_owned())],
        };
        for (role, y, meaning) in keys {
            writeln!(f, r#"<rect x="180" y="{}" width="30" height="16" {}/>"#, y - 8, role.shape)?;
            text(f, 180, y, meaning)?;
        }
        Ok(())
    }

    fn arcs(&self, f: &mut Formatter<'_>, stroke: &Stroke) -> fmt::Result {
        writeln!(
            f,
            r#"<g class="{}" {stroke} stroke-opacity="{:.2}">"#,
            stroke.class,
            self.opacity()
        )?;
        let name = |vertex: VarId| Escaped(self.labels[vertex.index()].name);
        let arcs = self.graph.arcs().iter().zip(&self.curves);
        for (arc, curve) in arcs.filter(|(arc, _)| arc.sign == stroke.sign) {
            write!(f, r#"<path d="{curve}">"#)?;
            if self.curves.len() <= MOST_TITLED {
                write!(
                    f,
                    "<title>{} {} {}</title>",
                    name(arc.source),
                    stroke.verb,
                    name(arc.target)
                )?;
            }
            writeln!(f, "</path>")?;
        }
        writeln!(f, "</g>")
    }

    /// Fades the arcs where there are so many that they would paint the page solid.
    fn opacity(&self) -> f32 {
        let length: f32 = self.curves.iter().map(|curve| (curve.0[3] - curve.0[0]).length()).sum();
        let area = self.graph.len().max(1) as f32 * self.layout.pitch.x * self.layout.pitch.y;
        (0.06 * area / length.max(1.0)).clamp(0.04, 1.0)
    }

    fn vertex(&self, f: &mut Formatter<'_>, vertex: VarId) -> fmt::Result {
        let role = match self.marks {
            Marks::Plan(plan) if plan.pfvs().binary_search(&vertex).is_ok() => IN_P,
            Marks::Plan(plan) if plan.fvs().binary_search(&vertex).is_ok() => IN_F,
            Marks::State(state) if state.get(vertex) => ON,
            Marks::State(_) => OFF,
            _ => PLAIN,
        };
        let Role { class, note, shape, ink } = role;
        let index = vertex.index();
        let (label, centre, half) =
            (&self.labels[index], self.layout.centres[index], self.layout.half_sizes[index]);
        write!(f, r#"<g class="{class}" transform="translate({centre})" fill="{ink}">"#)?;
        write!(f, "<title>{}{note}</title>", Escaped(label.name))?;
        let (x, y, width, height) = (-half.x, -half.y, 2.0 * half.x, 2.0 * half.y);
        write!(f, r#"<rect x="{x}" y="{y}" width="{width}" height="{height}" {shape}/>"#)?;
        for (row, line) in label.lines.iter().enumerate() {
            let y = (row as f32 - (label.lines.len() - 1) as f32 / 2.0) * LINE_HEIGHT + 4.5;
            write!(f, r#"<text y="{y}">{}</text>"#, Escaped(line))?;
        }
        writeln!(f, "</g>")
    }
}

/// The attributes of an arc.
impl fmt::Display for Stroke {
    fn fmt(&self, f: &mut Formatter<'_>) -> fmt::Result {
        let Self { class, colour, .. } = self;
        write!(
            f,
            r#"fill="none" stroke="{colour}" stroke-width="1.5" marker-end="url(#bnfix-{class})""#
        )
    }
}

fn markers(f: &mut Formatter<'_>) -> fmt::Result {
    writeln!(f, "<defs>")?;
    for Stroke { class, colour, head, .. } in STROKES {
        writeln!(
            f,
            r#"<marker id="bnfix-{class}" viewBox="-7 -7 14 14" markerWidth="14" markerHeight="14" markerUnits="userSpaceOnUse" orient="auto"><path d="{head}" fill="{colour}"/></marker>"#
        )?;
    }
    writeln!(f, "</defs>")
}
