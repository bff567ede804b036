//! From a question about one polynomial to its answer.

mod relative;

use crate::answer::{Answer, Body, Explanation, Kind, Local, Scope};
use crate::ideals::{Factored, parse_generators};
use crate::precision::settled_tree;
use crate::primes::parse_primes;
use montes_algebra::{
    Budget, CoefficientOrder, Error, Input, Prime, QPoly, Result, ZPoly, parse_integer,
};
use montes_field::{
    Arithmetic, Completion, Discriminant, FieldIndex, Monogenity, NumberField, Options, Trees,
    certify_field, integral_basis,
};
use montes_newton::ore::FirstOrder;
use montes_newton::{Decomposition, require_precision, unramified_primes};
use montes_order::{Basis, Element, certify};
use montes_sextic::{Tables, Trinomial};
use montes_tower::NamedField;
use relative::Over;
use std::num::NonZeroU32;
use std::sync::{Arc, OnceLock};

/// What to find out about one polynomial.
#[derive(Clone, Debug)]
pub enum Question {
    Local {
        basis: bool,
        generators: bool,
        field_index: bool,
        completions: bool,
    },
    Ideal {
        elements: Vec<String>,
        basis: bool,
    },
    Monogenic,
    Disc,
    Field,
    Factor {
        precision: u64,
    },
    Explain {
        phis: Vec<QPoly>,
    },
    Over(Arc<Over>),
}

#[derive(Clone, Debug, Default)]
pub struct Settings {
    pub options: Options,
    /// As in `options`.
    pub known_primes: Vec<Prime>,
    /// Whether to run the independent certificate on the answer.
    pub certify: bool,
    /// How many times the default effort the search for a power basis may take.
    pub effort: Option<NonZeroU32>,
}

impl Settings {
    /// From the texts of the primes that are known, and of the only ones that are asked about.
    pub fn read(
        known_primes: &[String],
        only_primes: Option<&[String]>,
        certify: bool,
    ) -> Result<Self> {
        let read = |texts: &[String]| -> Result<Vec<Prime>> {
            let mut primes = Vec::new();
            for text in texts {
                primes.extend(parse_primes(text, &Budget::unlimited())?);
            }
            Ok(primes)
        };
        let known_primes = read(known_primes)?;
        let mut options = Options::new().known_primes(known_primes.clone());
        if let Some(only) = only_primes {
            options = options.only_primes(read(only)?);
        }
        Ok(Self {
            options,
            known_primes,
            certify,
            effort: None,
        })
    }

    #[inline]
    fn answer(
        &self,
        input: Option<Input>,
        body: Body<'static>,
        certificate: Option<Vec<Prime>>,
    ) -> Answer<'static> {
        Answer {
            maximal_at: self.options.chosen_primes().map(<[_]>::to_vec),
            certificate,
            ..Answer::new(input, body)
        }
    }

    /// The primes that the certificate tested, if it is asked for.
    fn certify_field(
        &self,
        f: &ZPoly,
        basis: &Basis,
        found: &Discriminant,
        budget: &Budget,
    ) -> Result<Option<Vec<Prime>>> {
        self.certify
            .then(|| certify_field(f, basis, found, &budget.with_grace()))
            .transpose()
    }

    fn certify_at(
        &self,
        f: &ZPoly,
        basis: Option<&Basis>,
        p: &Prime,
        [v_index, v_field_disc]: [u64; 2],
        budget: &Budget,
    ) -> Result<Option<Vec<Prime>>> {
        let Some(basis) = basis.filter(|_| self.certify) else {
            return Ok(None);
        };
        let tested = vec![p.clone()];
        if p.valuation(&certify(f, basis, &p.power(v_index), &tested, budget)?)
            != Some(v_field_disc)
        {
            return Err(Error::check(
                "the basis does not have the discriminant claimed",
            ));
        }
        Ok(Some(tested))
    }
}

impl Question {
    pub fn factor(precision: &str) -> Result<Self> {
        // A value out of range is clamped, and then refused with the others when it is used.
        Ok(Self::Factor {
            precision: parse_integer(precision)?
                .max(0.into())
                .try_into()
                .unwrap_or(u64::MAX),
        })
    }

    pub fn explain(phis: &[String]) -> Result<Self> {
        Ok(Self::Explain {
            phis: phis
                .iter()
                .map(|text| text.parse())
                .collect::<Result<_>>()?,
        })
    }

