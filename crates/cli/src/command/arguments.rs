//! The command line. A released command or option keeps its name and its meaning.

use super::output::Output;
use clap::builder::{PossibleValuesParser, TypedValueParser};
use clap::{ArgAction, Args, Parser, Subcommand};
use montes_algebra::Error;
use montes_query::{CoefficientOrder, parse_order, time_limit};
use montes_report::Format;
use std::io::IsTerminal;
use std::num::{NonZeroU16, NonZeroU32};
use std::path::Path;
use std::path::PathBuf;
use std::time::Duration;

const EXIT_CODES: &str = "\
Example:
  montes field \"x^6+135\"

Exit codes:
  0  everything was answered and proved
  1  a check failed, a claim is false, or output could not be written
  2  bad usage or input
  3  time ran out, a table has an open row, or a claim is undecided";

/// The index, discriminant, integral basis and splitting of primes of a number field, by Newton polygons.
#[derive(Parser)]
#[command(name = "montes", version, after_help = EXIT_CODES, args_override_self = true)]
pub struct Cli {
    #[command(subcommand)]
    pub command: Command,
    #[command(flatten)]
    pub common: Common,
}

#[derive(Subcommand)]
pub enum Command {
    /// Everything at one prime, without factoring any integer
    #[command(after_help = "Example:\n  montes local \"x^6+12\" -p 2 --basis")]
    Local {
        #[command(flatten)]
        source: SourceAtPrime,
        #[command(flatten)]
        base: Base,
        /// Give a p-integral basis too
        #[arg(long)]
        basis: bool,
        /// Write each prime ideal as (p, α)
        #[arg(long)]
        generators: bool,
        /// Give the exponent of p in the field index i(K), and an element that attains it
        #[arg(long)]
        field_index: bool,
        /// Give each completion: its ramification polygon, its slopes, and polynomials that define it
        #[arg(long)]
        completions: bool,
        /// Check the answer with a certificate that uses no polygon
        #[arg(long)]
        certify: bool,
    },
    /// The field discriminant and the index
    #[command(after_help = "Example:\n  montes disc \"x^3-x^2-2x-8\"")]
    Disc {
        #[command(flatten)]
        source: Source,
        #[command(flatten)]
        base: Base,
        #[command(flatten)]
        primes: OnlyPrimes,
        /// Check the answer with a certificate that uses no polygon
        #[arg(long)]
        certify: bool,
    },
    /// The discriminant, an integral basis, the signature, ramification and common index divisors
    #[command(after_help = "Example:\n  montes field \"x^6+135\" --certify")]
    Field {
        #[command(flatten)]
        source: Source,
        #[command(flatten)]
        base: Base,
        #[command(flatten)]
        primes: OnlyPrimes,
        /// Check the answer with a certificate that uses no polygon
        #[arg(long)]
        certify: bool,
    },
    /// The prime factors and the norm of the ideal that some elements generate
    #[command(after_help = "Example:\n  montes ideal \"x^2+5\" 6 \"x+1\" --basis")]
    Ideal {
        /// The polynomial F, unless --input is given, and then the elements, in its variable or in radicals; @FILE reads a long one
        #[arg(value_name = "F G", required = true)]
        operands: Vec<String>,
        /// Read polynomials from a file, and take the same elements in each field
        #[arg(long, value_name = "FILE")]
        input: Option<PathBuf>,
        /// The order of a bare list of coefficients of F
        #[arg(long, value_name = "ORDER", value_parser = coefficient_order())]
        coefficients: Option<CoefficientOrder>,
        /// The column or JSON key of --input that holds the polynomials
        #[arg(long, value_name = "NAME", requires = "input")]
        column: Option<String>,
        /// Give the exponent of every prime above this one, or above each of 2,3,5 or 2..50, and factor no integer
        #[arg(short, long = "prime", allow_hyphen_values = true)]
        p: Option<String>,
        /// Give the Hermite basis too
        #[arg(long, conflicts_with = "p")]
        basis: bool,
    },
    /// The field index i(K), and a generator of a power basis or the reason why there is none
    #[command(after_help = "Example:\n  montes monogenic \"x^3-12\"")]
    Monogenic {
        #[command(flatten)]
        source: Source,
        /// Search N times as long as the default, which takes seconds
        #[arg(long, value_name = "N", default_value = "1")]
        effort: NonZeroU32,
    },
    /// The factors over the p-adic numbers
    #[command(after_help = "Example:\n  montes factor \"x^7-1\" -p 2 --precision 10")]
    Factor {
        #[command(flatten)]
        source: SourceAtPrime,
        /// The number of p-adic digits
        #[arg(
            long,
            value_name = "N",
            default_value = "20",
            allow_hyphen_values = true
        )]
        precision: String,
    },
    /// The working at one prime: expansions, polygons, residual polynomials and higher orders
    #[command(after_help = "Example:\n  montes explain \"x^6+2x+5\" -p 2 --phi \"x+3\"")]
    Explain {
        #[command(flatten)]
        source: SourceAtPrime,
        /// Use this lift of a factor modulo p; may be given for several factors
        #[arg(long, allow_hyphen_values = true)]
        phi: Vec<String>,
        /// Draw polygons falling, with the power of phi as abscissa
        #[arg(long)]
        falling: bool,
    },
    /// x^6+Ax+B from the closed-form tables of Kaur and Khanduja
    #[command(after_help = "Example:\n  montes sextic -6 1 -p 2")]
    Sextic {
        /// The coefficient of x
        #[arg(allow_hyphen_values = true)]
        a: String,
        /// The constant term
        #[arg(allow_hyphen_values = true)]
        b: String,
        /// Answer at this prime only, or at each of 2,3,5 or 2..50
        #[arg(short, long = "prime", allow_hyphen_values = true)]
        p: Option<String>,
        /// Use the tables as the paper prints them, with their five wrong rows
        #[arg(long)]
        as_printed: bool,
        /// Check the answer with a certificate that uses no table
        #[arg(long)]
        certify: bool,
    },
    /// The discriminant and index of each member of a family
    #[command(after_help = "Example:\n  montes scan \"x^6+ax+b\" a=-3..3 b=1..5 --index-one")]
    Scan(Scan),
    /// A proved table for all the members of a family, at every prime
    #[command(after_help = "Example:\n  montes table \"x^3+ax+b\" --of splitting")]
    Table {
        /// A polynomial with one to four integer parameters
        #[arg(allow_hyphen_values = true, required_unless_present = "input")]
        family: Option<String>,
        /// Give the rows for this prime only
        #[arg(short, long = "prime", allow_hyphen_values = true)]
        p: Option<String>,
        /// What the rows answer
        #[arg(long, default_value = "basis", value_parser = ["basis", "splitting", "field-index", "maximality"])]
        of: String,
        /// Give the rows for the members that meet this condition only
        #[arg(long = "if", value_name = "CONDITION", allow_hyphen_values = true, action = ArgAction::Append)]
        assumptions: Vec<String>,
        /// Add a proof of each row that a person can follow. With --format latex --standalone, write an article.
        #[arg(long)]
        proofs: bool,
        /// Give these rows only, as in --row 2.3,p.1
        #[arg(long = "row", value_name = "NAME", value_delimiter = ',', action = ArgAction::Append)]
        rows: Vec<String>,
        /// Read the JSON of a table instead, and prove it again
        #[arg(long, value_name = "FILE", conflicts_with_all = ["family", "p", "of", "assumptions"])]
        input: Option<PathBuf>,
    },
    /// Prove a claim about a family, or find its counterexample
    #[command(
        after_help = "Example:\n  montes check \"x^2-a\" -p 2 --if \"a ≡ 1 (mod 4)\" --then \"v_field_disc = 0\"\n  montes check \"x^n-2\" n=2..40 --then poly_monogenic"
    )]
    Check {
        /// A polynomial with up to four integer parameters
        #[arg(allow_hyphen_values = true, required_unless_present = "input")]
        family: Option<String>,
        /// Check the claim for each value of a name, which may be in an exponent: n=2..40 or q=3,5,7
        #[arg(value_name = "NAME=RANGE")]
        ranges: Vec<String>,
        /// The prime [default: every prime]
        #[arg(short, long = "prime", allow_hyphen_values = true)]
        p: Option<String>,
        /// The hypothesis [default: none]
        #[arg(long = "if", value_name = "CONDITION", allow_hyphen_values = true, action = ArgAction::Append)]
        hypothesis: Vec<String>,
        /// The conclusion, such as "d_K = 4m", "poly_monogenic" or "v_index = 0"
        #[arg(long = "then", value_name = "CONDITION", allow_hyphen_values = true, action = ArgAction::Append, required_unless_present = "input")]
        conclusion: Vec<String>,
        /// Read claims from a table with the columns label, family, ranges, p, if and then
        #[arg(long, value_name = "FILE", conflicts_with_all = ["hypothesis", "conclusion"])]
        input: Option<PathBuf>,
    },
    /// A family at one prime, class by class, with densities
    #[command(after_help = "Example:\n  montes derive \"x^3+ax+b\" -p 3")]
    Derive {
        /// A monic polynomial with one to three integer parameters
        #[arg(
            allow_hyphen_values = true,
            required_unless_present = "input",
            requires = "p"
        )]
        family: Option<String>,
        /// The prime
        #[arg(short, long = "prime", allow_hyphen_values = true)]
        p: Option<String>,
        /// Stop when the classes still open have measure below this
        #[arg(
            long,
            value_name = "Q",
            default_value = "1/1000",
            allow_hyphen_values = true
        )]
        tolerance: String,
        /// Read the JSON of a derived table instead, and prove it again
        #[arg(long, value_name = "FILE", conflicts_with_all = ["family", "p", "tolerance"])]
        input: Option<PathBuf>,
    },
    /// A completion script for a shell
    #[command(after_help = "Example:\n  montes completions bash")]
    Completions {
        /// The shell
        shell: clap_complete::Shell,
    },
}

