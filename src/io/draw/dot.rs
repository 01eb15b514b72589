use std::io::{self, BufWriter, Write};

use itertools::Itertools;

use super::marks::{Kind, Layer, Marks};
use super::{CHOSEN, Fitted, IDLE};
use crate::io::network::Network;
use crate::problem::Piece;

/// The room that a vertex gets along one side of the drawing, in points.
const SPACING: f64 = 90.0;

impl Network {
    /// Writes the graph for Graphviz, with `set` and the edges inside it marked. Vertices carry
    /// `chosen=true` or `false`, and positions for `neato -n` if the file gave any. Sites are boxes
    /// whose ids begin with `site `, and a directed network is a `digraph`. Takes O(n + m).
    ///
    /// ```
    /// let network = domination::io::Reader::new().read("a b\nb c\n".as_bytes())?.single()?;
    /// let mut file = Vec::new();
    /// network.write_dot(&mut file, &[1])?;
    /// assert!(String::from_utf8(file)?.contains(r#""a" -- "b""#));
    /// # Ok::<(), Box<dyn std::error::Error>>(())
    /// ```
    ///
    /// # Errors
    /// Those of `output`, or a vertex that is not in the graph.
    pub fn write_dot(&self, output: impl Write, set: &[usize]) -> io::Result<()> {
        self.draw_dot(output, &Marks::of_set(self, set)?)
    }

    /// As [`Network::write_dot`], for an answer of pieces. Vertices also carry `level=2` or
    /// `colours="1,2"`, and edges `chosen=true`.
    ///
    /// # Errors
    /// Those of `output`, or a vertex or an edge that is not in the graph.
    pub fn write_pieces_dot(&self, output: impl Write, pieces: &[Piece]) -> io::Result<()> {
        self.draw_dot(output, &Marks::of_pieces(self, pieces)?)
    }

    fn draw_dot(&self, output: impl Write, marks: &Marks<'_>) -> io::Result<()> {
        let side = SPACING * (self.graph.vertex_count() as f64).sqrt();
        let positions = self.plane_positions().map(|(points, _)| Fitted::new(&points, side).points);
        // A site and a client may have one name.
        let prefix = |vertex| match self.site_count() {
            Some(_) if self.is_site(vertex) => "site ",
            Some(_) => "client ",
            None => "",
        };
        let id = |vertex| quoted(&format!("{}{}", prefix(vertex), self.labels.spell(vertex)));
        let ids: Vec<String> = self.graph.vertices().map(id).collect();
        let (keyword, link) = if self.arcs.is_some() { ("digraph", "->") } else { ("graph", "--") };
        let mut output = BufWriter::new(output);
        writeln!(output, "{keyword} domination {{\n  edge [color=\"{IDLE}\"];")?;
        for (vertex, id) in ids.iter().enumerate() {
            // Graphviz reads entities in a label.
            let label = quoted(&(self.caption(vertex) + &marks.suffix(vertex)).replace('&', "&amp;"));
            write!(output, "  {id} [label={label}, chosen={}", marks.set.contains(vertex))?;
            if self.is_site(vertex) {
                write!(output, ", shape=box")?;
            }
            match (marks.kind, marks.numbers(vertex)) {
                (Kind::Levels, [level]) => write!(output, ", level={level}")?,
                (Kind::Colours, colours @ [_, ..]) => {
                    write!(output, ", colours=\"{}\"", colours.iter().join(","))?
                }
                _ => {}
            }
            if marks.set.contains(vertex) {
                let fills = marks.fills(vertex);
                let style = if fills.len() == 1 {
                    "filled"
                } else if self.is_site(vertex) {
                    "striped"
                } else {
                    "wedged"
                };
                write!(output, ", style={style}, fillcolor=\"{}\", fontcolor=white", fills.join(":"))?;
            }
            if let Some([x, y]) = positions.as_ref().map(|points| points[vertex]) {
                write!(output, ", pos=\"{x:.1},{y:.1}\"")?;
            }
            writeln!(output, "];")?;
        }
        let flag = if marks.kind == Kind::Edges { "chosen=true, " } else { "" };
        let bold = format!(" [{flag}color=\"{CHOSEN}\", penwidth=3]");
        for (u, v) in self.edges_or_arcs() {
            let style = if marks.layer(u, v) == Layer::Chosen { bold.as_str() } else { "" };
            writeln!(output, "  {} {link} {}{style};", ids[u], ids[v])?;
        }
        writeln!(output, "}}")?;
        output.flush()
    }
}

fn quoted(text: &str) -> String {
    format!("\"{}\"", text.replace('\\', "\\\\").replace('"', "\\\""))
}
