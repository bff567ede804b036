//! Quotes, brackets and comments within a line.

/// The line without its comments: from `#`, `%`, `\\` or `//` on, and inside `/* */`.
pub fn without_comments(line: &str, in_comment: &mut bool) -> String {
    let (mut kept, mut rest, mut quoted) = (String::new(), line, false);
    while let Some(c) = rest.chars().next() {
        let mut step = c.len_utf8();
        // 8//9 is a fraction in Julia.
        let slashes = rest.strip_prefix("//").is_some_and(|after| {
            kept.trim().is_empty()
                || kept.ends_with([' ', '\t', ',', ';'])
                    && !after.trim_start().starts_with(|c: char| c.is_ascii_digit() || c == '(')
        });
        if !quoted && rest.starts_with(if *in_comment { "*/" } else { "/*" }) {
            (*in_comment, step) = (!*in_comment, 2);
        } else if *in_comment {
        } else if !quoted
            && (c == '#' || c == '%' && kept.trim().is_empty() || rest.starts_with("\\\\") || slashes)
        {
            break;
        } else {
            quoted ^= c == '"';
            kept.push(c);
        }
        rest = &rest[step..];
    }
    kept
}

/// The cells of a row, or `None` if a quote is left open. A delimiter inside brackets does not
/// count, unless the brackets do not balance.
pub fn split(line: &str, delimiter: char) -> Option<Vec<&str>> {
    let attempt = |brackets: bool| {
        let (mut cells, mut start, mut depth, mut quoted) = (Vec::new(), 0, 0, false);
        for (at, c) in line.char_indices() {
            match c {
                // A quote opens only at the start of a cell, or as the second of a doubled pair.
                '"' if quoted || depth > 0 || line[start..].trim_start().starts_with('"') => quoted = !quoted,
                '(' | '[' if brackets && !quoted => depth += 1,
                ')' | ']' if depth > 0 && !quoted => depth -= 1,
                _ if c == delimiter && depth == 0 && !quoted => {
                    cells.push(&line[start..at]);
                    start = at + c.len_utf8();
                }
                _ => {}
            }
        }
        cells.push(&line[start..]);
        (depth == 0 && !quoted).then_some(cells)
    };
    attempt(delimiter == ',').or_else(|| attempt(false))
}

/// A cell without its padding and quotes, or the marks that keep it text in a spreadsheet.
pub fn unquote(cell: &str) -> String {
    let strip =
        |text: &str, open: &str| Some(text.strip_prefix(open)?.strip_suffix('"')?.replace("\"\"", "\""));
    let text = strip(cell.trim(), "\"").unwrap_or_else(|| cell.trim().into());
    let text = strip(&text, "=\"").unwrap_or(text);
    let bare = text.strip_prefix('\'').map_or(&text[..], |rest| rest.strip_suffix('\'').unwrap_or(rest));
    bare.trim().into()
}

/// Refuses a cell that would parse, but as something that nobody meant: `Total -518` is no
/// polynomial of degree 1.
pub fn formula(text: String) -> Result<String, String> {
    if text.is_empty() {
        Err("the polynomial is missing".into())
    } else if text.starts_with('#') {
        Err(format!("{text} is an error value that a spreadsheet put in place of the polynomial"))
    } else if text.chars().filter(|c| c.is_alphabetic()).count() > 1
        && text.chars().all(|c| c.is_alphabetic() || c.is_ascii_digit() || " \t_:+-".contains(c))
    {
        Err(format!("{:?} is not a polynomial", text.chars().take(40).collect::<String>()))
    } else {
        Ok(text)
    }
}
