//! The labels by which the LMFDB knows fields.

/// Whether a text is such a label: four parts for a number field, and four or five for a p-adic one.
pub fn is_lmfdb_label(text: &str) -> bool {
    let is_part = |part: &str| {
        part.starts_with(|c: char| c.is_ascii_digit())
            && part.chars().all(|c| c.is_ascii_alphanumeric() || c == '_')
    };
    (4..=5).contains(&text.split('.').count()) && text.split('.').all(is_part)
}

/// The label that a text is, or that it ends with as the address of a field's page does.
pub fn lmfdb_label_in(text: &str) -> Option<&str> {
    let last = text
        .trim()
        .trim_end_matches('/')
        .rsplit(['/', ' '])
        .next()?;
    is_lmfdb_label(last).then_some(last)
}
