use std::f64::consts::TAU;
use std::io::{self, BufWriter, Write};

use super::marks::{Group, Kind, Layer, Marks};
use super::page::{self, MARGIN, SIDE};
use super::{CHOSEN, Fitted, IDLE, INK, LEFT_OUT, Point, SERVED, escape, layout};
use crate::graph::Graph;
use crate::io::Plan;
use crate::io::network::{Label, Network};
use crate::problem::Piece;

/// Past so many captions they would hide the graph. Hovering still shows them.
const MOST_CAPTIONS: usize = 200;
const LONGEST_CAPTION: usize = 20;
/// XML readers limit the length of an attribute.
const EDGES_PER_PATH: usize = 1_000;

impl Network {
    /// Draws the network as SVG, with `set`, the edges inside it and the edges that leave it marked.
    /// Vertices stand at the file's positions, or else in a computed layout, which takes O(n + m)
    /// with a large constant. Sites are squares, and arcs have arrows.
    ///
    /// ```
    /// let network = domination::io::Reader::new().read("a b\nb c\n".as_bytes())?.single()?;
    /// let mut file = Vec::new();
    /// network.write_svg(&mut file, &[1], "One hub")?;
    /// assert!(file.starts_with(b"<svg"));
    /// # Ok::<(), Box<dyn std::error::Error>>(())
    /// ```
    ///
    /// # Errors
    /// Those of `output`, or a vertex that is not in the graph.
    pub fn write_svg(&self, output: impl Write, set: &[usize], title: &str) -> io::Result<()> {
        self.draw_svg(output, Marks::of_set(self, set)?, title)
    }

    /// As [`Network::write_svg`], for an answer of pieces: levels as shades and digits, colours as
    /// slices, and edges in bold.
    ///
    /// # Errors
    /// Those of `output`, or a vertex or an edge that is not in the graph.
    pub fn write_pieces_svg(&self, output: impl Write, pieces: &[Piece], title: &str) -> io::Result<()> {
        self.draw_svg(output, Marks::of_pieces(self, pieces)?, title)
    }

    fn draw_svg(&self, output: impl Write, marks: Marks<'_>, title: &str) -> io::Result<()> {
        let title = Label::Name(title).to_string();
        let (heading, legend) = (page::wrap(&title), page::legend(page::symbols(self, &marks)));
        let top = page::below(&heading);
        let (points, unit) =
            self.plane_positions().unwrap_or_else(|| (layout::layout(&self.laid_out(&marks)), None));
        let Fitted { points, size: [width, height], scale } = Fitted::new(&points, SIDE);
        let on_page = |[x, y]: Point| [MARGIN + (SIDE - width) / 2.0 + x, top + MARGIN + height - y];
        let radius_among = |count: usize| (70.0 / (count.max(1) as f64).sqrt()).clamp(0.3, 7.0);
        let radius = radius_among(points.len());
        // The few members of a plan must stand out from thousands of clients.
        let bold = if marks.plan.is_some() { radius.max(radius_among(4 * marks.set.len())) } else { radius };
        let picture =
            Picture { network: self, marks, points: points.into_iter().map(on_page).collect(), radius, bold };

        let baseline = top + height + 2.0 * MARGIN;
        let mut out = BufWriter::new(output);
        page::begin(&mut out, &title, &heading, baseline, &legend)?;
        picture.edges(&mut out)?;
        picture.vertices(&mut out)?;
        picture.captions(&mut out)?;
        page::write_legend(&mut out, baseline, &legend)?;
        if let Some(unit) = unit.filter(|_| width.max(height) > 0.0 && scale.is_normal()) {
            page::write_scale_bar(&mut out, baseline, scale, unit)?;
        }
        writeln!(out, "</svg>")?;
        out.flush()
    }

    /// The graph whose edges a layout keeps short.
    fn laid_out(&self, marks: &Marks<'_>) -> Graph {
        let Some(plan) = marks.plan.filter(|plan| !plan.links.is_empty()) else { return self.graph.clone() };
        let edges = self.graph.edges().chain(plan.links.iter().copied());
        Graph::from_edges(self.graph.vertex_count(), edges).unwrap_or_else(|_| self.graph.clone())
    }
}

impl Plan<'_> {
    /// Draws the members with their links, the gateways, who serves whom and who is left out. The rest
    /// is as in [`Network::write_svg`].
    ///
    /// # Errors
    /// Those of `output`.
    pub fn write_svg(&self, output: impl Write, title: &str) -> io::Result<()> {
        self.network.draw_svg(output, Marks::of_plan(self), title)
    }
}

