use std::f64::consts::TAU;
use std::io::{self, BufWriter, Write};

use super::marks::{Kind, Layer, Marks};
use super::page::{self, LINE_HEIGHT, MARGIN, SIDE};
use super::{CHOSEN, Fitted, IDLE, INK, Point, SERVED, escape, layout};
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

    fn draw_svg(&self, output: impl Write, marks: Marks, title: &str) -> io::Result<()> {
        let title = Label::Name(title).to_string();
        let (heading, legend) = (page::wrap(&title), page::legend(self, &marks));
        let top = 6.0 + LINE_HEIGHT * heading.len().max(1) as f64;
        let (points, unit) = self.plane_positions().unwrap_or_else(|| (layout::layout(&self.graph), None));
        let Fitted { points, size: [width, height], scale } = Fitted::new(&points, SIDE);
        let on_page = |[x, y]: Point| [MARGIN + (SIDE - width) / 2.0 + x, top + MARGIN + height - y];
        let radius = (70.0 / (points.len().max(1) as f64).sqrt()).clamp(0.3, 7.0);
        let picture =
            Picture { network: self, marks, points: points.into_iter().map(on_page).collect(), radius };

        let baseline = top + height + 2.0 * MARGIN;
        let (page_width, page_height) =
            (SIDE + 2.0 * MARGIN, baseline + 6.0 + LINE_HEIGHT * legend.len() as f64);
        let title = escape(&title);
        let mut out = BufWriter::new(output);
        writeln!(
            out,
            r#"<svg xmlns="http://www.w3.org/2000/svg" width="{page_width}" height="{page_height:.0}" viewBox="0 0 {page_width} {page_height:.0}" font-family="Helvetica, Arial, DejaVu Sans, sans-serif" fill="{INK}">"#
        )?;
        writeln!(out, r#"<title>{title}</title><rect width="100%" height="100%" fill="white"/>"#)?;
        page::write_heading(&mut out, &heading)?;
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
}

struct Picture<'a> {
    network: &'a Network,
    marks: Marks,
    points: Vec<Point>,
    /// That of a chosen vertex, which sets all other sizes.
    radius: f64,
}

impl Picture<'_> {
    fn edges(&self, out: &mut impl Write) -> io::Result<()> {
        let bold = if self.marks.kind == Kind::Edges { "chosen-edges" } else { "backbone" };
        let layers = [
            (Layer::Idle, "other-links", IDLE, 0.12),
            (Layer::Served, "served-links", SERVED, 0.16),
            (Layer::Chosen, bold, CHOSEN, 0.5),
        ];
        for (layer, id, colour, thickness) in layers {
            let width = thickness * self.radius;
            writeln!(out, r#"<g id="{id}" fill="none" stroke="{colour}" stroke-width="{width:.2}">"#)?;
            let edges: Vec<_> =
                self.network.edges_or_arcs().filter(|&(u, v)| self.marks.layer(u, v) == layer).collect();
            for path in edges.chunks(EDGES_PER_PATH) {
                write!(out, "<path d=\"")?;
                for [[x1, y1], [x2, y2]] in path.iter().map(|&(u, v)| [self.points[u], self.points[v]]) {
                    write!(out, "M{x1:.1} {y1:.1}L{x2:.1} {y2:.1}")?;
                }
                writeln!(out, "\"/>")?;
                if self.network.arcs.is_some() {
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
        self.radius
            * match self.marks.kind {
                _ if !self.marks.set.contains(vertex) => 0.6,
                Kind::Levels | Kind::Colours => 1.4,
                Kind::Set | Kind::Edges => 1.1,
            }
    }

    fn vertices(&self, out: &mut impl Write) -> io::Result<()> {
        for (is_chosen, id, fill, stroke) in
            [(false, "others", "white", SERVED), (true, "chosen", CHOSEN, "white")]
        {
            let outline = 0.2 * self.radius;
            writeln!(out, r#"<g id="{id}" fill="{fill}" stroke="{stroke}" stroke-width="{outline:.2}">"#)?;
            let mut vertices = (0..self.points.len()).filter(|&v| self.marks.set.contains(v) == is_chosen);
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
        if set.len() > MOST_CAPTIONS || count > 10 * MOST_CAPTIONS {
            return Ok(());
        }
        let others = (0..count).filter(|&v| count <= MOST_CAPTIONS && !set.contains(v));
        let mut taken: Vec<[Point; 2]> =
            self.points.iter().map(|&point| (point, [0.6 * self.radius; 2]).into()).collect();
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
