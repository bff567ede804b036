//! Putting together what a shell has split at spaces, as in `montes disc x^3 - 2`.

const SIGNS: [char; 3] = ['+', '-', '−'];
const OPERATORS: [char; 8] = ['+', '-', '−', '*', '/', '^', '=', ','];

/// What a word such as `-2` is, when it follows another.
#[derive(Clone, Copy, PartialEq, Eq)]
pub enum SignedWord {
    /// A further term, where the command takes one polynomial.
    Term,
    /// An operand of its own, where the command takes several numbers or elements.
    Operand,
}

/// Whether a word is a sum by itself, as `-x^2+1` is.
fn is_sum(word: &str) -> bool {
    word.trim_start_matches(SIGNS).contains(SIGNS)
}

/// Whether `word` can only be more of the formula that `before` ends. Two that may be whole polynomials,
/// such as `x^3-2` and `x^2+1`, are never run together.
pub fn continues(before: &str, word: &str, signed: SignedWord) -> bool {
    if before.ends_with(OPERATORS) || before.ends_with('(') || word.starts_with(')') {
        return true;
    }
    if word.starts_with(SIGNS) && word.chars().count() > 1 {
        return signed == SignedWord::Term && !(is_sum(before) && is_sum(word));
    }
    if word.starts_with(OPERATORS) {
        return true;
    }
    // Mathematica prints a term as `2 x`.
    let digits = before.trim_start_matches(SIGNS);
    let is_coefficient = !digits.is_empty() && digits.bytes().all(|byte| byte.is_ascii_digit());
    signed == SignedWord::Term
        && is_coefficient
        && word.starts_with(char::is_alphabetic)
        && !word.contains('=')
}

#[test]
fn words_are_joined_only_where_they_cannot_stand_apart() {
    let joined = |line: &str, signed| {
        let words: Vec<_> = line.split(' ').collect();
        let operands = words.chunk_by(|before, word| continues(before, word, signed));
        operands
            .map(|words| words.concat())
            .collect::<Vec<_>>()
            .join(" ")
    };
    for (line, operands) in [
        ("x^3 - 2", "x^3-2"),
        ("x^3 -2x +1", "x^3-2x+1"),
        ("- x ^ 3 + 2 x = 1", "-x^3+2x=1"),
        ("( x + 1 ) ^ 2", "(x+1)^2"),
        ("x^3-2 x^2+1", "x^3-2 x^2+1"),
        ("x^3+1 -x^2+2", "x^3+1 -x^2+2"),
        ("x^2 + 2 a=1..3 b = 1, 2", "x^2+2 a=1..3 b=1,2"),
        ("x^3 - 2 notes.txt x", "x^3-2notes.txt x"),
    ] {
        assert_eq!(joined(line, SignedWord::Term), operands);
    }
    assert_eq!(
        joined("x^2 + 5 6 x -2 x - 1", SignedWord::Operand),
        "x^2+5 6 x -2 x-1"
    );
}
