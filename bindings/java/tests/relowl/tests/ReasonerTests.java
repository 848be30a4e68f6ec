package relowl.tests;

import static relowl.tests.Ontologies.*;
import static relowl.tests.Suite.*;

import java.util.ArrayList;
import java.util.List;
import java.util.Set;
import java.util.stream.Collectors;
import org.semanticweb.owlapi.model.*;
import org.semanticweb.owlapi.reasoner.*;
import org.semanticweb.owlapi.util.InferredOntologyGenerator;
import relowl.owlapi.RelowlReasoner;
import relowl.owlapi.RelowlReasonerFactory;
import relowl.owlapi.UndecidedException;

/** The reasoner as a program on either version of the OWL API uses it. */
public final class ReasonerTests {

  private static final RelowlReasonerFactory RELOWL = new RelowlReasonerFactory();

  /** What the random ontologies lack. */
  private static final String RARE_CONSTRUCTS =
    "HasKey(:K (:r) (:d)) Declaration(Datatype(:small)) " +
    "DatatypeDefinition(:small DataIntersectionOf(xsd:integer DataUnionOf(xsd:byte xsd:unsignedByte))) " +
    "SubClassOf(:K DataMaxCardinality(3 :d :small)) SubClassOf(:K DataExactCardinality(1 :e)) " +
    "SubClassOf(:K ObjectIntersectionOf(:L :L)) ObjectPropertyAssertion(:r :a _:x) " +
    "DLSafeRule(Body(ClassAtom(:K Variable(:x)) ObjectPropertyAtom(:r Variable(:x) :a) DifferentIndividualsAtom(Variable(:x) :a) " +
    "DataPropertyAtom(:d Variable(:x) Variable(:v)) DataRangeAtom(xsd:integer Variable(:v)) " +
    "BuiltInAtom(<http://www.w3.org/2003/11/swrlb#lessThan> Variable(:v) \"5\"^^xsd:integer)) Head(SameIndividualAtom(Variable(:x) :b)))";

  private ReasonerTests() {}

  private static String parents(OWLReasoner reasoner, String name) {
    return names(reasoner.getSuperClasses(named(name), true).getFlattened());
  }

  public static void everyQuestionAgreesWithHermit() {
    check(new Agreement(RELOWL).holds(0, 12), "see above");
  }

  public static void everyConstructIsUnderstood() {
    OWLOntology ontology = ontology(RARE_CONSTRUCTS);
    OWLReasoner reasoner = RELOWL.createNonBufferingReasoner(ontology);
    OWLReasoner ignorant = RELOWL.createReasoner(ontology(""));
    for (OWLAxiom axiom : ontology.getLogicalAxioms()) {
      check(!ignorant.isEntailed(axiom), axiom);
      check(axiom instanceof SWRLRule || reasoner.isEntailed(axiom), axiom);
    }
    add(
      ontology,
      "ClassAssertion(:K :c) ObjectPropertyAssertion(:r :c :a) DifferentIndividuals(:c :a) DataPropertyAssertion(:d :c \"4\"^^xsd:int)"
    );
    equal("b c", names(reasoner.getSameIndividuals(individual("c")).getEntities()));
  }

  public static void aBufferingReasonerKeepsItsAnswersUntilTheFlush() {
    OWLOntology ontology = ontology(PETS);
    OWLReasoner reasoner = RELOWL.createReasoner(ontology);
    add(ontology, "SubClassOf(:Cat :Owner) SubClassOf(:Toy :Owner)");
    remove(ontology, "SubClassOf(:Cat :Animal) SubClassOf(:Toy :Owner)");
    add(ontology("SubClassOf(:A :B)"), "SubClassOf(:Cat :Elsewhere)");
    equal("Animal", parents(reasoner, "Cat"));
    equal(4, reasoner.getPendingChanges().size());
    equal(Set.of(axiom("SubClassOf(:Cat :Owner)")), reasoner.getPendingAxiomAdditions());
    equal(Set.of(axiom("SubClassOf(:Cat :Animal)")), reasoner.getPendingAxiomRemovals());
    check(reasoner.isPrecomputed(InferenceType.CLASS_HIERARCHY), "the hierarchy is known");
    reasoner.flush();
    check(!reasoner.isPrecomputed(InferenceType.CLASS_HIERARCHY), "the hierarchy is outdated");
    equal(List.of(), reasoner.getPendingChanges());
    equal("Owner", parents(reasoner, "Cat"));
  }

