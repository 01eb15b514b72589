//! MATPOWER and PYPOWER cases: the buses are the vertices, and the branches in service the edges.

use crate::io::build::Edges;
use crate::io::diagnostic::{Choice, ReadError, ReadErrorKind, ReadOption, Result, counted, listed, quote};
use crate::io::network::{Labels, Names, Network, Way, labels};
use crate::io::text::{self, is_one_of, numbers};
use crate::io::{Format, Reader};

const BRANCH_COLUMNS: [&str; 13] = [
    "fbus", "tbus", "r", "x", "b", "rateA", "rateB", "rateC", "ratio", "angle", "status", "angmin", "angmax",
];
const STATUS: usize = 10;
/// The columns of a bus's real and reactive load.
const LOADS: [usize; 2] = [2, 3];
/// A matrix of what feeds buses: its name, how many of its first columns are buses, and the column of its status.
type Source = (&'static str, usize, usize);
const GENERATORS: Source = ("gen", 1, 7);
const DC_LINES: Source = ("dcline", 2, 2);
/// The type of a bus that is out of service.
const ISOLATED: f64 = 4.0;
/// How far down a case names itself.
const MOST_OPENING_LINES: usize = 40;

/// The lines without their comments, which may be blocks between `%{` and `%}`.
fn statements(content: &str) -> impl Iterator<Item = (usize, &str)> {
    let mut depth = 0usize;
    text::lines(content).filter_map(move |(line, text)| {
        depth = (depth + usize::from(matches!(text, "%{" | "#{")))
            .saturating_sub(usize::from(matches!(text, "%}" | "#}")));
        text.split(['%', '#']).next().filter(|text| depth == 0 && !text.is_empty()).map(|text| (line, text))
    })
}

/// Refuses a statement such as `mpc.branch(2, 11) = 0`, which changes the network after its matrices.
/// Says whether one may change which buses have a load or a generator.
fn check_changes(content: &str, options: &Reader) -> Result<bool> {
    let (mut assigned, mut changes_injections) = (Vec::new(), false);
    for (line, statement) in statements(content) {
        let Some((left, right)) = statement.rsplit_once('=') else { continue };
        let mut words = left.split(['.', '(', '[', ']', '"', '\'', ' ']).filter(|word| !word.is_empty());
        let (Some("mpc" | "ppc"), Some(name @ ("bus" | "branch" | "gen"))) = (words.next(), words.next())
        else {
            continue;
        };
        let indices = left.rsplit_once([')', ']']).and_then(|(indices, _)| indices.split_once(','));
        let changes = |read: &str| match indices {
            Some((_, columns)) => {
                columns.contains(':')
                    || columns.split([' ', ',', '[', ']']).any(|column| is_one_of(column, read))
            }
            None => assigned.contains(&name),
        };
        // A change of units, as in `x = x / 1e3`, leaves the zeros as they are.
        let is_division =
            right.trim().strip_prefix(left.trim()).is_some_and(|rest| rest.trim().starts_with('/'));
        changes_injections |= match name {
            "bus" => changes("3 4 PD QD") && !is_division,
            "gen" => changes("0 1 7 8 GEN_BUS GEN_STATUS"),
            _ => false,
        };
        let is_change = match name {
            "bus" => changes("end 0 1 2 BUS_I BUS_TYPE"),
            "branch" => {
                changes("end 0 1 2 10 11 F_BUS T_BUS BR_STATUS")
                    || (indices.is_some() && options.wants_values())
            }
            _ => false,
        };
        if is_change {
            let message = format!(
                "this statement changes the {name} matrix, and no code is run: save the case with `savecase`"
            );
            return Err(ReadError::unsupported(message).at(line));
        }
        assigned.extend((!assigned.contains(&name)).then_some(name));
    }
    Ok(changes_injections)
}

/// What follows the bracket in `mpc.NAME = [` or `ppc["NAME"] = array([`.
fn assignment<'a>(statement: &'a str, names: &str) -> Option<&'a str> {
    let (left, right) = statement.split_once('=')?;
    let field = left.trim_ascii_end().trim_end_matches([']', '"', '\'']).rsplit(['.', '"', '\'']).next()?;
    let (opening, rest) = right.split_once('[')?;
    (is_one_of(field, names) && (opening.trim().is_empty() || opening.ends_with("array("))).then_some(rest)
}

pub(crate) fn sign(content: &str) -> Option<Format> {
    let mut opening = statements(content).take(MOST_OPENING_LINES);
    let is_case =
        opening.any(|(_, text)| text.starts_with("def case") || assignment(text, "bus branch").is_some());
    (is_case && statements(content).any(|(_, text)| assignment(text, "branch").is_some()))
        .then_some(Format::Matpower)
}

/// Visits the rows of the matrix `name`. Returns its first line, if the file has it.
fn each_row(
    content: &str,
    name: &str,
    mut visit: impl FnMut(usize, &[&str]) -> Result<()>,
) -> Result<Option<usize>> {
    let mut lines = statements(content);
    let Some((first, rest)) = lines.find_map(|(line, text)| Some((line, assignment(text, name)?))) else {
        return Ok(None);
    };
    let (mut fields, mut depth) = (Vec::new(), 1);
    for (line, text) in [(first, rest)].into_iter().chain(lines) {
        let (text, goes_on) = text.split_once("...").map_or((text, false), |(text, _)| (text, true));
        for piece in text.split_inclusive([';', '[', ']']) {
            fields.extend(piece.split([' ', '\t', ',', ';', '[', ']']).filter(|field| !field.is_empty()));
            if !fields.is_empty() && (!goes_on || piece.ends_with([';', ']'])) {
                visit(line, &std::mem::take(&mut fields))?;
            }
            depth += i64::from(piece.ends_with('[')) - i64::from(piece.ends_with(']'));
            if depth == 0 {
                return Ok(Some(first));
            }
        }
    }
    Err(ReadError::at_end(content, format!("the file ends inside the matrix that opens on line {first}")))
}

