//! The options of the command line as keywords, such as `time_limit` for `--time-limit`.

use std::any::TypeId;
use std::cell::RefCell;
use std::ffi::OsString;
use std::path::Path;

use clap::{Arg, Args, Command};

use super::failure::{Cause, Failure};
use super::{Check, Solve};

/// Each keyword with its value in words. A switch is `True` or `False`.
pub type Keywords = Vec<(String, Vec<OsString>)>;

thread_local! {
    /// To build a parser takes longer than to solve a small graph.
    static PARSERS: RefCell<Vec<(TypeId, Command)>> = const { RefCell::new(Vec::new()) };
}

fn parser<T: Args>() -> Command {
    let mut command = T::augment_args(Command::new("").no_binary_name(true).disable_help_flag(true));
    command.build();
    command
}

fn flag(arg: &Arg) -> Option<String> {
    arg.get_long().map(|long| format!("--{long}")).or_else(|| Some(format!("-{}", arg.get_short()?)))
}

fn has_keyword(arg: &Arg, keyword: &str) -> bool {
    match arg.get_long() {
        Some(long) => long.split('-').eq(keyword.split('_')),
        None => arg.get_short().is_some_and(|short| keyword.chars().eq([short])),
    }
}

/// The options of a command on the graph at `path`.
pub(super) fn parse<T: Args + 'static>(keywords: &Keywords, path: &Path) -> Result<T, Failure> {
    PARSERS.with_borrow_mut(|parsers| {
        let place = parsers.iter().position(|parser| parser.0 == TypeId::of::<T>()).unwrap_or_else(|| {
            parsers.push((TypeId::of::<T>(), parser::<T>()));
            parsers.len() - 1
        });
        let command = &mut parsers[place].1;
        let mut line = Vec::new();
        keywords.iter().try_for_each(|(keyword, words)| spell_out(command, keyword, words, &mut line))?;
        line.extend(["--".into(), path.into()]);
        let options = command.try_get_matches_from_mut(line);
        options.and_then(|mut matches| T::from_arg_matches_mut(&mut matches)).map_err(|error| {
            let text = error.to_string();
            let cause = text.trim_start_matches("error: ").split("\n\n").next().unwrap_or_default();
            cause.split_whitespace().collect::<Vec<_>>().join(" ").into()
        })
    })
}

fn spell_out(
    command: &Command,
    keyword: &str,
    words: &[OsString],
    line: &mut Vec<OsString>,
) -> Result<(), Failure> {
    let misuse = |message| Failure { message, cause: Cause::Usage };
    let arg = command.get_arguments().find(|arg| has_keyword(arg, keyword));
    let (arg, flag) =
        arg.zip(arg.and_then(flag)).ok_or_else(|| misuse(format!("unexpected keyword '{keyword}'")))?;
    match words {
        _ if arg.get_action().takes_values() => {
            line.extend(
                words
                    .iter()
                    .map(|word| [flag.as_ref(), "=".as_ref(), &**word].into_iter().collect::<OsString>()),
            );
        }
        [word] if word == "True" => line.push(flag.into()),
        [word] if word == "False" => {}
        _ => return Err(misuse(format!("{flag} is a switch: give True or False"))),
    }
    Ok(())
}

/// `message` with keywords in place of flags.
pub fn respell(message: &str) -> String {
    let commands = [parser::<Solve>(), parser::<Check>()];
    let is_flag_part = |character: char| character == '-' || character.is_alphanumeric();
    let (mut text, mut rest) = (String::new(), message);
    while let Some(start) = rest.find(is_flag_part) {
        text += &rest[..start];
        let (word, after) =
            rest[start..].split_at(rest[start..].find(|c| !is_flag_part(c)).unwrap_or(rest.len() - start));
        rest = after;
        let mut args = commands.iter().flat_map(Command::get_arguments);
        let Some(arg) = args.find(|arg| word.starts_with('-') && flag(arg).is_some_and(|flag| flag == word))
        else {
            text += word;
            continue;
        };
        text += &word.trim_start_matches('-').replace('-', "_");
        if let Some((_, after)) = rest.strip_prefix(" <").and_then(|rest| rest.split_once('>')) {
            rest = after;
        } else if let Some(value) = rest.strip_prefix(' ').filter(|value| is_value(word, value)) {
            (text, rest) = (text + "=", value);
        }
        if !arg.get_action().takes_values() && rest.starts_with(' ') && text.contains("; ") {
            text += "=True";
        }
    }
    text + rest
}

/// Whether `text`, which follows `flag` in a message, begins with a value for it and not with prose.
fn is_value(flag: &str, text: &str) -> bool {
    ["--problem", "--format", "--header", "--decimal", "--surface", "--columns", "--encoding"].contains(&flag)
        || text.starts_with(|first: char| first.is_ascii_uppercase() || first.is_ascii_digit())
}
