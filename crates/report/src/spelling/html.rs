//! Spelling for a browser, with no script to typeset the mathematics.

/// Text that cannot be taken for markup, or for mathematics by a notebook.
pub fn escape(text: &str) -> String {
    let entities = [
        ('&', "&amp;"),
        ('<', "&lt;"),
        ('>', "&gt;"),
        ('"', "&quot;"),
        ('$', "<span>$</span>"),
    ];
    entities.iter().fold(text.to_owned(), |text, (c, entity)| {
        text.replace(*c, entity)
    })
}

/// The script at the start of `text`, and what follows it.
fn script(text: &str) -> (&str, &str) {
    for (open, close) in [('{', '}'), ('(', ')')] {
        if text.starts_with(open) {
            let mut depth = 0;
            let end = text.find(|c| {
                depth += i32::from(c == open) - i32::from(c == close);
                depth == 0
            });
            return end.map_or((text, ""), |end| (&text[1..end], &text[end + 1..]));
        }
    }
    let digits = text
        .find(|c: char| !c.is_ascii_digit())
        .unwrap_or(text.len());
    text.split_at(if digits > 0 {
        digits
    } else {
        text.chars().next().map_or(0, char::len_utf8)
    })
}

/// The sign of a radical or a root of unity at the start of `text`, and what follows it.
fn radical(text: &str) -> Option<(String, &str)> {
    if text.starts_with("zeta_") {
        return Some(("ζ".into(), &text["zeta".len()..]));
    }
    let (name, sign) = [("sqrt(", '√'), ("cbrt(", '∛')]
        .into_iter()
        .find(|(name, _)| text.starts_with(name))?;
    let bracketed = &text[name.len() - 1..];
    let (radicand, rest) = script(bracketed);
    let needs_brackets = !radicand.bytes().all(|c| c.is_ascii_digit()) || rest.starts_with('^');
    Some(match rest.strip_prefix('*') {
        _ if needs_brackets => (sign.into(), bracketed),
        Some(factors) => (format!("{sign}{radicand}·"), factors),
        None => (format!("{sign}{radicand}"), rest),
    })
}

/// Mathematics, with the tags that `wrap` puts around a script that is raised or not.
pub fn mathematics(mut text: &str, wrap: &dyn Fn(bool, String) -> String) -> String {
    let mut out = String::new();
    while let Some(c) = text.chars().next() {
        if let Some((sign, rest)) = radical(text) {
            out += &sign;
            text = rest;
            continue;
        }
        text = &text[c.len_utf8()..];
        match c {
            '^' | '_' => {
                let inner;
                (inner, text) = script(text);
                out += &wrap(c == '^', mathematics(inner, wrap));
            }
            '*' if text.starts_with(|c: char| c.is_ascii_digit()) => out.push('·'),
            '{' | '}' | '*' | '$' => {}
            '-' => out.push('−'),
            _ => out += &escape(c.encode_utf8(&mut [0; 4])),
        }
    }
    out
}

pub fn render(marked: &str) -> String {
    let wrap = |raised: bool, inner: String| {
        format!("<{0}>{inner}</{0}>", if raised { "sup" } else { "sub" })
    };
    let part = |(i, part): (usize, &str)| match i % 2 {
        0 => escape(part),
        _ => format!(
            "<span style=\"font-family:serif;font-size:110%\">{}</span>",
            mathematics(part, &wrap)
        ),
    };
    marked.split('$').enumerate().map(part).collect()
}

#[cfg(test)]
mod tests {
    use super::mathematics;

    #[test]
    fn radicals_get_their_signs_and_keep_their_reach() {
        let wrap = |raised, inner| format!("{}[{inner}]", if raised { "^" } else { "_" });
        for (plain, typeset) in [
            ("(sqrt(2) + sqrt(6))/2", "(√2 + √6)/2"),
            ("sqrt(2)*i + cbrt(2)^2", "√2·i + ∛(2)^[2]"),
            ("sqrt(1 - sqrt(2))", "√(1 − √2)"),
            ("zeta_12*(1 + i)^(1/5)", "ζ_[12](1 + i)^[1/5]"),
        ] {
            assert_eq!(mathematics(plain, &wrap), typeset);
        }
    }
}
