//! A plan for a spreadsheet.

use std::io::{self, BufWriter, Write};

use itertools::Itertools;

use super::Plan;
use super::columns::Cell;

impl Plan<'_> {
    /// Writes the table as CSV in UTF-8, with a header. A label that a spreadsheet would take for a
    /// formula, such as `=1+1`, gets an apostrophe in front.
    ///
    /// # Errors
    /// Those of `output`.
    pub fn write_csv(&self, output: impl Write) -> io::Result<()> {
        let (mut out, columns) = (BufWriter::new(output), self.columns());
        writeln!(out, "{}", columns.iter().map(|column| column.name).join(","))?;
        for vertex in self.network.graph.vertices() {
            for (place, column) in columns.iter().enumerate() {
                out.write_all(if place == 0 { b"" } else { b"," })?;
                match (column.cell)(self, vertex) {
                    Cell::Empty => Ok(()),
                    Cell::Flag(flag) => write!(out, "{flag}"),
                    Cell::Number(number) => write!(out, "{number}"),
                    Cell::Word(word) => write!(out, "{word}"),
                    Cell::Vertex(vertex) => write!(out, "{}", as_text(&self.network.text_of(vertex))),
                }?;
            }
            writeln!(out)?;
        }
        out.flush()
    }
}

fn as_text(label: &str) -> String {
    let is_negative = |rest: &str| !rest.is_empty() && rest.bytes().all(|byte| byte.is_ascii_digit());
    let is_formula = label.trim_start().starts_with(['=', '+', '-', '@', '＝', '＋', '－', '＠'])
        && !label.strip_prefix('-').is_some_and(is_negative);
    // Some locales split a line at semicolons or tabs, which would begin a cell inside a label.
    let needs_quotes = label.contains([',', ';', '"', '\t', '\n', '\r']);
    let text = format!("{}{label}", if is_formula { "'" } else { "" });
    if needs_quotes { format!("\"{}\"", text.replace('"', "\"\"")) } else { text }
}
