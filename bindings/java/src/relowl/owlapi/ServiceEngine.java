package relowl.owlapi;

import java.util.ArrayList;
import java.util.Collection;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.Set;
import java.util.TreeSet;
import java.util.function.Function;
import org.semanticweb.owlapi.model.*;
import org.semanticweb.owlapi.reasoner.ReasonerInternalException;
import relowl.owlapi.Hierarchy.Vertex;

/**
 * Reasons on a service, which keeps nothing between questions. As it only checks and classifies, any other
 * question becomes the classification of the ontology with {@link Probes}.
 */
final class ServiceEngine implements Engine {

  /** The codes of warnings about a name in an odd place, whose axiom is still taken as it is written. */
  private static final Set<String> OF_NAMES = Set.of(
    "wrong-kind",
    "reserved-vocabulary",
    "unknown-vocabulary"
  );

  private final Service service;
  private final Snapshot snapshot;
  private final Call call;
  private final OWLDataFactory factory;
  private Document lastSent = new Document();

  ServiceEngine(Service service, Snapshot snapshot, Call call, OWLDataFactory factory) {
    this.service = service;
    this.snapshot = snapshot;
    this.call = call;
    this.factory = factory;
  }

  @Override
  public void changed(Snapshot.Difference difference) {}

  @Override
  public Json consistency(boolean lenient) {
    return new Json(submit("/consistency?", List.of(), lenient));
  }

  @Override
  public Json classification(Set<String> extras, long since, boolean lenient) {
    StringBuilder route = new StringBuilder("/classification?");
    extras.forEach(extra -> route.append(extra).append('&'));
    return new Json(submit(route.toString(), List.of(), lenient));
  }

  @Override
  public Json inclusions(
    List<? extends OWLClassExpression> subjects,
    List<? extends OWLClassExpression> targets,
    boolean lenient
  ) {
    Probes probes = new Probes(factory);
    List<OWLClass> lower = new ArrayList<>();
    List<OWLClass> upper = new ArrayList<>();
    subjects.forEach(subject -> lower.add(probes.below(subject)));
    targets.forEach(target -> upper.add(probes.above(target)));
    return classify(probes, lenient, "placements", classes -> placements(classes, lower, upper));
  }

  private static List<Object> placements(
    Hierarchy<OWLClass> classes,
    List<OWLClass> subjects,
    List<OWLClass> targets
  ) {
    Map<Vertex<OWLClass>, List<Integer>> positions = new HashMap<>();
    for (int position = 0; position < targets.size(); position++) {
      positions
        .computeIfAbsent(classes.vertex(targets.get(position)), vertex -> new ArrayList<>())
        .add(position);
    }
    List<Object> placements = new ArrayList<>();
    for (OWLClass subject : subjects) {
      Vertex<OWLClass> vertex = classes.vertex(subject);
      if (vertex == classes.bottom) {
        placements.add(Map.of("empty", true));
        continue;
      }
      Set<Integer> within = new TreeSet<>();
      Hierarchy.upFrom(List.of(vertex)).forEach(above ->
        within.addAll(positions.getOrDefault(above, List.of()))
      );
      placements.add(Map.of("within", new ArrayList<>(within)));
    }
    return placements;
  }

  @Override
  public Json consequences(List<? extends Collection<? extends OWLAxiom>> claims, boolean lenient) {
    Probes probes = new Probes(factory);
    List<List<OWLClass>> counterexamples = new ArrayList<>();
    claims.forEach(claim -> counterexamples.add(probes.counterexamples(claim)));
    return classify(probes, lenient, "entailed", classes -> {
      List<Object> entailed = new ArrayList<>();
      counterexamples.forEach(all ->
        entailed.add(all.stream().allMatch(one -> classes.vertex(one) == classes.bottom))
      );
      return entailed;
    });
  }

  @Override
  public Optional<OWLAxiom> axiomOf(Json warning) {
    return lastSent.axiomAt(warning.get("line").number());
  }

  @Override
  public void close() {}

  /** The reply has what {@code answers} reads off the hierarchy as its {@code field}. */
  private Json classify(
    Probes probes,
    boolean lenient,
    String field,
    Function<Hierarchy<OWLClass>, List<Object>> answers
  ) {
    Map<String, Object> reply = submit("/classification?", probes.axioms, lenient);
    Json report = new Json(reply).get("report");
    for (Json warning : report.get("warnings").items()) {
      // Not even a lenient reasoner may answer half a question.
      boolean isLeftOut = Oracle.isOmission(warning) && !OF_NAMES.contains(warning.get("code").text());
      if (isLeftOut && axiomOf(warning).filter(probes.axioms::contains).isPresent()) {
        return new Json(Map.of("error", warning.value));
      }
    }
    if (report.get("verdict").text().equals("consistent")) {
      reply.put(
        field,
        answers.apply(Nodes.ofClasses(factory).update(report.get("inferences").get("classes")).hierarchy())
      );
    }
    return new Json(reply);
  }

  private Map<String, Object> submit(String route, List<OWLAxiom> more, boolean lenient) {
    List<OWLAxiom> axioms = snapshot.axioms();
    axioms.addAll(more);
    lastSent = new Document();
    Json job = service.run(
      route + "format=functional&name=ontology-0&lenient=" + lenient,
      lastSent.write(axioms),
      call
    );
    if (!job.get("result").exists()) {
      String outcome = job.get("error").exists() ? job.get("error").get("detail").text() : "it was cancelled";
      throw new ReasonerInternalException("the relowl service did not finish the job: " + outcome);
    }
    return new HashMap<>(Map.of("report", job.get("result").value));
  }
}
