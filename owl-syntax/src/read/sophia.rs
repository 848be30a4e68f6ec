//! Graphs that a program holds in sophia.

use sophia_api::graph::Graph;
use sophia_api::serializer::TripleSerializer;
use sophia_turtle::serializer::nt::NTriplesSerializer;

use crate::{Error, Input};

impl Input {
    /// A copy of a sophia graph, which messages call `name`.
    ///
    /// Its imports are looked for as those of [`Input::bytes`] are. Lines in reports count the graph's triples,
    /// in the order that it gives them. It fails if the graph does.
    pub fn sophia(name: impl Into<String>, graph: &impl Graph) -> Result<Self, Error> {
        let name = name.into();
        let mut text = Vec::new();
        if let Err(cause) = NTriplesSerializer::new(&mut text).serialize_graph(graph) {
            return Err(Error::new(format!("the graph cannot be read: {cause}")).in_file(&name));
        }
        // An empty file is taken for a mistake, but an empty graph is an ontology.
        if text.is_empty() {
            text.extend(b"[] a <http://www.w3.org/2002/07/owl#Ontology> .\n");
        }
        Ok(Self::bytes(name, text))
    }
}