struct Picture<'a> {
    network: &'a Network,
    marks: Marks<'a>,
    points: Vec<Point>,
    /// It sets the sizes of all that is not chosen.
    radius: f64,
    /// The same for the chosen vertices and the lines between them.
    bold: f64,
}

impl Picture<'_> {
    fn edges(&self, out: &mut impl Write) -> io::Result<()> {
        let bold = if self.marks.kind == Kind::Edges { "chosen-edges" } else { "backbone" };
        let layers = [
            (Layer::Idle, "other-links", IDLE, 0.12 * self.radius),
            (Layer::Served, "served-links", SERVED, 0.16 * self.radius),
            (Layer::Chosen, bold, CHOSEN, 0.5 * self.radius.max(0.6 * self.bold)),
        ];
        for (layer, id, colour, width) in layers {
            writeln!(out, r#"<g id="{id}" fill="none" stroke="{colour}" stroke-width="{width:.2}">"#)?;
            for path in self.marks.lines(self.network, layer).chunks(EDGES_PER_PATH) {
                write!(out, "<path d=\"")?;
                for [[x1, y1], [x2, y2]] in path.iter().map(|&(u, v)| [self.points[u], self.points[v]]) {
                    write!(out, "M{x1:.1} {y1:.1}L{x2:.1} {y2:.1}")?;
                }
                writeln!(out, "\"/>")?;
                if self.network.arcs.is_some() && (self.marks.plan.is_none() || layer == Layer::Served) {
                    write!(out, r#"<path class="arrows" fill="{colour}" stroke="none" d=""#)?;
                    path.iter().try_for_each(|&(tail, head)| self.arrow(out, tail, head, width))?;
                    writeln!(out, "\"/>")?;
                }
            }
            writeln!(out, "</g>")?;
        }
        Ok(())
    }

    /// The head of an arrow on a line of this `width`, with its tip at the rim of a vertex.
    fn arrow(&self, out: &mut impl Write, tail: usize, head: usize, width: f64) -> io::Result<()> {
        let ([x, y], [from_x, from_y]) = (self.points[head], self.points[tail]);
        let (down, right) = (from_y - y).atan2(from_x - x).sin_cos();
        let (tip, half) = (self.size(head) + 0.1 * self.radius, 0.5 * self.radius + width);
        let corners = [('M', tip, 0.0), ('L', tip + 2.5 * half, half), ('L', tip + 2.5 * half, -half)];
        for (step, back, aside) in corners {
            write!(
                out,
                "{step}{:.1} {:.1}",
                x + back * right - aside * down,
                y + back * down + aside * right
            )?;
        }
        write!(out, "z")
    }

    /// The radius of a vertex.
    fn size(&self, vertex: usize) -> f64 {
        match (self.marks.group(vertex), self.marks.kind) {
            (Group::Others, _) => 0.6 * self.radius,
            (Group::LeftOut, _) => 0.8 * self.radius.max(0.4 * self.bold),
            (Group::Gateways, _) => 1.5 * self.bold,
            (Group::Chosen, Kind::Levels | Kind::Colours) => 1.4 * self.bold,
            (Group::Chosen, Kind::Set | Kind::Edges) => 1.1 * self.bold,
        }
    }

    fn vertices(&self, out: &mut impl Write) -> io::Result<()> {
        let groups = [
            (Group::Others, "others", "white", SERVED, self.radius),
            (Group::Chosen, "chosen", CHOSEN, "white", self.bold),
            (Group::LeftOut, "left-out", LEFT_OUT, "none", 0.0),
            (Group::Gateways, "gateways", INK, "white", self.bold),
        ];
        for (group, id, fill, stroke, radius) in
            groups.into_iter().take(if self.marks.plan.is_some() { 4 } else { 2 })
        {
            let outline = 0.2 * radius;
            writeln!(out, r#"<g id="{id}" fill="{fill}" stroke="{stroke}" stroke-width="{outline:.2}">"#)?;
            let mut vertices = (0..self.points.len()).filter(|&v| self.marks.group(v) == group);
            vertices.try_for_each(|vertex| self.vertex(out, vertex))?;
            writeln!(out, "</g>")?;
        }
        Ok(())
    }

    fn vertex(&self, out: &mut impl Write, vertex: usize) -> io::Result<()> {
        let ([x, y], radius, numbers) = (self.points[vertex], self.size(vertex), self.marks.numbers(vertex));
        let name = escape(&(self.network.caption(vertex) + &self.marks.suffix(vertex)));
        let fills = self.marks.fills(vertex);
        let fill = if numbers.is_empty() { String::new() } else { format!(r#" fill="{}""#, fills[0]) };
        if self.network.is_site(vertex) {
            let (left, top, side) = (x - radius, y - radius, 2.0 * radius);
            writeln!(
                out,
                r#"<rect x="{left:.1}" y="{top:.1}" width="{side:.2}" height="{side:.2}"{fill}><title>{name}</title></rect>"#
            )?;
        } else {
            writeln!(
                out,
                r#"<circle cx="{x:.1}" cy="{y:.1}" r="{radius:.2}"{fill}><title>{name}</title></circle>"#
            )?;
        }
        for (slice, fill) in fills.iter().enumerate().skip(1) {
            let [from, to] = [slice, slice + 1].map(|step| {
                let (right, up) = (TAU * step as f64 / fills.len() as f64).sin_cos();
                format!("{:.1} {:.1}", x + radius * right, y - radius * up)
            });
            writeln!(
                out,
                r#"<path d="M{x:.1} {y:.1}L{from}A{radius:.2} {radius:.2} 0 0 1 {to}z" fill="{fill}" pointer-events="none"/>"#
            )?;
        }
        if let (Kind::Levels, [level]) = (self.marks.kind, numbers) {
            let (size, baseline) = (1.3 * radius, y + 0.46 * radius);
            writeln!(
                out,
                r#"<text x="{x:.1}" y="{baseline:.1}" font-size="{size:.1}" font-weight="bold" text-anchor="middle" fill="white" stroke="none" pointer-events="none">{level}</text>"#
            )?;
        }
        Ok(())
    }

    /// Captions the chosen vertices first, each where it covers no vertex and no earlier caption.
    fn captions(&self, out: &mut impl Write) -> io::Result<()> {
        let (count, set) = (self.points.len(), &self.marks.set);
        let is_crowded = count > 10 * MOST_CAPTIONS;
        if set.len() > MOST_CAPTIONS || is_crowded && self.marks.plan.is_none() {
            return Ok(());
        }
        let others = (0..count).filter(|&v| count <= MOST_CAPTIONS && !set.contains(v));
        let in_the_way = (0..count).filter(|&v| !is_crowded || set.contains(v));
        let half = |vertex| 0.6 * if set.contains(vertex) { self.bold } else { self.radius };
        let mut taken: Vec<[Point; 2]> = in_the_way.map(|v| [self.points[v], [half(v); 2]]).collect();
        writeln!(
            out,
            r#"<g id="captions" text-anchor="middle" stroke="white" stroke-width="3" stroke-linejoin="round" paint-order="stroke">"#
        )?;
        for vertex in set.iter().chain(others) {
            let is_chosen = set.contains(vertex);
            let (size, weight) = if is_chosen { (12.0, "bold") } else { (10.0, "normal") };
            let colours =
                if self.marks.kind == Kind::Colours { self.marks.suffix(vertex) } else { String::new() };
            let text = shorten(self.network.caption(vertex)) + &shorten(colours);
            let half = [0.33 * size * text.chars().count() as f64, 0.5 * size];
            let mut spots = self.spots(vertex, half);
            let free = spots.clone().find(|&spot| taken.iter().all(|&other| !overlap([spot, half], other)));
            if let Some(spot @ [x, y]) = free.or_else(|| spots.next().filter(|_| is_chosen)) {
                taken.push([spot, half]);
                let (baseline, text) = (y + 0.35 * size, escape(&text));
                writeln!(
                    out,
                    r#"<text x="{x:.1}" y="{baseline:.1}" font-size="{size}" font-weight="{weight}">{text}</text>"#
                )?;
            }
        }
        writeln!(out, "</g>")
    }

    /// The centres around `vertex` at which a box of these half sides stays on the page.
    fn spots(&self, vertex: usize, half: Point) -> impl Iterator<Item = Point> + Clone {
        let ([x, y], gap) = (self.points[vertex], self.size(vertex).max(self.radius) + 2.0);
        let sides = [
            [0.0, -1.0],
            [0.0, 1.0],
            [1.0, 0.0],
            [-1.0, 0.0],
            [0.9, -0.9],
            [-0.9, -0.9],
            [0.9, 0.9],
            [-0.9, 0.9],
        ];
        sides.into_iter().map(move |[right, down]| {
            let centre = x + right * (half[0] + gap);
            [centre.clamp(half[0], SIDE + 2.0 * MARGIN - half[0]), y + down * (half[1] + gap)]
        })
    }
}

/// Whether two boxes, each a centre and its half sides, overlap.
fn overlap([a, a_half]: [Point; 2], [b, b_half]: [Point; 2]) -> bool {
    (0..2).all(|axis| (a[axis] - b[axis]).abs() < a_half[axis] + b_half[axis])
}

fn shorten(caption: String) -> String {
    if caption.chars().count() <= LONGEST_CAPTION {
        return caption;
    }
    caption.chars().take(LONGEST_CAPTION - 1).chain(['…']).collect()
}