#[derive(Args)]
pub struct Source {
    /// A polynomial with no repeated factor, or numbers such as Q(sqrt(2), i)
    #[arg(
        value_name = "F",
        allow_hyphen_values = true,
        required_unless_present = "input"
    )]
    pub polynomial: Option<String>,
    /// Read polynomials from a list, a table, JSON or an LMFDB download; - is standard input
    #[arg(long, value_name = "FILE", conflicts_with = "polynomial")]
    pub input: Option<PathBuf>,
    /// The order of a bare list of coefficients
    #[arg(long, value_name = "ORDER", value_parser = coefficient_order())]
    pub coefficients: Option<CoefficientOrder>,
    /// The column or JSON key of --input that holds the polynomials
    #[arg(
        long,
        value_name = "NAME",
        requires = "input",
        conflicts_with = "polynomial"
    )]
    pub column: Option<String>,
}

#[derive(Args)]
pub struct SourceAtPrime {
    #[command(flatten)]
    pub source: Source,
    /// The prime, or several as in 2,3,5 or 2..50; a row of --input may give its own
    #[arg(
        short,
        long = "prime",
        allow_hyphen_values = true,
        required_unless_present = "input"
    )]
    pub p: Option<String>,
}

#[derive(Args)]
pub struct Base {
    /// Take F over the field G, which is a polynomial in y or is named by numbers
    #[arg(long, value_name = "G", allow_hyphen_values = true)]
    pub over: Option<String>,
}

