//! Fields named by a generator, as in `sqrt(5)` and the LMFDB's `Qsqrt-7`, `Qzeta23` and `Q(i)`.

/// A field, with the text of the number that names it.
#[derive(Debug, PartialEq, Eq)]
pub enum Nickname<'a> {
    /// The field of this root of a number.
    Root(u32, &'a str),
    Cyclotomic(&'a str),
    RealCyclotomic(&'a str),
}

/// The inside of a bracket that spans the whole text.
fn inside(text: &str) -> Option<&str> {
    let inner = text
        .strip_prefix(['(', '[', '{'])?
        .strip_suffix([')', ']', '}'])?;
    let step = |depth: u32, c: char| {
        (depth + u32::from("([{".contains(c))).checked_sub(")]}".contains(c).into())
    };
    (inner.chars().try_fold(0, step)? == 0).then(|| inner.trim())
}

/// A bracket, or an integer that needs none.
fn argument(text: &str) -> Option<&str> {
    let text = text.trim().trim_start_matches('_');
    let digits = text.strip_prefix(['-', '−']).unwrap_or(text);
    inside(text).or(
        (!digits.is_empty() && digits.bytes().all(|byte| byte.is_ascii_digit())).then_some(text),
    )
}

fn after<'a>(text: &'a str, names: &[&str]) -> Option<&'a str> {
    names
        .iter()
        .find_map(|name| text.trim_start_matches('\\').strip_prefix(name))
}

/// The field that the whole text names, if it names one.
pub fn nickname(text: &str) -> Option<Nickname<'_>> {
    if let [_, b'^', ..] = text.as_bytes() {
        return None;
    }
    let text = text.trim_matches(|c: char| c.is_whitespace() || c == '$' || c == ';');
    let field = after(text, &["mathbb{Q}", "mathbf{Q}", "QQ", "Q", "ℚ"]).map(str::trim_start);
    let (field, real) =
        match field.and_then(|rest| rest.strip_suffix("^+").or(rest.strip_suffix('+'))) {
            Some(rest) => (Some(rest), true),
            None => (field, false),
        };
    let generator = field.map_or(text, |rest| inside(rest).unwrap_or(rest));
    let root =
        |k: u32, names: &[&str]| Some(Nickname::Root(k, argument(after(generator, names)?)?));
    match after(generator, &["zeta", "ζ"])
        .and_then(argument)
        .filter(|_| field.is_some())
    {
        Some(n) => Some(if real {
            Nickname::RealCyclotomic(n)
        } else {
            Nickname::Cyclotomic(n)
        }),
        None if real => None,
        None if field.is_some() && matches!(generator, "i" | "I") => Some(Nickname::Root(2, "-1")),
        None => root(2, &["sqrt", "Sqrt", "√"])
            .or_else(|| root(3, &["cbrt", "CubeRoot", "sqrt[3]", "∛"])),
    }
}