  public static void anAxiomStaysWhileAnyCopyOfItDoes() {
    String annotated = "SubClassOf(Annotation(rdfs:comment \"why\") :A :B)";
    OWLOntology ontology = ontology("SubClassOf(:A :B) SubObjectPropertyOf(:r :s) " + annotated);
    OWLAxiom sameAsInclusion = FACTORY.getOWLSubPropertyChainOfAxiom(
      List.of(objectProperty("r")),
      objectProperty("s")
    );
    ontology.getOWLOntologyManager().addAxiom(ontology, sameAsInclusion);
    OWLReasoner reasoner = RELOWL.createNonBufferingReasoner(ontology);
    equal("B", parents(reasoner, "A"));
    remove(ontology, "SubClassOf(:A :B) SubObjectPropertyOf(:r :s)");
    equal("B", parents(reasoner, "A"));
    check(reasoner.isEntailed(axiom("SubObjectPropertyOf(:r :s)")), sameAsInclusion);
    remove(ontology, annotated);
    equal("Thing", parents(reasoner, "A"));
  }

  public static void importsAndTheirChangesCount() {
    OWLOntology imported = ontology("<urn:test:imported> SubClassOf(:A :B)");
    OWLOntology root = ontology("SubClassOf(:B :C)");
    OWLImportsDeclaration declaration = FACTORY.getOWLImportsDeclaration(IRI.create("urn:test:imported"));
    OWLReasoner reasoner = RELOWL.createNonBufferingReasoner(root);
    equal("Thing", parents(reasoner, "A"));
    root.getOWLOntologyManager().applyChanges(List.of(new AddImport(root, declaration)));
    add(imported, "SubClassOf(:A :D)");
    equal("B D", parents(reasoner, "A"));
    root.getOWLOntologyManager().applyChanges(List.of(new RemoveImport(root, declaration)));
    equal("Thing", parents(reasoner, "A"));
  }

  public static void oddNamesAndLiteralsComeBackAsTheyWere() {
    OWLOntology ontology = ontology("SubDataPropertyOf(:d :e)");
    OWLOntologyManager manager = ontology.getOWLOntologyManager();
    Set<OWLClass> odd = Set.of("no scheme", "urn:a> <urn:b", " urn:c\n", "urn:\u732b%20+", "urn:relowl:iri:x")
      .stream()
      .map(text -> FACTORY.getOWLClass(IRI.create(text)))
      .collect(Collectors.toSet());
    odd.forEach(name -> manager.addAxiom(ontology, FACTORY.getOWLSubClassOfAxiom(named("A"), name)));
    Set<OWLLiteral> literals = Set.of(
      FACTORY.getOWLLiteral("\"a\\\"\r\n\t)\ud83d\ude00"),
      FACTORY.getOWLLiteral("b", "en-gb"),
      FACTORY.getOWLLiteral("c", "")
    );
    literals.forEach(value ->
      manager.addAxiom(
        ontology,
        FACTORY.getOWLDataPropertyAssertionAxiom(dataProperty("d"), individual("a"), value)
      )
    );
    OWLReasoner reasoner = RELOWL.createReasoner(ontology);
    equal(odd, reasoner.getSuperClasses(named("A"), true).getFlattened());
    equal(literals, reasoner.getDataPropertyValues(individual("a"), dataProperty("e")));
  }

  public static void freshEntitiesFollowThePolicy() {
    OWLReasoner reasoner = RELOWL.createReasoner(ontology(PETS));
    equal("Thing", parents(reasoner, "Dog"));
    equal("Nothing", names(reasoner.getSubClasses(named("Dog"), false).getFlattened()));
    equal(
      "Cat",
      names(reasoner.getSuperClasses(expression("ObjectIntersectionOf(:Cat :Dog)"), true).getFlattened())
    );
    OWLReasoner strict = RELOWL.createReasoner(
      ontology(PETS),
      new SimpleConfiguration(FreshEntityPolicy.DISALLOW, Long.MAX_VALUE)
    );
    check(strict.isSatisfiable(expression("ObjectUnionOf(:Cat owl:Nothing)")), "known entities");
    throwsWith(FreshEntitiesException.class, "Dog", () ->
      strict.isSatisfiable(expression("ObjectUnionOf(:Cat :Dog)"))
    );
  }

