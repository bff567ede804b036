//! Comments in lists and in source files.

/// The marks of block comments. Those of Mathematica and Julia count only at the start of a line.
const BLOCKS: [(&str, &str); 3] = [("/*", "*/"), ("(*", "*)"), ("#=", "=#")];

#[derive(Default)]
pub struct Comments {
    /// The line on which a block comment opened, and the mark that will close it.
    pub open: Option<(u64, &'static str)>,
}

/// Whether a text is one of the values, such as `#NAME?`, that a spreadsheet puts in a cell at fault.
pub fn is_error_value(text: &str) -> bool {
    [
        "#NAME?", "#N/A", "#VALUE!", "#REF!", "#DIV/0!", "#NUM!", "#NULL!", "#ERROR!",
    ]
    .iter()
    .any(|value| text.starts_with(value))
}

/// What follows a mark and a number, as in gp's `%12` and the label `#1`.
fn after_numbered(line: &str, mark: char) -> Option<&str> {
    let digits = line.trim_start().strip_prefix(mark)?;
    Some(digits.trim_start_matches(|c: char| c.is_ascii_digit()))
        .filter(|rest| rest.len() < digits.len())
}

impl Comments {
    /// The line without its comments, which run from `#`, `%`, `\\` or `//` on, or stand in a block.
    pub fn strip(&mut self, number: u64, line: &str) -> String {
        let is_data = is_error_value(line.trim_start())
            || after_numbered(line, '#')
                .is_some_and(|rest| rest.starts_with([',', ';', '\t', '|']));
        if is_data && self.open.is_none() {
            return line.into();
        }
        let result = after_numbered(line, '%').and_then(|rest| rest.trim_start().strip_prefix('='));
        let (mut kept, mut rest, mut quoted, mut blank) =
            (String::new(), result.unwrap_or(line), false, true);
        while let Some(c) = rest.chars().next() {
            let opens = |(open, _): &(&str, &str)| {
                let alone = |after: &str| {
                    blank && (*open == "(*" || after.is_empty() || after.starts_with(' '))
                };
                rest.strip_prefix(open)
                    .is_some_and(|after| *open == "/*" || alone(after))
            };
            // 8//9 is a fraction in Julia.
            let slashes = || {
                let is_number = |after: &str| {
                    after
                        .trim_start()
                        .starts_with(|c: char| c.is_ascii_digit() || c == '(')
                };
                rest.strip_prefix("//").is_some_and(|after| {
                    blank || kept.ends_with([' ', '\t', ',', ';']) && !is_number(after)
                })
            };
            let mut step = c.len_utf8();
            if let Some((_, close)) = self.open {
                if rest.starts_with(close) {
                    (self.open, step) = (None, 2);
                }
            } else if !quoted
                && "/(#".contains(c)
                && let Some((_, close)) = BLOCKS.into_iter().find(opens)
            {
                (self.open, step) = (Some((number, close)), 2);
                kept.push(' ');
            } else if !quoted
                && (c == '#' || c == '%' && blank || rest.starts_with("\\\\") || slashes())
            {
                break;
            } else {
                quoted ^= c == '"';
                blank &= c.is_whitespace();
                kept.push(c);
            }
            rest = &rest[step..];
        }
        kept
    }
}
