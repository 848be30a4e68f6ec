//! From Python's values to the library's.

use std::fmt::Display;
use std::path::PathBuf;

use pyo3::exceptions::{PyTypeError, PyValueError};
use pyo3::prelude::*;
use pyo3::pybacked::PyBackedBytes;
use pyo3::types::PyDict;
use relowl_owl_mapping::units::{parse_duration, parse_size};
use relowl_owl_mapping::{Input, Options, Query, Relatives, Unsatisfiable};

#[derive(FromPyObject)]
pub enum Document {
    /// With a name for messages.
    Bytes(String, PyBackedBytes),
    File(PathBuf),
}

impl From<Document> for Input {
    fn from(document: Document) -> Self {
        match document {
            Document::Bytes(name, bytes) => Self::bytes(name, &*bytes),
            Document::File(path) => Self::file(path),
        }
    }
}

/// Python gives a tuple of its name and its arguments.
pub enum Question {
    Check,
    Explain,
    Classify,
    Entails(Input),
    Query(Query),
}

impl FromPyObject<'_, '_> for Question {
    type Error = PyErr;

    fn extract(tuple: Borrowed<'_, '_, PyAny>) -> PyResult<Self> {
        Ok(match &*tuple.get_item(0)?.extract::<String>()? {
            "check" => Self::Check,
            "explain" => Self::Explain,
            "classify" => Self::Classify,
            "entails" => Self::Entails(tuple.get_item(1)?.extract::<Document>()?.into()),
            _ => {
                let (_, relatives, expression, direct): (String, String, String, bool) = tuple.extract()?;
                let mut query = Query::new(choose("the relatives", &relatives, RELATIVES)?, expression);
                query.direct = direct;
                Self::Query(query)
            }
        })
    }
}

const RELATIVES: &[(&str, Relatives)] = &[
    ("instances", Relatives::Instances),
    ("subclasses", Relatives::Subclasses),
    ("superclasses", Relatives::Superclasses),
    ("equivalents", Relatives::Equivalents),
];

/// `None` leaves an option as it is.
pub fn options(keywords: &Bound<'_, PyDict>) -> PyResult<Options> {
    let mut options = Options::default();
    for (name, value) in keywords.iter().filter(|(_, value)| !value.is_none()) {
        set(&mut options, &name.extract::<String>()?, &value)?;
    }
    Ok(options)
}

fn set(options: &mut Options, name: &str, value: &Bound<'_, PyAny>) -> PyResult<()> {
    let text = || value.str().map(|text| text.to_string());
    let count =
        || value.extract::<usize>().map_err(|_| refuse(name, "expected a whole number that is not negative"));
    match name {
        "format" => options.format = Some(text()?.parse().map_err(|error| refuse(name, error))?),
        "catalog" => options.catalog = Some(value.extract()?),
        "confine_to" => options.confine_to = Some(value.extract()?),
        "fetch_imports" => options.fetch_imports = value.extract()?,
        "pick_main" => options.pick_main = value.extract()?,
        "lenient" => options.lenient = value.extract()?,
        "timeout" => options.timeout = Some(parse_duration(&text()?).map_err(|error| refuse(name, error))?),
        "memory" => options.memory = Some(parse_size(&text()?).map_err(|error| refuse(name, error))?),
        "coherence" => options.coherence = value.extract()?,
        "model" => options.model = value.extract()?,
        "justifications" => options.justifications = count()?,
        "repairs" => options.repairs = Some(count()?),
        "class_" => options.class = Some(value.extract()?),
        "property" => options.property = Some(value.extract()?),
        "axiom" => options.axiom = Some(value.extract()?),
        "unsatisfiable" => {
            let choices = [("roots", Unsatisfiable::Roots), ("all", Unsatisfiable::All)];
            options.unsatisfiable = Some(choose(name, &text()?, &choices)?);
        }
        "types" => options.types = value.extract()?,
        "properties" => options.properties = value.extract()?,
        "values" => options.values = value.extract()?,
        "new" => options.only_new = value.extract()?,
        "deny" => {
            let gates: Vec<String> = value.extract().map_err(|_| refuse(name, "expected a list of gates"))?;
            for gate in gates {
                options.deny.push(gate.parse().map_err(|error| refuse(name, error))?);
            }
        }
        _ => return Err(PyTypeError::new_err(format!("there is no option `{name}`"))),
    }
    Ok(())
}

fn choose<T: Copy>(name: &str, word: &str, choices: &[(&str, T)]) -> PyResult<T> {
    choices.iter().find(|(known, _)| *known == word).map(|&(_, choice)| choice).ok_or_else(|| {
        let words: Vec<&str> = choices.iter().map(|&(known, _)| known).collect();
        refuse(name, format!("expected one of {}", words.join(", ")))
    })
}

fn refuse(name: &str, cause: impl Display) -> PyErr {
    PyValueError::new_err(format!("{name}: {cause}"))
}
