//! The command line. A released command or option keeps its name and its meaning.

use clap::builder::{PossibleValuesParser, TypedValueParser};
use clap::{Args, Parser, Subcommand};
use montes_algebra::CoefficientOrder;
use montes_report::Format;
use std::num::NonZeroU16;
use std::path::PathBuf;
use std::time::Duration;

const EXIT_CODES: &str = "\
Example:
  montes field \"x^6+135\"

Exit codes:
  0  everything was answered and proved
  1  a check failed, or output could not be written
  2  bad usage or input
  3  time ran out, so an answer is conditional or missing";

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
        /// Give a p-integral basis too
        #[arg(long)]
        basis: bool,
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
        primes: OnlyPrimes,
    },
    /// The discriminant, an integral basis, the signature, ramification and common index divisors
    #[command(after_help = "Example:\n  montes field \"x^6+135\" --certify")]
    Field {
        #[command(flatten)]
        source: Source,
        #[command(flatten)]
        primes: OnlyPrimes,
        /// Check the answer with a certificate that uses no polygon
        #[arg(long)]
        certify: bool,
    },
    /// The factors over the p-adic numbers
    #[command(after_help = "Example:\n  montes factor \"x^7-1\" -p 2 --precision 10")]
    Factor {
        #[command(flatten)]
        source: SourceAtPrime,
        /// The number of p-adic digits
        #[arg(long, value_name = "N", default_value = "20", allow_hyphen_values = true)]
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
        /// Answer at this prime only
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
    /// A proved case table for a family at one prime
    #[command(after_help = "Example:\n  montes derive \"x^3+ax+b\" -p 3")]
    Derive {
        /// A monic polynomial with one to three integer parameters
        #[arg(allow_hyphen_values = true, required_unless_present = "input", requires = "p")]
        family: Option<String>,
        /// The prime
        #[arg(short, long = "prime", allow_hyphen_values = true)]
        p: Option<String>,
        /// Stop when the classes still open have measure below this
        #[arg(long, value_name = "Q", default_value = "1/1000", allow_hyphen_values = true)]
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
    /// A polynomial over Q with no repeated factor
    #[arg(value_name = "F", allow_hyphen_values = true, required_unless_present = "input")]
    pub polynomial: Option<String>,
    /// Read polynomials from a list, a table or an LMFDB download; - is standard input
    #[arg(long, value_name = "FILE", conflicts_with = "polynomial")]
    pub input: Option<PathBuf>,
    /// The order of a bare list of coefficients
    #[arg(long, value_name = "ORDER", value_parser = coefficient_order())]
    pub coefficients: Option<CoefficientOrder>,
}

#[derive(Args)]
pub struct SourceAtPrime {
    #[command(flatten)]
    pub source: Source,
    /// The prime, for the rows that do not give their own
    #[arg(short, long = "prime", allow_hyphen_values = true, required_unless_present = "input")]
    pub p: Option<String>,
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
    /// A range for each parameter, with both ends included; the last varies fastest
    #[arg(value_name = "NAME=LO..HI", required = true)]
    pub ranges: Vec<String>,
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
}

fn format() -> impl TypedValueParser<Value = Format> {
    PossibleValuesParser::new(Format::NAMES).map(|name| Format::named(&name).unwrap_or_default())
}

fn coefficient_order() -> impl TypedValueParser<Value = CoefficientOrder> {
    let order = |name: String| {
        if name == "ascending" { CoefficientOrder::Ascending } else { CoefficientOrder::Descending }
    };
    PossibleValuesParser::new(["ascending", "descending"]).map(order)
}

fn seconds(text: &str) -> Result<Duration, &'static str> {
    match text.replace("none", "inf").parse::<f64>() {
        Ok(seconds) if seconds >= 0.0 => Ok(Duration::try_from_secs_f64(seconds).unwrap_or(Duration::MAX)),
        _ => Err("expected a number of seconds that is not negative, or `none`"),
    }
}

fn shard(text: &str) -> Result<(u64, u64), &'static str> {
    text.split_once('/')
        .and_then(|(i, n)| i.parse().ok().zip(n.parse().ok()))
        .ok_or("expected I/N, such as 3/8")
}