    pub fn kind(&self) -> Kind<'static> {
        match self {
            &Self::Local {
                field_index,
                completions,
                ..
            } => Kind::Local {
                field_index,
                completions,
            },
            Self::Ideal { .. } => Kind::Ideal,
            Self::Monogenic => Kind::Monogenic,
            Self::Disc => Kind::Disc,
            Self::Field => Kind::Field,
            Self::Factor { .. } => Kind::Factor,
            Self::Explain { .. } => Kind::Explain,
            Self::Over(over) => Kind::Relative(over.scope),
        }
    }

    pub fn takes_prime(&self) -> bool {
        match self {
            Self::Over(over) => over.scope == Scope::Local,
            _ => !matches!(self, Self::Disc | Self::Field | Self::Monogenic),
        }
    }

    pub fn needs_prime(&self) -> bool {
        self.takes_prime() && !matches!(self, Self::Ideal { .. })
    }

    /// Reads the polynomial, whose list of coefficients may be in `order`, and answers.
    #[inline]
    pub fn ask(
        &self,
        text: &str,
        order: Option<CoefficientOrder>,
        p: Option<&Prime>,
        settings: &Settings,
        budget: &Budget,
    ) -> Result<Answer<'static>> {
        if let Self::Over(over) = self {
            return over.ask(text, order, p, settings, [&self.reading(budget), budget]);
        }
        let named = self.read(text, order, p, budget)?;
        let mut answer = self.about(&named, p, settings, budget)?;
        answer.input = Some(named.input);
        Ok(answer)
    }

    /// [`ask`](Self::ask) for any number of primes, with the text read once if it means the same at each.
    pub fn asker<'a>(
        &'a self,
        text: &'a str,
        order: Option<CoefficientOrder>,
        settings: &'a Settings,
    ) -> impl Fn(Option<&Prime>, &Budget) -> Result<Answer<'static>> + Sync + 'a {
        let kept = OnceLock::new();
        move |p, budget| {
            if matches!(self, Self::Over(_) | Self::Ideal { .. }) || !self.takes_prime() {
                return self.ask(text, order, p, settings, budget);
            }
            let fresh;
            let named = match kept.get() {
                Some(named) => named,
                None => match self.read(text, order, p, budget)? {
                    // A precision O(p^k) is accepted only at its own prime.
                    named if named.digits.is_some() => {
                        fresh = named;
                        &fresh
                    }
                    named => kept.get_or_init(|| named),
                },
            };
            let mut answer = self.about(named, p, settings, budget)?;
            answer.input = Some(named.input.clone());
            Ok(answer)
        }
    }

    /// The budget for reading. A conditional answer needs its polynomial too.
    fn reading<'a>(&self, budget: &Budget<'a>) -> Budget<'a> {
        if self.takes_prime() {
            *budget
        } else {
            budget.with_grace()
        }
    }

    fn read(
        &self,
        text: &str,
        order: Option<CoefficientOrder>,
        p: Option<&Prime>,
        budget: &Budget,
    ) -> Result<NamedField> {
        let takes_blur = matches!(
            self,
            Self::Local {
                generators: false,
                field_index: false,
                ..
            } | Self::Factor { .. }
        );
        NamedField::read(text, order, p.filter(|_| takes_blur), &self.reading(budget))
    }

    /// The answer, which still lacks its input.
    fn about(
        &self,
        named: &NamedField,
        p: Option<&Prime>,
        settings: &Settings,
        budget: &Budget,
    ) -> Result<Answer<'static>> {
        let (f, digits) = (named.input.polynomial(), named.digits);
        let prime = || given_prime(p);
        let mut radical_basis = None;
        let with_completions = matches!(
            self,
            Self::Local {
                completions: true,
                ..
            }
        );
        let tree = |wanted: u64| match digits {
            Some(digits) => settled_tree(f, prime()?, digits, wanted, with_completions, budget),
            None => Decomposition::new(f, prime()?, budget),
        };
        let (body, certificate) = match self {
            Self::Over(_) => unreachable!("it has been answered"),
            Self::Disc if settings.certify => {
                let (found, basis) = integral_basis(&Trees::new(f), &settings.options, budget)?;
                let certificate = settings.certify_field(f, &basis, &found, budget)?;
                (Body::Disc(found), certificate)
            }
            Self::Disc => (
                Body::Disc(Discriminant::new(f, &settings.options, budget)?),
                None,
            ),
            Self::Field => {
                let field = NumberField::new(f, &settings.options, budget)?;
                let certificate =
                    settings.certify_field(f, &field.basis, &field.discriminant, budget)?;
                if field.discriminant.is_certified() {
                    radical_basis = match named.radical_basis(&field.basis, &budget.with_grace()) {
                        Err(Error::TimedOut) => None,
                        other => other?,
                    };
                }
                (Body::Field(Box::new(field)), certificate)
            }
            Self::Ideal { elements, basis } => {
                let elements = parse_generators(named, elements, budget)?;
                (
                    Body::Ideal(Box::new(Factored::new(
                        &Arithmetic::new(f, &settings.options)?,
                        &elements,
                        p,
                        *basis,
                        budget,
                    )?)),
                    None,
                )
            }
            Self::Monogenic => {
                let effort = settings.effort.map_or(1, NonZeroU32::get);
                let found = Monogenity::with_effort(f, &settings.options, effort, budget)?;
                (Body::Monogenic(Box::new(found)), None)
            }
            Self::Local {
                basis,
                generators,
                field_index,
                completions,
            } => {
                if *basis && digits.is_some() && prime()?.valuation(f.leading()) != Some(0) {
                    return Err(Error::input(
                        "with coefficients of finite precision, a basis needs a leading one that is a unit",
                    ));
                }
                let with_basis = *basis || settings.certify;
                let unramified = if with_basis || digits.is_some() {
                    None
                } else {
                    unramified_primes(f, prime()?, budget)?
                };
                let mut found = match unramified {
                    Some(primes) => Local {
                        p: prime()?.clone(),
                        v_index: 0,
                        primes,
                        basis: None,
                        generators: Vec::new(),
                        completions: Vec::new(),
                        field_index: None,
                    },
                    None => Local::new(&tree(0)?, prime()?, with_basis, budget)?,
                };
                let valuations = [found.v_index, found.v_field_disc()];
                let certificate =
                    settings.certify_at(f, found.basis.as_ref(), &found.p, valuations, budget)?;
                found.basis.take_if(|_| !basis);
                if *generators {
                    let places =
                        Arithmetic::new(f, &settings.options)?.primes_above(&found.p, budget)?;
                    found.generators = places
                        .iter()
                        .map(|place| Ok(Element::of(&place.generator(budget)?)))
                        .collect::<Result<_>>()?;
                }
                if *completions {
                    found.completions = Completion::all(f, &found.p, budget)?;
                }
                found.field_index = field_index
                    .then(|| FieldIndex::new(f, &found.p, budget))
                    .transpose()?;
                (Body::Local(found), certificate)
            }
            Self::Factor { precision } => {
                require_precision(f, prime()?, *precision)?;
                (
                    Body::Factor(
                        prime()?.clone(),
                        *precision,
                        tree(*precision)?.factors(*precision, budget)?,
                    ),
                    None,
                )
            }
            Self::Explain { phis } => (
                Body::Explain(Box::new(explain(f, prime()?, phis, budget)?)),
                None,
            ),
        };
        Ok(Answer {
            digits,
            root: named.chosen_root(),
            radical_basis,
            ..settings.answer(None, body, certificate)
        })
    }
}

