//! Tables as people save them: any usual delimiter, a title, a header or none.

use std::cell::Cell;
use std::ops::ControlFlow::{self, Break, Continue};

use itertools::Itertools;

use super::row::{Record, Row, SplitRow};
use super::split;
use super::syntax::{BLANKS, SAMPLE, Syntax, is_comment};
use crate::io::diagnostic::{Choice, ReadError, ReadOption, Result, counted, quote};
use crate::io::frame::{Cells, Frame};
use crate::io::network::{Account, Attribute, Labels, Names, Origin};
use crate::io::text::{self, Numbers, is_number, is_one_of};
use crate::io::{Format, Reader};

/// What a row of totals begins with.
pub(crate) const TOTALS: &str = "total totals total: sum";

#[derive(Clone, Copy)]
enum Source<'a> {
    Text(Syntax),
    Rows(&'a [SplitRow<'a>]),
    /// With whether its index is the first column.
    Frame(&'a Frame, bool),
}

/// Each reader clones the table, and settles its title and header in its own way.
#[derive(Clone)]
pub(crate) struct Table<'a> {
    pub(crate) content: &'a str,
    pub(crate) options: &'a Reader,
    /// Whether there is a header, as far as that is known beforehand.
    pub(crate) has_header: Option<bool>,
    source: Source<'a>,
    /// The first rows that are not yet known to be a title or a header.
    pub(crate) sample: Vec<Row>,
    /// The number of rows that are.
    skipped: usize,
    header: Option<Row>,
    /// The most fields that a visited row had.
    pub(crate) widest: Cell<usize>,
    pub(crate) account: Account,
    /// The columns that the options ask to keep.
    pub(crate) attributes: Vec<Attribute>,
}

impl<'a> Table<'a> {
    pub(crate) fn new(content: &'a str, options: &'a Reader, hint: Option<Format>) -> Result<Self> {
        let syntax = Syntax::of(content, options.delimiter, hint)?;
        Self::with_source(content, options, Source::Text(syntax), options.header)
    }

