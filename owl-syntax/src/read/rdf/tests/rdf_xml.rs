use oxrdfxml::RdfXmlParser;

use super::*;

fn document(body: &str) -> String {
    format!(
        "<rdf:RDF xmlns:rdf='http://www.w3.org/1999/02/22-rdf-syntax-ns#' xmlns='urn:e#'>{body}</rdf:RDF>"
    )
}

fn every_form() -> String {
    let body = r##"
        <A rdf:about="" xmlns:e="urn:e#" e:p="attribute" rdf:type="&e;B" xml:lang="en">
          <p>tagged &amp; &#xE9;</p> <p xml:lang="de"> </p> <p/> <p rdf:datatype="#T">1</p>
          <p rdf:resource="../up"/> <p rdf:nodeID="x" e:q="on the object"/> <p e:q="fresh"/>
          <p rdf:ID="statement"> <!-- aside --> <rdf:Description rdf:nodeID="x"/> </p>
          <p rdf:parseType="Resource"><q><![CDATA[<&>]]></q></p>
          <p rdf:parseType="Collection"><A/><rdf:Description rdf:about="#a"/></p>
          <p rdf:parseType="Collection"/>
          <p xmlns="urn:inner#" xml:base="http://other.example/b#c"><A rdf:ID="i"><p rdf:resource="#a"/></A></p>
          <p rdf:resource="#a"/>
        </A>
        <rdf:Seq><rdf:li>one</rdf:li><rdf:li rdf:resource="#a"/></rdf:Seq>"##;
    format!("<?xml version='1.0'?><!DOCTYPE rdf:RDF [<!ENTITY e \"urn:e#\">]>{}", document(body))
}

fn by_oxrdfxml(text: &str) -> Vec<[String; 3]> {
    let spell = |term| match term {
        oxrdf::Term::NamedNode(iri) => iri.into_string(),
        oxrdf::Term::BlankNode(node) => node.to_string(),
        oxrdf::Term::Literal(literal) => spell_literal(
            literal.value(),
            literal.datatype().as_str(),
            literal.language().unwrap_or_default(),
        ),
    };
    let triples =
        RdfXmlParser::new().with_base_iri(BASE).unwrap().for_slice(text).map(std::result::Result::unwrap);
    canonical(triples.map(|t| [t.subject.into(), t.predicate.into(), t.object].map(spell)).collect())
}

#[test]
fn every_form_is_read_as_oxrdfxml_reads_it() {
    assert_eq!(triples(RDF_XML, &every_form()), by_oxrdfxml(&every_form()));
}

#[test]
fn every_cut_is_an_error() {
    let text = every_form();
    assert!((0..text.len()).all(|end| parse(RDF_XML, &text[..end]).is_err()));
}

#[test]
fn what_oxrdfxml_refuses_or_misreads() {
    for (body, turtle) in [
        ("<A><p>1<!-- -->2<![CDATA[3]]> </p></A>", "[ a :A ; :p '123 ' ] ."),
        ("<A xml:base='sub/' rdf:about='x'/>", "<sub/x> a :A ."),
        ("<A rdf:ID='1st'/>", "<#1st> a :A ."),
        ("<A about='x'><p resource='y'/></A>", "<x> a :A ; :p <y> ."),
        ("<A xml:lang='en'><p xml:lang=''>x</p></A>", "[ a :A ; :p 'x' ] ."),
        ("<A><p rdf:parseType='Literal'/></A>", "[ a :A ; :p ''^^rdf:XMLLiteral ] ."),
    ] {
        assert_reads_as(RDF_XML, &document(body), turtle);
    }
}

#[test]
fn an_xml_literal_carries_its_namespaces() {
    let body = "<A><p rdf:parseType='Literal'> <b z='\"' xmlns:n='urn:n' a='1'><n:c/>&#62;</b></p></A>";
    let lexical = r#" <b xmlns="urn:e#" z="&quot;" a="1"><n:c xmlns:n="urn:n"></n:c>&gt;</b>"#;
    assert_reads_as(RDF_XML, &document(body), &format!("[ a :A ; :p '{lexical}'^^rdf:XMLLiteral ] ."));
}

#[test]
fn errors_point_at_their_cause() {
    for (body, cause) in [
        ("<A>‸<x:p/></A>", "`x:p` is in no namespace"),
        ("‸<rdf:Bag\u{a0}rdf:about='a'/>", "cannot hold"),
        ("<A> ‸text</A>", "text outside a value"),
        ("<A><p><B/>‸<B/></p></A>", "already has a value"),
        ("‸<A rdf:about='a' rdf:ID='b'/>", "only one of"),
        ("‸<A rdf:about='a' rdf:about='b'/>", "twice"),
        ("‸<A rdf:about=a/>", "malformed"),
        ("‸<A rdf:about='&nowhere;a'/>", "not defined"),
        ("<A><p>x‸</q></A>", "expected `</p>`"),
        ("</rdf:RDF>‸<rdf:RDF>", "after the end"),
    ] {
        assert_refused(RDF_XML, &document(body), cause);
    }
}

#[test]
fn a_misplaced_attribute_is_reported() {
    for body in ["<A rdf:resource='a'/>", "<A><p rdf:about='a'/></A>", "<A name='a'/>", "<A rdf:ID='#a'/>"] {
        assert!(parse(RDF_XML, &document(body)).unwrap().1.incomplete, "{body}");
    }
}

#[test]
fn a_triple_has_the_line_of_its_element() {
    assert_eq!(triple_lines(RDF_XML, &document("\n<A>\n<p>a\nb</p>\n<p>\n<B/></p></A>")), [2, 3, 5, 6]);
}

#[test]
fn elements_nest_without_recursion() {
    let body = format!("{}{}", "<A><p>".repeat(50_000), "</p></A>".repeat(50_000));
    assert_eq!(parse(RDF_XML, &document(&body)).unwrap().0.triples.len(), 100_000);
}

#[test]
fn a_value_that_has_lost_an_attribute_is_left_out() {
    for property in ["<p datatype='urn:int'>4</p>", "<p rdf:parseType='collection'><B/></p>"] {
        let (graph, ontology) = parse(RDF_XML, &document(&format!("<A>{property}</A>"))).unwrap();
        assert_eq!((graph.triples.len(), ontology.incomplete), (1, true), "{property}");
    }
    assert_reads_as(
        RDF_XML,
        &document("<A><label xmlns='http://www.w3.org/2000/01/rdf-schema#' lang='en'>a</label></A>"),
        "[ a :A ; rdfs:label 'a' ] .",
    );
}

#[test]
fn the_additions_of_rdf_1_2_are_read() {
    for (body, turtle) in [
        (
            "<A rdf:version='1.2'><p rdf:parseType='Triple'><rdf:Description rdf:about='a'><q>x</q></rdf:Description></p></A>",
            "[ a :A ; :p <<( <a> :q 'x' )>> ] .",
        ),
        ("<A rdf:about='a'><p rdf:annotation='r' rdf:resource='b'/></A>", "<a> a :A ; :p <b> ~ <r> ."),
        (
            "<A><p rdf:annotationNodeID='r' xmlns:its='http://www.w3.org/2005/11/its' its:dir='rtl'>x</p></A>",
            "[ a :A ; :p 'x' ~ ] .",
        ),
    ] {
        assert_reads_as(RDF_XML, &document(body), turtle);
    }
}
