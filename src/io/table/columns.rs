//! Columns by their names and positions.

use std::ops::ControlFlow::Continue;

use itertools::Itertools;

use super::row::Record;
use super::source::Table;
use crate::io::diagnostic::{Choice, ReadError, ReadErrorKind, ReadOption, Result, listed, quote};
use crate::io::network::{Attribute, Column, Entry, Labels, Quantity};
use crate::io::text;

/// The first column whose name, in any letter case and without punctuation or a unit in brackets,
/// is one of the space-separated `names`. Earlier names are tried first.
pub(crate) fn column_named(header: &[String], names: &str) -> Option<usize> {
    let plain = |name: &String| -> String {
        name.split(['(', '[']).next().unwrap_or_default().chars().filter(|c| c.is_alphanumeric()).collect()
    };
    let header: Vec<String> = header.iter().take(MOST_NAMED).map(plain).collect();
    names.split(' ').find_map(|name| header.iter().position(|column| column.eq_ignore_ascii_case(name)))
}

/// How many columns are searched for a known name.
pub(crate) const MOST_NAMED: usize = 256;

/// The words and numbers of a column's name, in lower case: `stopLat_2` has `stop`, `lat` and `2`.
pub(crate) fn words(name: &str) -> Vec<String> {
    let (mut words, mut previous) = (Vec::<String>::new(), ' ');
    for character in name.chars().take(MOST_NAMED) {
        let continues = previous.is_alphanumeric()
            && previous.is_numeric() == character.is_numeric()
            && !(previous.is_lowercase() && character.is_uppercase());
        match words.last_mut() {
            _ if !character.is_alphanumeric() => {}
            Some(word) if continues => word.extend(character.to_lowercase()),
            _ => words.push(character.to_lowercase().collect()),
        }
        previous = character;
    }
    words
}

