package relowl.tests;

import static java.nio.charset.StandardCharsets.UTF_8;
import static relowl.tests.Ontologies.*;
import static relowl.tests.Suite.*;

import java.io.IOException;
import java.io.InputStream;
import java.net.URI;
import java.net.URLConnection;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import org.semanticweb.owlapi.model.AxiomType;
import org.semanticweb.owlapi.model.OWLOntology;
import org.semanticweb.owlapi.reasoner.*;
import relowl.owlapi.OmissionPolicy;
import relowl.owlapi.RelowlReasonerFactory;
import relowl.owlapi.UndecidedException;

/** The reasoner against a service, which these tests start on a free port of the loopback address. */
public final class ServiceTests {

  private static final String TOKEN = "0123456789abcdef0123456789abcdef";
  private static final URI ADDRESS = serve();
  private static final RelowlReasonerFactory REMOTE = new RelowlReasonerFactory().withService(ADDRESS, TOKEN);

  private ServiceTests() {}

  private static URI serve() {
    try {
      Path folder = Files.createTempDirectory("service");
      Path log = folder.resolve("log");
      ProcessBuilder command = new ProcessBuilder(
        System.getenv("RELOWL"),
        "serve",
        "--listen",
        "127.0.0.1:0"
      );
      command.environment().put("RELOWL_TOKENS", TOKEN);
      Process server = command
        .directory(folder.toFile())
        .redirectErrorStream(true)
        .redirectOutput(log.toFile())
        .start();
      Runtime.getRuntime().addShutdownHook(new Thread(server::destroyForcibly));
      while (server.isAlive()) {
        Matcher address = Pattern.compile("(127\\.0\\.0\\.1:[1-9]\\d*)\\D").matcher(Files.readString(log));
        if (address.find()) {
          return URI.create("http://" + address.group(1) + "/");
        }
        Thread.sleep(20);
      }
      throw new AssertionError(Files.readString(log));
    } catch (IOException | InterruptedException cause) {
      throw new AssertionError(cause);
    }
  }

  private static String jobs() throws IOException {
    URLConnection connection = ADDRESS.resolve("jobs").toURL().openConnection();
    connection.setRequestProperty("Authorization", "Bearer " + TOKEN);
    try (InputStream stream = connection.getInputStream()) {
      return new String(stream.readAllBytes(), UTF_8);
    }
  }

  public static void everyQuestionAgreesWithHermit() {
    check(new Agreement(REMOTE).holds(100, 4), "see above");
  }

  public static void everyAxiomFollowsFromItselfAndNotFromNothing() {
    String[] kinds = (
      "SubObjectPropertyOf(:r :s)|EquivalentObjectProperties(:r :s)|InverseObjectProperties(:r :s)" +
      "|DisjointObjectProperties(:r :s)|SubObjectPropertyOf(ObjectPropertyChain(:r :s) :t)|TransitiveObjectProperty(:r)" +
      "|FunctionalObjectProperty(:r)|InverseFunctionalObjectProperty(:r)|SymmetricObjectProperty(:r)" +
      "|AsymmetricObjectProperty(:r)|ReflexiveObjectProperty(:r)|IrreflexiveObjectProperty(:r)|SubDataPropertyOf(:d :e)" +
      "|EquivalentDataProperties(:d :e)|DisjointDataProperties(:d :e)|FunctionalDataProperty(:d)|DisjointUnion(:A :B :C)" +
      "|DataPropertyRange(:d xsd:int)|ObjectPropertyRange(:r :A)|SameIndividual(:a :b)|DifferentIndividuals(:a :b)" +
      "|NegativeObjectPropertyAssertion(:r :a :b)|NegativeDataPropertyAssertion(:d :a \"x\")"
    ).split("\\|");
    OWLReasoner ignorant = REMOTE.createReasoner(ontology(""));
    for (String text : kinds) {
      check(
        REMOTE.createReasoner(ontology(text)).isEntailed(axiom(text)) && !ignorant.isEntailed(axiom(text)),
        text
      );
    }
    check(!ignorant.isEntailmentCheckingSupported(AxiomType.HAS_KEY), "keys have no probes");
    throwsWith(UnsupportedEntailmentTypeException.class, "", () ->
      ignorant.isEntailed(axiom("HasKey(:A (:r) ())"))
    );
  }

  public static void whatWasLeftOutIsShown() {
    OWLOntology ontology = ontology(PETS + MAGIC_RULE);
    throwsWith(UndecidedException.class, "DLSafeRule", REMOTE.createReasoner(ontology)::isConsistent);
    OWLReasoner lenient = REMOTE.withOmissionPolicy(OmissionPolicy.LENIENT).createReasoner(ontology);
    equal("tom", names(lenient.getInstances(expression("ObjectComplementOf(:Toy)"), false).getFlattened()));
    String faulty = "DataHasValue(:name \"many\"^^xsd:integer)";
    throwsWith(ReasonerInternalException.class, "many", () -> lenient.isSatisfiable(expression(faulty)));
  }

  public static void namesInOddPlacesCanBeAskedAbout() {
    ReasonerTests.askAboutNamesInOddPlaces(REMOTE);
  }

  public static void noJobIsLeftBehindEvenAtATimeOut() throws IOException {
    OWLReasoner reasoner = REMOTE.createReasoner(ontology(pigeons()), new SimpleConfiguration(600));
    throwsWith(TimeOutException.class, "", reasoner::isConsistent);
    check(jobs().contains("\"jobs\":[]"), jobs());
  }

  public static void aWrongTokenOrAddressIsNamed() {
    OWLReasoner reasoner = REMOTE.withService(ADDRESS, "wrong").createReasoner(ontology(PETS));
    throwsWith(ReasonerInternalException.class, "401", reasoner::isConsistent);
    throwsWith(IllegalArgumentException.class, "expected an address", () ->
      REMOTE.withService(URI.create("relowl"), null)
    );
  }
}
