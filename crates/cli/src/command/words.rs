//! The words of the command line, made ready for the parser of options.
//!
//! An operand may start with a minus sign, and one that was typed without quotes arrives as several words.

use super::arguments::Cli;
use clap::{Arg, Command, CommandFactory, FromArgMatches};
use montes_query::{Error, SignedWord, continues};
use std::ffi::OsString;

/// The outer error is about the operands, and the inner one is the parser's, which may be a call for help.
pub fn parse(words: Vec<OsString>) -> Result<Result<Cli, clap::Error>, Error> {
    let mut program = Cli::command();
    let words = prepare(&program, words)?;
    let matches = program.try_get_matches_from_mut(words);
    Ok(matches.and_then(|mut matches| {
        Cli::from_arg_matches_mut(&mut matches).map_err(|error| error.format(&mut program))
    }))
}

fn prepare(program: &Command, mut words: Vec<OsString>) -> Result<Vec<OsString>, Error> {
    let mut start = 1;
    while let Some(length) = words
        .get(start)
        .and_then(|word| option_length(program, text(word)))
    {
        start += length;
    }
    let command = words
        .get(start)
        .and_then(|word| program.find_subcommand(word));
    let Some(command) = command else {
        return Ok(words);
    };
    // To build every command would take longer than most answers do.
    let mut command = command.clone().args(program.get_arguments());
    command.build();
    let mut rest = words.split_off(start + 1);
    detach_prime(&command, &mut rest);
    words.extend(join_operands(&command, &rest)?);
    Ok(words)
}

/// A word that is not Unicode can only be the name of a file.
fn text(word: &OsString) -> &str {
    word.to_str().unwrap_or_default()
}

/// How many words an option takes up with its value, if this word is an option.
fn option_length(command: &Command, word: &str) -> Option<usize> {
    let is_named = |option: &&Arg| {
        let is_long = |name| word.strip_prefix("--") == Some(name);
        let is_short = |letter| word.chars().eq(['-', letter]);
        option.get_long().is_some_and(is_long) || option.get_short().is_some_and(is_short)
    };
    match command.get_arguments().find(is_named) {
        Some(option) if option.get_action().takes_values() => Some(2),
        Some(_) => Some(1),
        // It has its value after =, or it is mistyped.
        None => word.starts_with("--").then_some(1),
    }
}

/// The value in a word such as `-p2` or `-p=2,3`.
fn attached_prime(word: &str) -> Option<&str> {
    let value = word.strip_prefix("-p")?.trim_start_matches('=');
    let is_number = value.starts_with(|c: char| c.is_ascii_digit() || c == '(')
        && !value.contains(char::is_alphabetic);
    is_number.then_some(value)
}

/// Writes `-p2` as `-p 2`, unless the prime is given elsewhere. It would pass for an operand with a minus sign.
fn detach_prime(command: &Command, words: &mut Vec<OsString>) {
    let is_given = words
        .iter()
        .any(|word| word == "-p" || text(word).starts_with("--prime"));
    if is_given || option_length(command, "-p").is_none() {
        return;
    }
    for place in (0..words.len()).rev() {
        if let Some(value) = attached_prime(text(&words[place])).map(OsString::from) {
            words.splice(place..=place, ["-p".into(), value]);
            return;
        }
    }
}

/// Makes one word of each operand.
fn join_operands(command: &Command, words: &[OsString]) -> Result<Vec<OsString>, Error> {
    let name = command.get_name();
    let signed = if matches!(name, "ideal" | "sextic") {
        SignedWord::Operand
    } else {
        SignedWord::Term
    };
    let mut ready = Vec::new();
    let mut operands = Vec::new();
    let mut place = 0;
    while place < words.len() {
        if let Some(length) = option_length(command, text(&words[place])) {
            ready.extend(words[place..].iter().take(length).cloned());
            place += length;
            // A list may have spaces after its commas.
            while let (Some(list), Some(next)) = (ready.last_mut(), words.get(place))
                && text(list).ends_with(',')
                && text(next).starts_with(|c: char| c.is_ascii_digit())
            {
                list.push(next);
                place += 1;
            }
            continue;
        }
        let mut operand = words[place].clone();
        place += 1;
        while let Some(next) = words.get(place)
            && option_length(command, text(next)).is_none()
            && continues(text(&words[place - 1]), text(next), signed)
        {
            operand.push(" ");
            operand.push(next);
            place += 1;
        }
        // The list of operands of `ideal` would take the options after it too, if it allowed minus signs.
        if name == "ideal" && text(&operand).starts_with('-') {
            operand = format!(" {}", text(&operand)).into();
        }
        operands.push(text(&operand).to_owned());
        ready.push(operand);
    }
    require_no_second_operand(command, words, &operands)?;
    Ok(ready)
}

fn require_no_second_operand(
    command: &Command,
    words: &[OsString],
    operands: &[String],
) -> Result<(), Error> {
    let wanted: Vec<_> = command
        .get_positionals()
        .map(|operand| operand.get_id().as_str())
        .collect();
    // The word after a mistyped option was meant as its value. The parser of options reports that better.
    let is_mistyped = |word: &OsString| {
        let name = text(word)
            .strip_prefix("--")
            .and_then(|rest| rest.split('=').next());
        name.is_some_and(|name| {
            !command
                .get_arguments()
                .any(|option| option.get_long() == Some(name))
        })
    };
    match (&wanted[..], operands) {
        (["polynomial"], [first, second, ..]) if !words.iter().any(is_mistyped) => {
            let advice = if second.contains("..") {
                "for a family over a range, use scan"
            } else {
                "put a formula with spaces in quotes, and several polynomials in a file for --input"
            };
            Err(Error::input(format!(
                "{} takes one polynomial, but found {first} and then {second}; {advice}",
                command.get_name()
            )))
        }
        _ => Ok(()),
    }
}
