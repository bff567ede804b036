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
    if text.starts_with('{') {
        let mut depth = 0;
        let end = text.find(|c| {
            depth += i32::from(c == '{') - i32::from(c == '}');
            depth == 0
        });
        return end.map_or((text, ""), |end| (&text[1..end], &text[end + 1..]));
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

/// Mathematics, with the tags that `wrap` puts around a script that is raised or not.
pub fn mathematics(mut text: &str, wrap: &dyn Fn(bool, String) -> String) -> String {
    let mut out = String::new();
    while let Some(c) = text.chars().next() {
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
