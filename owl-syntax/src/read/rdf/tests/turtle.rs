use sophia_api::parser::TripleParser;
use sophia_api::source::TripleSource;
use sophia_api::term::Term as _;
use sophia_api::triple::Triple;
use sophia_turtle::parser::turtle::TurtleParser;

use super::*;
use crate::Format;

const EVERY_FORM: &str = r##"@base <http://e.example/dir/doc> . @prefix : <#> . PREFIX a.b: <../up/>
prefix true: <urn:t:> Base <sub/> prefix base: <urn:b:>
<> a :A, a.b:c.d ;; :p <?q>, <//host>, <\u00e9>, :, :1, :é, :a:b, :a\.\~b\., :a%20b, true:x; .
base:s :n 1, -2.50, +.5, 1e3, 1.E-3, true, false, 7.
:s :t "", '', "\t\"\\\u00e9\U0001D49C", 'a"b', """x
""y\"z""", '''#''', "t"@en-GB, "1"^^:T, "2"^^<T> . # comment
[] :p [], [ :q [ :r _:x ] ; ], (), (1 (:a) [ :q _:x.y ] ()) .
[ :p _:x ] . [ :p 1 ] :q 2 . (:a :b) :p _:x. () :p :o.
@prefix : <urn:again#> . :s :p :o ."##;

fn by_sophia(text: &str) -> Vec<[String; 3]> {
    let mut triples = Vec::new();
    let spell =
        |term: sophia_api::term::SimpleTerm<'_>| match (term.iri(), term.bnode_id(), term.lexical_form()) {
            (Some(iri), ..) => iri.to_string(),
            (_, Some(label), _) => format!("_:{}", label.as_str()),
            (.., lexical) => {
                let language = term.language_tag().map(|tag| tag.to_string()).unwrap_or_default();
                spell_literal(&lexical.unwrap(), &term.datatype().unwrap(), &language)
            }
        };
    let mut source = TurtleParser::new().parse_str(text);
    source
        .for_each_triple(|triple| triples.push(triple.to_spo().map(|term| spell(term.into_term()))))
        .unwrap();
    canonical(triples)
}

#[test]
fn every_form_is_read_as_sophia_reads_it() {
    assert_eq!(triples(TURTLE, EVERY_FORM), by_sophia(EVERY_FORM));
}

#[test]
fn a_cut_inside_a_statement_is_an_error() {
    for (end, _) in EVERY_FORM.char_indices() {
        let text = &EVERY_FORM[..end];
        let last =
            text.split(" # ").next().filter(|_| text.lines().last().is_some_and(|line| line.contains(" #")));
        let may_be_whole = last.is_some() || text.trim_end().ends_with(['.', '>']) || text.is_empty();
        assert!(may_be_whole || parse(TURTLE, text).is_err(), "{text}");
    }
}

#[test]
fn graphs_are_merged_and_the_syntax_is_told() {
    for (text, format) in [
        ("<urn:e#s> <urn:e#p> \"o\" .", Format::NTriples),
        ("<urn:e#s> <urn:e#p> \"o\" <urn:g> .", Format::NQuads),
        ("<urn:e#s> <urn:e#p> \"o\" _:g.", Format::NQuads),
        ("@prefix : <urn:e#> . :s :p 'o' .", Format::Turtle),
        ("@prefix : <urn:e#> . :g { :s :p 'o' } {} [] {}", Format::TriG),
        ("@prefix : <urn:e#> . GRAPH :g { :s :p 'o' ; . }", Format::TriG),
    ] {
        assert_reads_as(TURTLE, text, ":s :p 'o' .");
        let ontology =
            load(&[Input::bytes("a", text)], &LoadOptions::default(), &Budget::unlimited()).unwrap();
        assert_eq!(ontology.documents[0].format, format.name());
    }
}