    /// A table of the `rows` found in `content`. It has no header unless the options say so.
    pub(crate) fn of_rows(content: &'a str, options: &'a Reader, rows: &'a [SplitRow<'a>]) -> Result<Self> {
        Self::with_source(content, options, Source::Rows(rows), options.header.or(Some(false)))
    }

    /// The columns of `frame`, after its index if that is to be one of them.
    pub(crate) fn of_frame(frame: &'a Frame, options: &'a Reader, has_index: bool) -> Result<Self> {
        Self::with_source("", options, Source::Frame(frame, has_index), Some(frame.names.is_some()))
    }

    /// The frame behind the table. It has no title, and its header is in no doubt.
    pub(crate) fn frame(&self) -> Option<&'a Frame> {
        if let Source::Frame(frame, _) = self.source { Some(frame) } else { None }
    }

    /// The table with the index of its frame as the names of the rows, if it holds names.
    pub(crate) fn with_row_names(&self) -> Self {
        let names_rows = |frame: &&Frame| {
            let names =
                frame.names.iter().flatten().map(|name| name.parse().ok()).collect::<Option<Vec<i64>>>();
            let is_square = |rows: &[i64]| {
                names.is_some_and(|names| {
                    names.len() == rows.len() && names.iter().sorted().eq(rows.iter().sorted())
                })
            };
            frame.has_own_index() || matches!(&frame.index, Cells::Integers(rows) if is_square(rows))
        };
        let indexed =
            self.frame().filter(names_rows).and_then(|frame| Self::of_frame(frame, self.options, true).ok());
        indexed.unwrap_or_else(|| self.clone())
    }

    /// Where a frame has `column`.
    pub(crate) fn origin(&self, column: usize) -> Origin {
        let has_index = matches!(self.source, Source::Frame(_, true));
        column.checked_sub(usize::from(has_index)).map_or(Origin::Index, Origin::Column)
    }

    /// Labels for rows that no column names: the index of a frame, or else numbers from `first`.
    pub(crate) fn row_labels(&self, first: u64) -> Result<Labels> {
        let Some(frame) = self.frame() else { return Ok(Labels::From(first)) };
        if let Cells::Integers(rows) = &frame.index
            && rows.first() >= Some(&0)
            && rows.is_sorted_by(|one, next| one < next)
        {
            return Ok(Labels::Sorted(rows.iter().map(|&row| row as u64).collect()));
        }
        let (mut names, mut name) = (Names::default(), String::new());
        for row in 0..frame.rows {
            name.clear();
            frame.index.spell(row, &mut name);
            names.insert_new(row + Frame::FIRST_LINE, "row", &name)?;
        }
        Ok(Labels::numbers_or(names))
    }

    fn with_source(
        content: &'a str,
        options: &'a Reader,
        source: Source<'a>,
        has_header: Option<bool>,
    ) -> Result<Self> {
        let (sample, widest, account, attributes) = Default::default();
        let table = Self {
            content,
            options,
            has_header,
            source,
            sample,
            skipped: 0,
            header: None,
            widest,
            account,
            attributes,
        };
        let mut sample = Vec::new();
        table.each_row(|Record { line, fields, attributes, .. }| {
            let fields = fields.iter().map(|&field| field.into()).collect();
            sample.push(Row { line, fields, attributes: attributes.into() });
            Ok(if sample.len() < SAMPLE { Continue(()) } else { Break(()) })
        })?;
        Ok(Self { sample, ..table })
    }

    fn delimiter(&self) -> Option<char> {
        if let Source::Text(syntax) = self.source { Some(syntax.delimiter) } else { None }
    }

    /// The text of the table, unless another syntax has split it.
    pub(crate) fn text(&self) -> Option<&'a str> {
        self.delimiter().map(|_| self.content)
    }

    pub(crate) fn is_split_at_blanks(&self) -> bool {
        self.delimiter() == Some(BLANKS)
    }

    pub(crate) fn header(&self) -> Option<&Row> {
        self.header.as_ref()
    }

    /// The most fields that the header or a row of the sample has.
    pub(crate) fn width(&self) -> usize {
        if let Source::Frame(frame, has_index) = self.source {
            return frame.columns.len() + usize::from(has_index);
        }
        self.header.iter().chain(&self.sample).map(Row::width).max().unwrap_or(0)
    }

    /// The most common width among the later rows of the sample.
    pub(crate) fn usual_width(&self) -> usize {
        let widths = self.sample[self.sample.len() / 2..].iter().map(Row::width).counts();
        widths.into_iter().max_by_key(|&(width, count)| (count, width)).map_or(0, |(width, _)| width)
    }

    /// An empty list for this table's numbers.
    pub(crate) fn numbers(&self) -> Numbers {
        Numbers::new(self.options.decimal, self.delimiter() == Some(';'))
    }

    /// The first row of the sample, or an error that says that there is none.
    pub(crate) fn first_row(&self, what: &str) -> Result<&Row> {
        let empty = || ReadError::at_end(self.content, format!("the file lists no {what}"));
        self.sample.first().ok_or_else(empty)
    }

    /// Takes the first `count` rows out of the table, and returns the last of them.
    pub(crate) fn take_rows(&mut self, count: usize) -> Option<Row> {
        let count = count.min(self.sample.len());
        self.skipped += count;
        self.sample.drain(..count).next_back()
    }

    /// Makes row `place` of the sample the header, and what is above it a title.
    pub(crate) fn take_header(&mut self, place: usize) {
        self.skip_title(place);
        self.header = self.take_rows(1);
    }

    /// As [`Table::take_header`] for the first row, with a note, since its names are not known ones.
    pub(crate) fn assume_header(&mut self) {
        self.take_header(0);
        if let Some(header) = self.header.as_ref().filter(|_| self.has_header.is_none()) {
            self.account.note(format!("line {} is read as a header", header.line)).offer(
                ReadOption::Header,
                "no",
                "reads it as data",
            );
        }
    }

    /// Notes that `line` is read as `what`, `though` it may be a header.
    pub(crate) fn doubt_row(&mut self, line: usize, what: &str, though: &str) {
        let note = self.account.note(format!("line {line} is read as {what}, though it {though}"));
        note.offer(ReadOption::Header, "yes", "skips it");
    }

    pub(crate) fn skip_title(&mut self, rows: usize) {
        if self.frame().is_none()
            && let Some(last) = self.take_rows(rows)
        {
            self.account.skip_title(last.line);
        }
    }

    /// Skips the rows of words above a table of numbers, where no header is to be expected.
    pub(crate) fn skip_prose(&mut self) {
        let is_prose = |row: &&Row| !row.field(0).split_ascii_whitespace().all(is_number);
        let rows = self.sample.iter().take_while(is_prose).count();
        if 2 * rows < self.sample.len() && self.has_header != Some(false) {
            self.skip_title(rows);
        }
    }

    /// Finds a header whose names `resolve` knows, in a row or in the comment above the first row.
    /// Failing that, it skips a title and leaves the header to the caller.
    pub(crate) fn find_header<T>(&mut self, resolve: impl Fn(&[String]) -> Option<T>) -> Option<T> {
        if self.has_header == Some(false) {
            return None;
        } else if self.frame().is_some() {
            return resolve(&self.sample.first()?.fields).inspect(|_| self.take_header(0));
        }
        let usual = self.usual_width();
        let is_data = |row: &Row| row.width() == usual && row.filled().iter().all(|field| is_number(field));
        let above_data = self.sample.iter().take(SAMPLE / 2).take_while(|row| !is_data(row));
        if let Some(place) = above_data.into_iter().position(|row| resolve(&row.fields).is_some()) {
            self.take_header(place);
            self.align_header();
            return resolve(&self.header.as_ref()?.fields);
        }
        let is_numeric = self.sample.last().is_some_and(is_data);
        let has_row_names = self.has_row_names(self.sample.first()?, &self.sample[1..]);
        let is_title = |(row, next): &(&Row, &Row)| {
            let stands_apart =
                row.width() != usual && (row.width() == 1 || is_numeric || next.line > row.line + 1);
            let is_above_header = is_numeric && !row.has_number() && !next.has_number();
            !row.field(0).split_ascii_whitespace().all(is_number) && (stands_apart || is_above_header)
        };
        if has_row_names && self.sample[0].width() > 1 && !self.sample[0].has_number() {
            self.has_header = Some(true);
            return None;
        }
        self.skip_title(self.sample.iter().tuple_windows().take_while(is_title).count());
        let header = self.commented_header().filter(|header| header.fields.len() == usual)?;
        let found = resolve(&header.fields)?;
        self.header = Some(header);
        Some(found)
    }

    /// Whether the rows begin with names that `header` has no field for, as R and pandas print them.
    fn has_row_names(&self, header: &Row, rows: &[Row]) -> bool {
        let first_line = || self.text()?.split('\n').nth(header.line - 1);
        let begins_with = |mark| first_line().is_some_and(|line| line.starts_with(mark));
        let counts_from =
            |first| rows.iter().zip(first..).all(|(row, n)| text::digits(row.field(0)) == Some(n));
        // Between blanks, a header may also just lack the name of the last column.
        let is_set_off = || {
            !self.is_split_at_blanks() || begins_with(' ') || !rows.iter().any(|row| is_number(row.field(1)))
        };
        !rows.is_empty()
            && rows
                .iter()
                .all(|row| row.fields.len() == header.fields.len() + 1 && row.width() > header.width())
            && rows.iter().map(|row| row.field(0)).all_unique()
            && (begins_with('"') || (rows.len() > 2 && (counts_from(0) || counts_from(1)) && is_set_off()))
    }

    /// Moves the names of the header over their columns.
    pub(crate) fn align_header(&mut self) {
        let Some(mut header) = self.header.take() else { return };
        if self.is_split_at_blanks() && is_one_of(header.field(0), "~ ;") {
            header.fields.remove(0);
        } else if self.has_row_names(&header, &self.sample) {
            header.fields.insert(0, String::new());
        }
        self.header = Some(header);
    }

    fn commented_header(&self) -> Option<Row> {
        let (line, above) = text::lines(self.content).nth(self.sample.first()?.line.checked_sub(2)?)?;
        let names = above.strip_prefix(['#', '%'])?.split([self.delimiter()?, '\t']).map(str::trim);
        let fields = names.filter(|name| !name.is_empty()).map(String::from).collect();
        Some(Row { line, fields, attributes: String::new() })
    }

    /// Records the comment lines. One that looks like a row of the table gets a note.
    pub(crate) fn account_for_comments(&mut self) {
        let Some(first) = self.sample.first().filter(|_| self.delimiter().is_some()) else { return };
        if !['#', '%', '/'].into_iter().any(|mark| self.content.contains(mark)) {
            return;
        }
        let is_skipped =
            |row: &str| self.is_split_at_blanks() || row.trim_start_matches(['#', '%', '/']).starts_with(' ');
        let comments = text::lines(self.content).filter(|(_, row)| is_comment(row) && is_skipped(row));
        let comments: Vec<_> = comments.collect();
        let comments = comments.iter().copied();
        let looks_like_row = |&(line, row): &(usize, &str)| {
            line > first.line
                && row[1..].starts_with(char::is_alphanumeric)
                && row.split_ascii_whitespace().count() == first.width()
        };
        let (count, doubtful) = (comments.clone().count(), comments.clone().find(looks_like_row));
        let divider =
            comments.clone().exactly_one().ok().filter(|&(line, row)| row == "#" && line > first.line);
        if let Some((line, _)) = divider {
            self.account
                .note(format!(
                    "line {line} is skipped as a comment, though it may end a list of vertices, as in TGF"
                ))
                .offer(ReadOption::SkipLines, line, "reads only the rows below it");
        }
        if count > 0 {
            self.account.left_out.push(counted(count, "comment line"));
        }
        if let Some((line, row)) = doubtful {
            self.account.note(format!(
                "line {line}, {}, is skipped as a comment: put its first label in quotes if it is data",
                quote(row)
            ));
        }
    }

    /// Visits the rows below the header, whatever their shape.
    pub(crate) fn each_row(&self, visit: impl FnMut(Record<'_>) -> Result<ControlFlow<()>>) -> Result<()> {
        self.each_row_of(&|_| true, visit)
    }

    /// As [`Table::each_row`], where only the columns that hold labels need their numbers as text.
    pub(crate) fn each_row_of(
        &self,
        holds_labels: &dyn Fn(usize) -> bool,
        mut visit: impl FnMut(Record<'_>) -> Result<ControlFlow<()>>,
    ) -> Result<()> {
        match self.source {
            Source::Frame(frame, has_index) => {
                split::scan_frame(frame, has_index, self.skipped, holds_labels, &mut visit)
            }
            Source::Text(syntax) => {
                let mut seen = 0;
                split::scan(self.content, syntax, &mut |record| {
                    seen += 1;
                    if seen > self.skipped { visit(record) } else { Ok(Continue(())) }
                })
            }
            Source::Rows(rows) => {
                for row in &rows[self.skipped..] {
                    let fields: Vec<&str> = row.fields.iter().map(|field| &**field).collect();
                    let record =
                        Record { line: row.line, fields: &fields, attributes: row.attributes, cells: None };
                    if visit(record)?.is_break() {
                        break;
                    }
                }
                Ok(())
            }
        }
    }

    /// Whether `holds` is true of every row below the header. It stops at the first that fails.
    pub(crate) fn all_rows(&self, mut holds: impl FnMut(Record<'_>) -> bool) -> bool {
        let mut is_true = true;
        let visited = self.each_row(|record| {
            is_true = holds(record);
            Ok(if is_true { Continue(()) } else { Break(()) })
        });
        is_true && visited.is_ok()
    }

    /// The number of rows below the header, if there are at most `most`.
    pub(crate) fn count_rows(&self, most: u64) -> Option<u64> {
        let mut rows = 0;
        let is_short = self.all_rows(|_| {
            rows += 1;
            rows <= most
        });
        is_short.then_some(rows)
    }

    /// As [`Table::each_row_of`], but refuses rows whose fields may have slipped into other columns, and
    /// a row of totals. Naming the columns turns both checks off.
    pub(crate) fn each_record(
        &self,
        labels: &[usize],
        mut visit: impl FnMut(Record<'_>) -> Result<()>,
    ) -> Result<()> {
        let is_exact = self.is_split_at_blanks() || self.delimiter().is_none();
        let model = if is_exact { self.sample.first() } else { self.header().or(self.sample.first()) };
        let model = model.filter(|_| self.options.columns.is_none());
        let mut totals = None;
        self.each_row_of(&|column| labels.contains(&column), |record| {
            let (line, found) = (record.line, record.filled().len());
            self.widest.set(self.widest.get().max(found));
            if let Some(model) = model {
                let expected = model.fields.len();
                if found > expected || (is_exact && record.fields.len() < expected) {
                    let message =
                        format!("expected {expected} fields as on line {}, found {found}", model.line);
                    // Rows of many lengths are rather lists, of which two fields would be a wrong part.
                    let is_ragged = self.sample.iter().map(Row::width).unique().count() > 2;
                    let error = ReadError::malformed(line, message);
                    return Err(if is_ragged {
                        error.or(Choice::format(Format::Sets))
                    } else {
                        error.or(any_rows())
                    });
                }
                let is_totals = self.header.is_some() && is_one_of(record.field(0), TOTALS);
                totals = is_totals.then(|| (line, quote(record.field(0))));
            }
            visit(record).map(Continue)
        })?;
        totals.map_or(Ok(()), |(line, word)| {
            let message = format!("{word} may be a vertex or begin a row of totals");
            Err(ReadError::ambiguous(line, message, ReadOption::Columns).or(any_rows()))
        })
    }
}

fn any_rows() -> Choice {
    Choice::new(
        ReadOption::Columns,
        "source,target",
        "(or id,x,y) reads only those first fields of every row, if the others do not matter",
    )
}
