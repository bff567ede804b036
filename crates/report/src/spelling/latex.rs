//! Spelling for pdfLaTeX.

use unicode_normalization::UnicodeNormalization;
pub const PREAMBLE: &str = "\\documentclass{article}
\\usepackage[margin=2cm]{geometry}
\\usepackage{amsmath,amssymb,longtable,tikz}
\\setlength{\\parskip}{2pt}
\\begin{document}
";

pub const JOURNAL_PREAMBLE: &str = "\\documentclass{amsart}
\\usepackage{amssymb,booktabs,longtable,tikz}
\\begin{document}
";

/// A place where a number may break, with a mark at the end of the line and at the start of the next.
pub const CONTINUED: &str = "\\discretionary{\\textbackslash}{\\ldots}{} ";

const GREEK: [(char, &str); 33] = [
    ('Γ', "Gamma"),
    ('Δ', "Delta"),
    ('Θ', "Theta"),
    ('Λ', "Lambda"),
    ('Ξ', "Xi"),
    ('Π', "Pi"),
    ('Φ', "Phi"),
    ('Ψ', "Psi"),
    ('Ω', "Omega"),
    ('α', "alpha"),
    ('β', "beta"),
    ('γ', "gamma"),
    ('δ', "delta"),
    ('ε', "varepsilon"),
    ('ζ', "zeta"),
    ('η', "eta"),
    ('θ', "theta"),
    ('ι', "iota"),
    ('κ', "kappa"),
    ('λ', "lambda"),
    ('μ', "mu"),
    ('ν', "nu"),
    ('ξ', "xi"),
    ('π', "pi"),
    ('ρ', "rho"),
    ('σ', "sigma"),
    ('τ', "tau"),
    ('υ', "upsilon"),
    ('φ', "phi"),
    ('χ', "chi"),
    ('ψ', "psi"),
    ('ω', "omega"),
    ('Σ', "sum"),
];
const SYMBOLS: [(char, &str); 16] = [
    ('∤', "nmid"),
    ('∥', "parallel"),
    ('·', "cdot"),
    ('≡', "equiv"),
    ('≢', "not\\equiv"),
    ('≥', "geq"),
    ('≤', "leq"),
    ('≈', "approx"),
    ('…', "ldots"),
    ('→', "to"),
    ('†', "dagger"),
    ('≠', "neq"),
    ('∣', "mid"),
    ('⌊', "lfloor"),
    ('⌋', "rfloor"),
    ('∞', "infty"),
];
/// Words that stand for a symbol, or are set upright, in mathematics.
const WORDS: [(&str, &str); 11] = [
    ("(mod ", "\\ (\\mathrm{mod}\\ "),
    ("disc ", "\\operatorname{disc} "),
    ("unit(", "\\operatorname{unit}("),
    ("min(", "\\min("),
    ("max(", "\\max("),
    (" mod ", " \\bmod "),
    ("deg ", "\\deg "),
    ("index", "\\mathrm{index}"),
    ("Z[", "\\mathbb{Z}["),
    ("Q_", "\\mathbb{Q}_"),
    ("F_", "\\mathbb{F}_"),
];

fn command(c: char) -> Option<&'static str> {
    GREEK
        .iter()
        .chain(&SYMBOLS)
        .find(|(symbol, _)| *symbol == c)
        .map(|(_, name)| *name)
}

pub fn render(marked: &str) -> String {
    let mut out = String::new();
    let (mut rest, mut in_math, mut depth, mut digits, mut line_start) = (marked, false, 0, 0, 0);
    while let Some(c) = rest.chars().next() {
        if let Some((word, spelling)) = WORDS.iter().find(|(word, _)| {
            in_math && (depth == 0 || word.ends_with('(')) && rest.starts_with(word)
        }) {
            out.push_str(spelling);
            rest = &rest[word.len()..];
            continue;
        }
        in_math ^= c == '$';
        depth += i32::from(c == '{') - i32::from(c == '}');
        digits = if c.is_ascii_digit() { digits + 1 } else { 0 };
        // A long number may break across lines, and TeX cannot read a very long line.
        if digits > 60 && digits % 10 == 1 && depth == 0 {
            out.push_str(CONTINUED);
        }
        if out.len() - line_start > 2_000 && out.ends_with(' ') {
            out.push('\n');
            line_start = out.len();
        }
        match command(c) {
            Some(name) if in_math => out.extend(["\\", name, " "]),
            Some(name) => out.extend(["$\\", name, "$"]),
            None if c == '“' => out.push_str("``"),
            None if c == '”' => out.push_str("''"),
            None => out.push(c),
        }
        rest = &rest[c.len_utf8()..];
    }
    out
}

