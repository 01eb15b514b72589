//! PACE's hitting set format: `p hs N M`, then the elements of a set on each line.

use super::dimacs;
use crate::io::Reader;
use crate::io::build::Sets;
use crate::io::diagnostic::{ReadError, ReadOption, Result};
use crate::io::network::Network;
use crate::io::text::{self, MOST_TITLE_LINES, is_one_of};

pub(crate) fn parse(content: &str, options: &Reader) -> Result<Network> {
    let (mut lines, mut title) = (dimacs::statements(content), None);
    let header = lines.by_ref().take(MOST_TITLE_LINES).find_map(|(line, statement)| {
        let words = dimacs::problem_line(statement);
        title = if words.is_some() { title } else { Some(line) };
        let mut words = words?;
        is_one_of(words.next()?, "hs").then_some((line, words))
    });
    let (line, mut words) = header.ok_or_else(|| {
        ReadError::malformed(1, "expected a header such as `p hs ELEMENTS SETS`")
            .settled_by(ReadOption::Format)
    })?;
    let elements = text::count(line, words.next(), "the number of elements")?;
    let declared = text::count(line, words.next(), "the number of sets")?;
    let (mut sets, mut found) = (Sets::new(content, line, [elements, declared], options)?, 0);
    for (line, members) in lines {
        for word in members.split_ascii_whitespace().take_while(|word| !word.starts_with(['#', '%'])) {
            sets.add(text::vertex(line, Some(word), sets.elements)?, found as u32);
        }
        found += 1;
    }
    if found != sets.sets {
        let blanks = || text::lines(content).skip(line).filter(|(_, row)| row.is_empty());
        if let Some((blank, _)) = blanks().next().filter(|_| found + blanks().count() == sets.sets) {
            let message = "this set is empty, so no element can meet it, or else the file lacks a set";
            return Err(ReadError::malformed(blank, message));
        }
        return Err(text::miscount(content, line, "sets", declared, found));
    }
    let mut network = sets.into_network("set")?;
    title.into_iter().for_each(|line| network.account.skip_title(line));
    Ok(network)
}
