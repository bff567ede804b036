//! The tokens and the trees of polynomials and families.

use crate::lexer::{Lexer, Token};
use crate::{CoefficientOrder, Dialect, Kind, Nickname, Node, lmfdb_label_in, nickname, parse};

const POLYNOMIAL: Dialect = Dialect::Polynomial(None);

/// The tokens between spaces, with a colon after a function.
fn tokens(text: &str, dialect: Dialect) -> String {
    let mut lexer = Lexer::new(text, dialect);
    let mut shown = Vec::new();
    loop {
        let (token, span) = lexer.next().unwrap();
        shown.push(match token {
            Token::End => return shown.join(" "),
            Token::Number => text[span].to_owned(),
            Token::Name(name) => name,
            Token::Function(name) => name + ":",
            Token::Symbol(symbol) => symbol.to_string(),
            other => format!("{other:?}"),
        });
    }
}

fn prefix_form(node: Node, names: &[String]) -> String {
    let head = match node.kind() {
        Kind::Number => return node.digits().into(),
        Kind::Variable(i) => return names[usize::from(i)].clone(),
        Kind::Sum => "+".into(),
        Kind::Product => "*".into(),
        Kind::Power => "^".into(),
        Kind::Negative => "-".into(),
        Kind::Reciprocal => "/".into(),
        Kind::Coefficients(order, _) => format!("{order:?}"),
        Kind::Call(function) => format!("{function:?}"),
    };
    let children: Vec<_> = node
        .children()
        .map(|child| prefix_form(child, names))
        .collect();
    format!("({head} {})", children.join(" "))
}

fn tree(text: &str, dialect: Dialect) -> String {
    let tree = parse(text, dialect, &|| true).unwrap();
    let names: Vec<_> = tree
        .variables
        .iter()
        .map(|(name, _)| name.clone())
        .collect();
    prefix_form(tree.root(), &names)
}

#[test]
fn other_spellings_become_plain_tokens() {
    for (text, expected) in [
        ("x**2 − 3·x//2", "x ^ 2 - 3 * x / 2"),
        ("θ¹²", "θ ^ ¹²"),
        ("$\\left(\\alpha\\,\\cdot 2\\right)$", "( alpha * 2 )"),
        ("\\frac12", "Frac 1 2"),
        ("$.1^2", "x ^ 2"),
        ("a_{1} a_1 a1 a₁", "a_1 a_1 a1 a1"),
        ("f:=x:", "f = x ;"),
        ("exp(x) t(x)", "exp: ( x ) t ( x )"),
        (
            "Φ₁₂ Phi_3 \\Phi_{4} Phi(5) Phi",
            "Phi ₁₂ Phi 3 Phi { 4 } Phi: ( 5 ) Phi",
        ),
    ] {
        assert_eq!(tokens(text, POLYNOMIAL), expected, "{text}");
    }
}

#[test]
fn letters_are_one_name_in_a_polynomial_and_a_product_in_a_family() {
    assert_eq!(tokens("abx", POLYNOMIAL), "abx");
    assert_eq!(tokens("abx", Dialect::Family(&[])), "a b x");
    assert_eq!(tokens("abx", Dialect::Family(&["ab"])), "ab x");
    assert_eq!(tokens("lambdax", Dialect::Family(&[])), "lambda x");
    assert_eq!(tokens("aPhi_n", Dialect::Family(&["n"])), "a Phi n");
    assert_eq!(tokens("Phi1x", Dialect::Family(&["Phi1"])), "Phi1 x");
}

#[test]
fn powers_bind_before_signs_and_products() {
    for (text, expected) in [
        ("-x^2", "(- (^ x 2))"),
        ("2^3^2", "(^ 2 (^ 3 2))"),
        ("2^-1x", "(* (^ 2 (- 1)) x)"),
        ("1/2x", "(* 1 (/ 2) x)"),
        ("x - 1 - 2", "(+ x (- 1) (- 2))"),
        ("(x+1)(x-1)", "(* (+ x 1) (+ x (- 1)))"),
        ("\\frac{x}{2}", "(* x (/ 2))"),
        ("2Phi_5^3", "(* 2 (^ (Cyclotomic 5 x) 3))"),
        ("Φ₁₂(t)", "(Cyclotomic 12 t)"),
    ] {
        assert_eq!(tree(text, POLYNOMIAL), expected, "{text}");
    }
}

#[test]
fn a_label_is_dropped_and_an_equation_is_kept() {
    assert_eq!(tree("f(x) = x^2;", POLYNOMIAL), "(^ x 2)");
    assert_eq!(tree("f := Phi_3", POLYNOMIAL), "(Cyclotomic 3 x)");
    assert_eq!(tree("x = 3", POLYNOMIAL), "(+ x (- 3))");
    assert_eq!(tree("x = x^2", POLYNOMIAL), "(+ x (- (^ x 2)))");
    assert_eq!(tree("f(x, a) = ax", Dialect::Family(&[])), "(* a x)");
}

#[test]
fn a_list_has_the_order_of_its_system() {
    assert_eq!(tree("Pol([1, 2])", POLYNOMIAL), "(Descending 1 2)");
    assert_eq!(tree("Polrev([1, 2])", POLYNOMIAL), "(Ascending 1 2)");
    assert_eq!(tree("R![1, 2]", POLYNOMIAL), "(Ascending 1 2)");
    let descending = Dialect::Polynomial(Some(CoefficientOrder::Descending));
    assert_eq!(tree("1, 2", descending), "(Descending 1 2)");
}

#[test]
fn a_fault_points_at_its_place() {
    for (text, cause, place) in [
        ("x + 1.5", "decimal", "1.5"),
        ("x + 2E+15", "scientific", "2E+15"),
        ("x + ?", "unexpected character", "?"),
        ("x + \\foo", "LaTeX", "\\foo"),
        ("x 2", "operator", "2"),
        ("x + * 2", "expected a number", "*"),
        ("(x]", "to close", "]"),
        ("[1, 2]", "--coefficients", "[1, 2]"),
        ("polcyclo(1, x, 2)", "3 arguments", "polcyclo"),
        ("Phi_", "the end", ""),
    ] {
        let (message, span) = parse(text, POLYNOMIAL, &|| true).err().unwrap();
        assert!(message.contains(cause), "{text}: {message}");
        assert_eq!(&text[span], place, "{text}");
    }
}

#[test]
fn a_long_text_can_be_given_up() {
    let text = "x+".repeat(20_000) + "1";
    assert!(parse(&text, POLYNOMIAL, &|| true).is_ok());
    assert!(parse(&text, POLYNOMIAL, &|| false).is_err());
}

#[test]
fn nicknames_and_labels_span_the_whole_text() {
    assert_eq!(nickname("Qsqrt-7"), Some(Nickname::Root(2, "-7")));
    assert_eq!(nickname("Q(zeta_7)+"), Some(Nickname::RealCyclotomic("7")));
    assert_eq!(nickname("sqrt(2)+(1)"), None);
    assert_eq!(lmfdb_label_in(" NumberField/3.1.23.1/"), Some("3.1.23.1"));
    assert_eq!(lmfdb_label_in("1.5x^2+2.5x^1+3.5"), None);
}