#[derive(Args)]
pub struct OnlyPrimes {
    /// Give the order that is maximal at just these primes
    #[arg(long, value_name = "P,Q,...", value_delimiter = ',')]
    pub primes: Vec<String>,
}

#[derive(Args)]
pub struct Scan {
    /// A polynomial with integer parameters
    #[arg(allow_hyphen_values = true)]
    pub family: String,
    /// For each parameter LO..HI with both ends, LO..HI:STEP, or a list such as 1,3,5; the last varies fastest
    #[arg(value_name = "NAME=LO..HI", required = true)]
    pub ranges: Vec<String>,
    /// Give the answer at this prime for each member, and factor no integer
    #[arg(short, long = "prime", allow_hyphen_values = true)]
    pub p: Option<String>,
    /// Show only members whose field is monogenic, with a generator
    #[arg(long)]
    pub monogenic: bool,
    /// Show only irreducible members
    #[arg(long)]
    pub irreducible: bool,
    /// Show only members of index 1
    #[arg(long)]
    pub index_one: bool,
    /// Show only members with |d_K| at most N
    #[arg(long, value_name = "N")]
    pub max_disc: Option<String>,
    /// Show only members with a common index divisor
    #[arg(long)]
    pub common_index_divisor: bool,
    /// Print the counts, and no members
    #[arg(long, conflicts_with = "resume")]
    pub summary: bool,
    /// For x^6+ax+b, run the engine beside the closed forms and compare
    #[arg(long)]
    pub cross_check: bool,
    /// Go on from where the same scan stopped writing to --output
    #[arg(long, requires = "output")]
    pub resume: bool,
    /// Do part I of N, counting from 1
    #[arg(long, value_name = "I/N", value_parser = shard, default_value = "1/1")]
    pub shard: (u64, u64),
}