#[test]
fn harmless_faults_of_published_files_are_accepted() {
    assert_reads_as(TURTLE, r#"<urn:e#a b> <urn:e#p> "\uD835\uDC9C" ."#, r"<urn:e#a\u0020b> :p '𝒜' .");
    assert_eq!(triples(TURTLE, "<a> <b> 'x'@waytoolongatag, 'y'@en_US .").len(), 2);
}

#[test]
fn errors_point_at_their_cause() {
    for (text, cause) in [
        ("<a> <b> <c>\n‸<d> <e> <f> .", "expected `.`"),
        ("@prefix : <#> . :a :b :c ‸<d> .", "expected `.`"),
        ("<a> ‸owl:sameAs <b> .", "`owl:` is not declared"),
        ("<a> <b> [ <c> 1 ‸.", "expected `]`"),
        ("<a> <b> ‸'x\n' .", "never closed"),
        ("<a> <b> ‸'x\\", "never closed"),
        ("<a> <b> 'x‸\\u000é' .", "escape"),
        ("‸'x' <b> <c> .", "a subject"),
        ("<a> ‸_:b <c> .", "a predicate"),
        ("‸@prefx : <#> .", "directive"),
        ("{ <a> <b> <c> . ‸", "`}`"),
        ("<< <a> <b> <c> ‸<d> <e> .", "`>>`"),
        ("<< ‸[ <a> <b> ] <b> <c> >> .", "nothing between"),
        ("<a> <b> <c> {| <d> <e> ‸.", "`|}`"),
    ] {
        assert_refused(TURTLE, text, cause);
    }
    assert_refused(TURTLE, &format!("@prefix ‸a: <{}> .", "x".repeat(5_000)), "at most 4096");
}

#[test]
fn a_triple_has_the_line_of_its_object() {
    assert_eq!(triple_lines(TURTLE, "<a> <b> '''\n''' ,\n <c> ; # x\n <d>\n 1 ."), [1, 3, 5]);
}

#[test]
fn brackets_nest_without_recursion() {
    let text = format!("<a> <b> {}1{} .", "[ <p> ( ".repeat(50_000), " ) ]".repeat(50_000));
    assert_eq!(parse(TURTLE, &text).unwrap().0.triples.len(), 150_001);
}

#[test]
fn the_header_is_that_of_the_importing_ontology() {
    let text = format!(
        "{PREFIXES}:old a owl:Ontology . :b a owl:Ontology .
        :a a owl:Ontology ; owl:imports :b ; owl:priorVersion :old ; owl:versionIRI :a2 ."
    );
    let header = parse(TURTLE, &text).unwrap().1.documents.remove(0);
    assert_eq!((header.iri.as_deref(), header.version_iri.as_deref()), (Some("urn:e#a"), Some("urn:e#a2")));
    assert_eq!(header.imports, [("urn:e#b".to_owned(), 2)]);
}

#[test]
fn a_quoted_triple_is_not_asserted() {
    for (star, plain) in [
        ("<< :a :p :b >> :q 1 .", "[ rdf:reifies [] ; :q 1 ] ."),
        ("<<:a a :B~:r>>.", ":r rdf:reifies [] ."),
        (
            ":c :q <<( :a :p 'x' )>>, << << :a :p [] >> :p 1 ~ >> .",
            ":c :q [], [ rdf:reifies [] ] . [] rdf:reifies [] .",
        ),
        (
            ":a :p :b {| :q 1 |} ~ :r ~ :s {| :q 2; |}, :c .",
            ":a :p :b, :c . [ rdf:reifies _:t ; :q 1 ] . :r rdf:reifies _:t . :s rdf:reifies _:t ; :q 2 .",
        ),
        (
            ":a :p [ :q 1 ~ ] {| :q 2 {| :q 3 |} |} .",
            ":a :p [ :q 1 ] . [] rdf:reifies [] . [] rdf:reifies [] ; :q 2 . [] rdf:reifies [] ; :q 3 .",
        ),
    ] {
        assert_reads_as(TURTLE, &format!("{PREFIXES}{star}"), plain);
    }
    assert_reads_as(TURTLE, "VERSION '1.2' <a> <p> <<( <a> <p> <b> )>> <g> .", "<a> <p> [] .");
    assert_means(
        ":A rdfs:subClassOf :B {| rdfs:comment 'why' |} . << :B rdfs:subClassOf :C >> .",
        &["SubClassOf(:A :B)"],
    );
}

#[test]
fn a_name_ends_where_the_grammar_says() {
    assert_reads_as(
        TURTLE,
        &format!("{PREFIXES}_:b:p :a\u{a0}, :b\u{200b}, :ç\u{3000}."),
        "[] :p :a, :b, <urn:e#ç> .",
    );
}
