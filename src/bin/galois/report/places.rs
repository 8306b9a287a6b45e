//! Where a pattern occurs. There can be millions of places, so each is spelled only as it is written.

use std::fmt;

use galois_words::index::Catalog;
use serde::ser::SerializeMap;
use serde::{Serialize, Serializer};

use crate::input::RecordName;

/// They fill the last column of their row.
#[derive(Clone, Copy)]
pub struct Places<'a> {
    pub positions: &'a [usize],
    pub catalog: Option<Catalog<'a>>,
}

#[derive(Serialize)]
struct Hit<'a> {
    #[serde(skip_serializing_if = "Option::is_none")]
    record: Option<RecordName<'a>>,
    offset: usize,
}

impl<'a> Places<'a> {
    pub fn field(self) -> &'static str {
        if self.catalog.is_some() { "hits" } else { "offsets" }
    }

    /// Each place as text, not yet escaped.
    pub(super) fn texts(self) -> impl Iterator<Item = String> {
        self.hits().map(|hit| hit.to_string())
    }

    fn hits(self) -> impl Iterator<Item = Hit<'a>> {
        self.positions.iter().map(move |&position| {
            match self.catalog.and_then(|catalog| catalog.place(position)) {
                Some(place) => Hit { record: Some(place.record.into()), offset: place.offset },
                None => Hit { record: None, offset: position },
            }
        })
    }
}

impl fmt::Display for Hit<'_> {
    fn fmt(&self, formatter: &mut fmt::Formatter) -> fmt::Result {
        if let Some(record) = self.record {
            write!(formatter, "{record}:")?;
        }
        write!(formatter, "{}", self.offset)
    }
}

impl Serialize for Places<'_> {
    fn serialize<S: Serializer>(&self, serializer: S) -> Result<S::Ok, S::Error> {
        let mut map = serializer.serialize_map(None)?;
        match self.catalog {
            Some(_) => map.serialize_entry(self.field(), &Hits(*self))?,
            None => map.serialize_entry(self.field(), self.positions)?,
        }
        map.end()
    }
}

struct Hits<'a>(Places<'a>);

impl Serialize for Hits<'_> {
    fn serialize<S: Serializer>(&self, serializer: S) -> Result<S::Ok, S::Error> {
        serializer.collect_seq(self.0.hits())
    }
}