/// A variable in mathematics. One that TeX has no letter for becomes its code in hexadecimal.
pub fn name(name: &str) -> String {
    let stem = name
        .split(|c: char| c == '_' || c.is_ascii_digit())
        .next()
        .unwrap_or(name);
    let index = name[stem.len()..].trim_start_matches('_');
    let letter = |c: char| match command(c) {
        Some(greek) => format!("\\{greek} "),
        None if c.is_ascii() => c.to_string(),
        None => format!("u{:x}", u32::from(c)),
    };
    let spelt: String = stem.chars().map(letter).collect();
    let stem = match stem {
        _ if GREEK.iter().any(|(_, greek)| *greek == stem)
            || ["epsilon", "varphi", "vartheta"].contains(&stem) =>
        {
            format!("{{\\{stem}}}")
        }
        _ if spelt.len() == 1 && !"FQZ".contains(stem) => spelt,
        _ => format!("\\mathit{{{spelt}}}"),
    };
    if index.is_empty() {
        stem
    } else {
        format!("{stem}_{{{index}}}")
    }
}

/// A Latin letter or a sign that TeX has a command for.
fn accented(c: char) -> Option<String> {
    const SIGNS: &str = "ßøØæÆœŒłŁıđĐðÐþÞ–—‘’“”√ℚℤ×±°§";
    const COMMANDS: &str = r"\ss \o \O \ae \AE \oe \OE \l \L \i \dj \DJ \dh \DH \th \TH -- --- ` ' `` '' $\surd$ $\mathbb{Q}$ $\mathbb{Z}$ $\times$ $\pm$ $^\circ$ \S";
    const MARKS: &str = "\u{300}\u{301}\u{302}\u{303}\u{304}\u{306}\u{307}\u{308}\u{30a}\u{30b}\u{30c}\u{323}\u{326}\u{327}\u{328}\u{331}";
    const ACCENTS: &str = "` ' ^ ~ = u . \" r H v d textcommabelow c k b";
    let find = |keys: &str, values: &'static str, c: char| {
        keys.chars()
            .zip(values.split(' '))
            .find(|(own, _)| *own == c)
            .map(|(_, value)| value)
    };
    let mut parts = c.nfd();
    let base = parts.next().and_then(|base| {
        find(SIGNS, COMMANDS, base)
            .map(str::to_owned)
            .or(base.is_ascii().then(|| base.into()))
    })?;
    let spelt = parts.try_fold(base, |inner, mark| {
        Some(format!("\\{}{{{inner}}}", find(MARKS, ACCENTS, mark)?))
    })?;
    // The default encoding lacks these.
    let needs_cork = "đĐðÐþÞ".contains(c) || spelt.contains("\\k{");
    Some(format!(
        "{{{}{spelt}}}",
        if needs_cork {
            "\\fontencoding{T1}\\selectfont"
        } else {
            ""
        }
    ))
}

/// A label as running text.
pub fn escape(label: &str) -> String {
    let spell = |c: char| match (c, command(c)) {
        (_, Some(name)) => format!("$\\{name}$"),
        ('#' | '$' | '%' | '&' | '_' | '{' | '}', _) => format!("\\{c}"),
        ('\\', _) => "\\textbackslash{}".into(),
        ('^', _) => "\\textasciicircum{}".into(),
        ('~', _) => "\\textasciitilde{}".into(),
        ('<' | '>' | '|', _) => format!("${c}$"),
        _ if c.is_control() => " ".into(),
        _ if c.is_ascii() => c.to_string(),
        _ => accented(c).unwrap_or_else(|| format!("[U+{:04X}]", u32::from(c))),
    };
    label.nfc().map(spell).collect()
}