fn bus(line: usize, word: Option<&&str>) -> Result<String> {
    let number = word.and_then(|word| labels::number(word)).map(|number| number.to_string());
    number.ok_or_else(|| ReadError::expected(line, "the number of a bus", word.unwrap_or(&"")))
}

fn value_column(options: &Reader) -> Result<Option<usize>> {
    let column = options.edge_values.as_deref().and_then(|name| {
        let position = text::digits(name).and_then(|position| usize::try_from(position).ok()?.checked_sub(1));
        position.or_else(|| BRANCH_COLUMNS.iter().position(|column| is_one_of(name, column)))
    });
    match column {
        None if options.wants_values() => Err(options.missing_value(&BRANCH_COLUMNS[2..].join(", "))),
        _ => Ok(column),
    }
}

/// Marks the buses in the `ends` columns of each row in service. Says whether the matrix is there and whole.
fn mark_injections(content: &str, (name, ends, status): Source, buses: &Names, injects: &mut [bool]) -> bool {
    let mut is_whole = true;
    let first = each_row(content, name, |line, fields| {
        let status = fields.get(status).and_then(|status| numbers::finite(status));
        is_whole &= status.is_some();
        for end in (0..ends).filter(|_| status > Some(0.0)) {
            buses.find(&bus(line, fields.get(end))?).into_iter().for_each(|bus| injects[bus] = true);
        }
        Ok(())
    });
    is_whole && matches!(first, Ok(Some(_)))
}

pub(crate) fn parse(content: &str, options: &Reader) -> Result<Network> {
    let (mut knows_injections, mut injects) = (!check_changes(content, options)?, Vec::new());
    let (mut buses, mut isolated) = (Names::default(), Names::default());
    let has_buses = each_row(content, "bus", |line, fields| {
        let number = |column: usize| fields.get(column).and_then(|field| numbers::finite(field));
        let list = if number(1) == Some(ISOLATED) {
            &mut isolated
        } else {
            let loads = LOADS.map(number);
            knows_injections &= !loads.contains(&None);
            injects.push(loads != [Some(0.0); 2]);
            &mut buses
        };
        let is_new = list.insert(&bus(line, fields.first())?).1;
        is_new
            .then_some(())
            .ok_or_else(|| ReadError::malformed(line, format!("bus {} is listed twice", quote(fields[0]))))
    })?;
    let (mut edges, mut idle, column) = (Edges::new(options), 0, value_column(options)?);
    let branches = each_row(content, "branch", |line, fields| {
        if isolated.len() > 0
            && [0, 1]
                .iter()
                .any(|&end| bus(line, fields.get(end)).is_ok_and(|name| isolated.find(&name).is_some()))
        {
            return Ok(());
        }
        let mut end = |column: usize| {
            let name = bus(line, fields.get(column))?;
            let place = if has_buses.is_some() { buses.find(&name) } else { Some(buses.insert(&name).0) };
            place
                .map(|place| place as u32)
                .ok_or_else(|| ReadError::malformed(line, format!("bus {name} is not in the list of buses")))
        };
        let (u, v) = (end(0)?, end(1)?);
        match column.map(|column| fields.get(column)) {
            _ if fields.get(STATUS).and_then(|status| numbers::finite(status)) == Some(0.0)
                && column != Some(STATUS) =>
            {
                idle += 1
            }
            None => edges.add(u, v, Way::Both),
            Some(Some(word)) => edges.add_valued(u, v, Way::Both, options.edge_value(line, word)?),
            Some(None) => {
                let message = format!("the branch has only {}", counted(fields.len(), "column"));
                return Err(ReadError::new(ReadErrorKind::MissingColumn, message).at(line));
            }
        }
        Ok(())
    })?;
    let line = branches.ok_or_else(|| ReadError::at_end(content, "the file has no `mpc.branch` matrix"))?;
    let dc_lines = each_row(content, DC_LINES.0, |_, _| Ok(()))?;
    let mut sources = [GENERATORS].into_iter().chain(dc_lines.map(|_| DC_LINES));
    knows_injections &=
        has_buses.is_some() && sources.all(|source| mark_injections(content, source, &buses, &mut injects));
    let mut network = edges.into_network(line, buses.len(), Labels::Listed(buses))?;
    network.zero_injection_buses =
        knows_injections.then(|| (0..injects.len()).filter(|&bus| !injects[bus]).collect());
    network
        .account
        .left_out
        .push("all but the numbers of the buses, and the ends and status of the branches".into());
    if isolated.len() > 0 {
        network.account.leave_out(
            "dropped",
            format!(
                "the buses of type 4, which are out of service, with their branches: {}",
                listed(isolated.iter())
            ),
        );
    }
    if idle > 0 {
        let choice = Choice::new(ReadOption::EdgeValues, "status", "keeps every branch");
        network.account.leave_out("dropped", format!("{idle} of the branches, as out of service")).or(choice);
    }
    if let Some(line) = dc_lines {
        network.account.leave_out("skipped", format!("the DC lines that begin on line {}", line));
    }
    Ok(network)
}