  public static void theTopAndBottomPropertiesHaveTheirPlace() {
    OWLReasoner reasoner = RELOWL.createReasoner(
      ontology(
        "SubObjectPropertyOf(owl:topObjectProperty :all) ObjectPropertyDomain(:none owl:Nothing) ObjectPropertyAssertion(:r :a :b)"
      )
    );
    equal("all topObjectProperty", names(reasoner.getTopObjectPropertyNode().getEntities()));
    equal("bottomObjectProperty none", names(reasoner.getBottomObjectPropertyNode().getEntities()));
    equal(
      "r",
      names(reasoner.getSubObjectProperties(FACTORY.getOWLTopObjectProperty(), true).getFlattened())
    );
    equal(
      "a b",
      names(reasoner.getObjectPropertyValues(individual("b"), objectProperty("all")).getFlattened())
    );
    equal(
      "Nothing",
      names(reasoner.getObjectPropertyRanges(FACTORY.getOWLBottomObjectProperty(), true).getFlattened())
    );
    equal(
      "Nothing",
      names(reasoner.getDataPropertyDomains(FACTORY.getOWLBottomDataProperty(), true).getFlattened())
    );
    equal(
      "bottomDataProperty",
      names(reasoner.getDisjointDataProperties(FACTORY.getOWLTopDataProperty()).getFlattened())
    );
  }

  public static void namesInOddPlacesCanBeAskedAbout() {
    askAboutNamesInOddPlaces(RELOWL);
  }

  static void askAboutNamesInOddPlaces(RelowlReasonerFactory factory) {
    OWLOntology ontology = ontology(
      "Declaration(DataProperty(:size)) DataPropertyDomain(:size :Box) SubObjectPropertyOf(:size rdf:type) " +
        "ObjectPropertyDomain(:size :Shoe) SubClassOf(:Shoe xsd:int) Declaration(ObjectProperty(rdfs:subClassOf))"
    );
    List<String> shown = new ArrayList<>();
    OWLReasoner reasoner = factory.withOmissionPolicy(shown::addAll).createReasoner(ontology);
    reasoner.precomputeInferences(InferenceType.values());
    equal("type", names(reasoner.getSuperObjectProperties(objectProperty("size"), true).getFlattened()));
    equal("Shoe", names(reasoner.getObjectPropertyDomains(objectProperty("size"), true).getFlattened()));
    equal("Box", names(reasoner.getDataPropertyDomains(dataProperty("size"), true).getFlattened()));
    check(shown.toString().contains("is a data property"), shown);
  }

  public static void whatWasLeftOutIsShownAndNeverGuessed() {
    OWLOntology ontology = ontology(PETS + "DataPropertyAssertion(:name :ann \"two\nlines\")" + MAGIC_RULE);
    RelowlReasoner strict = RELOWL.createReasoner(ontology);
    throwsWith(UndecidedException.class, "DLSafeRule", strict::isConsistent);
    throwsWith(UndecidedException.class, "magic", () ->
      strict.isEntailed(axiom("ClassAssertion(:Toy :tom)"))
    );
    RelowlReasoner silenced = RELOWL.createReasoner(ontology);
    new InferredOntologyGenerator(silenced).fillOntology(FACTORY, ontology(""));
    check(silenced.getFirstFailure().orElseThrow() instanceof UndecidedException, "the generator hides it");

    List<String> shown = new ArrayList<>();
    OWLReasoner lenient = RELOWL.withOmissionPolicy(shown::addAll).createReasoner(ontology);
    equal("Animal", parents(lenient, "Cat"));
    equal("ann", names(lenient.getInstances(named("Owner"), false).getFlattened()));
    check(shown.size() == 1 && shown.get(0).contains("DLSafeRule"), shown);

    remove(ontology, MAGIC_RULE);
    strict.flush();
    check(strict.isConsistent(), "nothing is left out any more");
  }
}