pub(crate) fn given_prime(p: Option<&Prime>) -> Result<&Prime> {
    p.ok_or_else(|| Error::input("no prime is given: use -p, or a column named p"))
}

fn explain(f: &ZPoly, p: &Prime, phis: &[QPoly], budget: &Budget) -> Result<Explanation> {
    let first_order = FirstOrder::new(f, p, phis, budget)?;
    let tree = first_order.complete(budget)?;
    if first_order.bound() > tree.v_index()
        || first_order.v_index().is_some_and(|v| v != tree.v_index())
    {
        return Err(Error::check(
            "Ore's theorem and the Montes algorithm disagree",
        ));
    }
    // The working is still worth showing when the basis is too large to print.
    let local = match Local::new(&tree, p, true, budget) {
        Err(Error::Input(_)) => Local::new(&tree, p, false, budget),
        other => other,
    }?;
    Ok(Explanation {
        first_order,
        tree,
        local,
    })
}

/// x^6 + ax + b from the tables, at one prime or at all.
pub fn sextic(
    [a, b]: [&str; 2],
    p: Option<&Prime>,
    as_printed: bool,
    settings: &Settings,
    budget: &Budget,
) -> Result<Answer<'static>> {
    let tables = if as_printed {
        Tables::as_printed()
    } else {
        Tables::corrected()
    };
    let trinomial = Trinomial::new(parse_integer(a)?, parse_integer(b)?, budget)?;
    let f = trinomial.polynomial();
    let (certificate, body) = if let Some(p) = p {
        let case = tables.case(&trinomial, p)?;
        let valuations = [case.v_index, case.v_field_disc];
        (
            settings.certify_at(&f, Some(&case.basis), p, valuations, budget)?,
            Body::SexticCase(Box::new(case)),
        )
    } else {
        let field = tables.field(&trinomial, &settings.options, budget)?;
        (
            settings.certify_field(&f, &field.basis, &field.discriminant, budget)?,
            Body::SexticField(Box::new(field)),
        )
    };
    Ok(settings.answer(Some(Input::of(f, "x")), body, certificate))
}