impl Table<'_> {
    /// The column with this position from 1, or this name.
    pub(crate) fn find_column(&self, wanted: &str) -> Option<usize> {
        let wanted = wanted.trim();
        if let Some(position) = text::digits(wanted).filter(|&position| position <= self.width() as u64) {
            return (position as usize).checked_sub(1);
        }
        let names = || self.header().into_iter().flat_map(|header| &header.fields);
        names()
            .position(|name| name == wanted)
            .or_else(|| names().position(|name| words(name) == words(wanted)))
    }

    /// The columns that [`Reader::columns`](crate::io::Reader::columns) gives, as a header that has
    /// the name of each role in its column. A list without roles picks the columns for `roles`.
    pub(crate) fn given_columns<T>(
        &self,
        resolve: impl Fn(&[String]) -> Option<T>,
        roles: &[&str],
        missing: &str,
    ) -> Result<Option<T>> {
        let Some(entries) = self.options.columns.as_deref() else { return Ok(None) };
        let missing = || ReadError::unsupported(missing).settled_by(ReadOption::Columns);
        let picks: Vec<(&str, &str)> = if entries.iter().any(|entry| entry.contains('=')) {
            entries.iter().map(|entry| entry.split_once('=').ok_or_else(missing)).collect::<Result<_>>()?
        } else if let Some(found) = resolve(entries) {
            return Ok(Some(found));
        } else if entries.len() == roles.len() {
            roles.iter().copied().zip(entries.iter().map(String::as_str)).collect()
        } else {
            return Err(missing());
        };
        let mut header = vec!["_".to_owned(); self.width()];
        for (role, wanted) in picks {
            let column = self.find_column(wanted).ok_or_else(|| self.no_column(wanted))?;
            header[column] = role.trim().into();
        }
        resolve(&header).map(Some).ok_or_else(missing)
    }

    pub(crate) fn no_column(&self, wanted: &str) -> ReadError {
        let message =
            format!("the table has no column {}, only {}", quote(wanted), self.name_columns(0..self.width()));
        ReadError::new(ReadErrorKind::MissingColumn, message).settled_by(ReadOption::Columns)
    }

    pub(crate) fn name_of(&self, column: usize) -> Option<&str> {
        self.header().map(|header| header.field(column)).filter(|name| !name.is_empty())
    }

    /// What picks `column` in an option: its name, or else its position.
    pub(crate) fn pick(&self, column: usize) -> String {
        let is_word = |name: &&str| name.chars().all(|letter| letter.is_alphanumeric() || letter == '_');
        let name =
            self.name_of(column).filter(|name| is_word(name) && self.find_column(name) == Some(column));
        name.map_or_else(|| (column + 1).to_string(), String::from)
    }

    /// ``column 2 (`from`)`` or `columns 3, 4`.
    pub(crate) fn name_columns(&self, columns: impl IntoIterator<Item = usize>) -> String {
        let name = |column: usize| match self.name_of(column) {
            Some(name) => format!("{} ({})", column + 1, quote(name)),
            None => (column + 1).to_string(),
        };
        let columns: Vec<usize> = columns.into_iter().collect();
        format!(
            "column{} {}",
            if columns.len() == 1 { "" } else { "s" },
            listed(columns.into_iter().map(name))
        )
    }

    /// The columns other than `used` that hold anything but punctuation.
    pub(crate) fn other_columns(&self, used: &[usize]) -> Vec<usize> {
        let is_filled = |&column: &usize| {
            self.name_of(column).is_some_and(|name| name.contains(char::is_alphanumeric))
                || self.sample.iter().any(|row| row.field(column).contains(char::is_alphanumeric))
        };
        let beyond_sample = self.width()..self.widest.get();
        (0..self.width())
            .filter(is_filled)
            .chain(beyond_sample)
            .filter(|column| !used.contains(column))
            .collect()
    }

    /// The columns that the options ask to keep.
    pub(crate) fn kept_columns(&self) -> impl Iterator<Item = (Quantity, usize)> {
        let find = |(quantity, name): &(Quantity, String)| {
            // The third of three columns is the `weight` of an edge, whatever its name.
            let third = (quantity.side.is_none() && name == "weight" && self.width() == 3).then_some(2);
            Some((*quantity, self.find_column(name).or(third)?))
        };
        self.options.attributes.iter().filter_map(find)
    }

    /// An entry for each row in which `locate` finds a label, perhaps another end, and the column of
    /// a number. The labels are in the columns `keys`.
    pub(crate) fn entries(
        &self,
        keys: &[usize],
        mut locate: impl FnMut(Record<'_>) -> Result<Option<(String, Option<Box<str>>, usize)>>,
    ) -> Result<Vec<Entry>> {
        let (mut entries, mut numbers) = (Vec::new(), self.numbers());
        self.each_row_of(&|column| keys.contains(&column), |row| {
            if let Some((label, other_end, column)) = locate(row)? {
                row.read(column, &mut numbers, "a number", false)?;
                entries.push(Entry { other_end, ..Entry::new(row.line, label, row.field(column)) });
            }
            Ok(Continue(()))
        })?;
        entries.iter_mut().zip(numbers.finish()?).for_each(|(entry, value)| entry.value = value);
        Ok(entries)
    }

    /// Keeps `column` as the `quantity` of the vertex or the edge that the columns `keys` name. Without
    /// keys, the rows have the `labels`.
    pub(crate) fn keep(
        &mut self,
        (quantity, column): (Quantity, usize),
        keys: &[usize],
        labels: &Labels,
    ) -> Result<()> {
        let mut place = 0;
        let entries = self.entries(keys, |row| {
            place += 1;
            let label = keys.first().map_or_else(|| labels.spell(place - 1), |&key| row.field(key).into());
            Ok(Some((label, keys.get(1).map(|&key| row.field(key).into()), column)))
        })?;
        self.attributes.push(Attribute { quantity, entries, is_of_graph: true });
        self.account.columns.push(self.column(quantity.name(), column));
        Ok(())
    }

    fn column(&self, role: &'static str, column: usize) -> Column {
        Column { role, position: column + 1, name: self.name_of(column).map(String::from) }
    }

    /// Records what each column was read as. Those left over get a note that offers `choices`,
    /// unless the user picked the columns.
    pub(crate) fn account_for(&mut self, roles: &[(&'static str, usize)], choices: Vec<Choice>) {
        let columns: Vec<Column> = roles.iter().map(|&(role, column)| self.column(role, column)).collect();
        self.account.columns.splice(..0, columns);
        let used: Vec<usize> =
            self.account.columns.iter().map(|column| column.position - 1).unique().collect();
        let others = self.other_columns(&used);
        if others.is_empty() {
            return;
        }
        // Neither the index of a data frame nor the order of its columns changes the note.
        let is_index = |column: usize| column == 0 && self.header().is_some() && self.name_of(0).is_none();
        let names = |columns: &[usize]| {
            let name = |&column: &usize| {
                self.name_of(column).map_or_else(|| format!("column {}", column + 1), quote)
            };
            listed(columns.iter().filter(|&&column| !is_index(column)).map(name))
        };
        let (read, unread) = (names(&used), names(&others));
        if self.options.columns.is_none() && !unread.is_empty() {
            self.account.note(format!("read {read}, and not {unread}")).choices = choices;
        }
        let others = self.name_columns(others);
        self.account.left_out.push(others);
    }
}

/// Whether `name` is one of the `names`, as [`column_named`] compares them.
pub(crate) fn is_called(name: &str, names: &str) -> bool {
    column_named(&[name.into()], names).is_some()
}