#[derive(Args)]
#[command(next_help_heading = "Common options")]
pub struct Common {
    /// The form of the output
    #[arg(long, global = true, default_value = "text", ignore_case = true, value_parser = format())]
    pub format: Format,
    /// Make LaTeX a whole document
    #[arg(long, global = true)]
    pub standalone: bool,
    /// Write to this file
    #[arg(long, global = true, value_name = "FILE")]
    pub output: Option<PathBuf>,
    /// The number of threads [default: one for each core]
    #[arg(long, global = true, value_name = "N")]
    pub threads: Option<NonZeroU16>,
    /// The time for each polynomial, or `none`
    #[arg(long, global = true, value_name = "SECONDS", default_value = "60", allow_hyphen_values = true, value_parser = seconds)]
    pub time_limit: Duration,
    /// Primes to divide the discriminant by before any search for factors
    #[arg(long, global = true, value_name = "P,Q,...", value_delimiter = ',')]
    pub known_primes: Vec<String>,
    /// Whether text is written as HTML, which only the page asks for
    #[arg(skip)]
    pub typeset: bool,
}

fn format() -> impl TypedValueParser<Value = Format> {
    PossibleValuesParser::new(Format::NAMES).map(|name| Format::named(&name).unwrap_or_default())
}

fn coefficient_order() -> impl TypedValueParser<Value = CoefficientOrder> {
    PossibleValuesParser::new(["ascending", "descending"]).try_map(|name| parse_order(&name))
}

fn seconds(text: &str) -> Result<Duration, Error> {
    time_limit((text != "none").then(|| text.parse().unwrap_or(f64::NAN)))
}

fn shard(text: &str) -> Result<(u64, u64), &'static str> {
    text.split_once('/')
        .and_then(|(i, n)| i.parse().ok().zip(n.parse().ok()))
        .ok_or("expected I/N, such as 3/8")
}

impl Common {
    pub fn threads(&self) -> usize {
        self.threads.map_or_else(
            || std::thread::available_parallelism().map_or(1, usize::from),
            |n| n.get().into(),
        )
    }

    pub fn output(&self) -> Output {
        Output::new(self.output.as_deref())
    }

    pub fn require_other_output(&self, input: &Path) -> Result<(), Error> {
        let output = self
            .output
            .as_ref()
            .and_then(|output| output.canonicalize().ok());
        if output.is_some() && output == input.canonicalize().ok() {
            Err(Error::input("the output file is the input file"))
        } else {
            Ok(())
        }
    }

    /// Whether answers share the terminal with the progress bar.
    pub fn writes_to_screen(&self) -> bool {
        self.output.is_none() && std::io::stdout().is_terminal()
    }
}

/// An operand may start with a minus sign, so a mistyped option arrives as one.
pub fn operand(text: &str) -> Result<&str, Error> {
    match text.strip_prefix("--") {
        Some(name) if name.starts_with(char::is_alphabetic) => {
            Err(Error::input(format!("unknown option {text}; see --help")))
        }
        _ => Ok(text),
    }
}
