package relowl.owlapi;

import java.util.ArrayList;
import java.util.Collection;
import java.util.List;
import java.util.Optional;
import java.util.Set;
import java.util.function.Function;
import java.util.stream.Collectors;
import org.semanticweb.owlapi.model.OWLAxiom;
import org.semanticweb.owlapi.model.OWLClassExpression;
import org.semanticweb.owlapi.reasoner.InconsistentOntologyException;
import org.semanticweb.owlapi.reasoner.ReasonerInternalException;
import org.slf4j.Logger;
import org.slf4j.LoggerFactory;

/** Asks an engine about one state of the ontology, and lets only complete answers through. */
final class Oracle {

  static final Logger LOG = LoggerFactory.getLogger(RelowlReasoner.class);

  /** What includes a class expression. */
  static final class Placement {

    final boolean isEmpty;
    /** The positions of the targets. An empty subject lists none. */
    final int[] within;

    private Placement(Json placement) {
      isEmpty = placement.get("empty").isTrue();
      within = placement
        .get("within")
        .items()
        .stream()
        .mapToInt(target -> (int) target.number())
        .toArray();
    }
  }

  private final Engine engine;
  private final OmissionPolicy policy;
  /** Each is null until it is known. */
  private Boolean isConsistent;
  private Boolean isLenient;
  private UndecidedException undecidedConsistency;

  Oracle(Engine engine, OmissionPolicy policy) {
    this.engine = engine;
    this.policy = policy;
  }

  static boolean isOmission(Json warning) {
    return warning.get("omission").isTrue();
  }

  boolean isConsistent() {
    if (isConsistent == null && undecidedConsistency == null) {
      try {
        ask(engine::consistency);
      } catch (UndecidedException undecided) {
        undecidedConsistency = undecided;
      }
    }
    if (isConsistent == null) {
      throw undecidedConsistency;
    }
    return isConsistent;
  }

  void requireConsistency() {
    if (!isConsistent()) {
      throw new InconsistentOntologyException();
    }
  }

  /** The whole reply. */
  Json classification(Set<String> extras, long since) {
    return askOfConsistent(lenient -> engine.classification(extras, since, lenient));
  }

  List<Placement> inclusions(
    List<? extends OWLClassExpression> subjects,
    List<? extends OWLClassExpression> targets
  ) {
    if (subjects.isEmpty()) {
      requireConsistency();
      return List.of();
    }
    Json reply = askOfConsistent(lenient -> engine.inclusions(subjects, targets, lenient));
    return reply.get("placements").items().stream().map(Placement::new).collect(Collectors.toList());
  }

  /** For each claim, whether all its axioms follow. */
  List<Boolean> consequences(List<? extends Collection<? extends OWLAxiom>> claims) {
    if (claims.isEmpty()) {
      requireConsistency();
      return List.of();
    }
    Json reply = askOfConsistent(lenient -> engine.consequences(claims, lenient));
    return reply.get("entailed").items().stream().map(Json::isTrue).collect(Collectors.toList());
  }

  private Json askOfConsistent(Function<Boolean, Json> question) {
    Json reply = Boolean.FALSE.equals(isConsistent) ? null : ask(question);
    requireConsistency();
    return reply;
  }

  private Json ask(Function<Boolean, Json> question) {
    Json reply = question.apply(Boolean.TRUE.equals(isLenient));
    if (reply.get("error").exists()) {
      throw new ReasonerInternalException("relowl refuses its input: " + describe(reply.get("error")));
    }
    Json report = reply.get("report");
    String verdict = report.get("verdict").text();
    if (verdict.equals("consistent") || verdict.equals("inconsistent")) {
      if (isConsistent == null) {
        report
          .get("warnings")
          .items()
          .forEach(warning -> LOG.warn(describe(warning)));
      }
      isConsistent = verdict.equals("consistent");
      return reply;
    }
    List<Json> warnings = report.get("warnings").items();
    boolean isOmission = report.get("reason").text().equals("skipped-input");
    if (isOmission) {
      warnings.removeIf(warning -> !isOmission(warning));
    }
    List<String> causes = warnings.stream().map(this::describe).collect(Collectors.toList());
    if (isOmission && isLenient == null) {
      isLenient = policy.acceptsRest(List.copyOf(causes));
      if (isLenient) {
        return ask(question);
      }
    }
    List<String> lines = new ArrayList<>(causes);
    lines.add(
      0,
      "relowl cannot decide this: " +
        (isOmission
          ? "part of the ontology was left out, and could change the answer"
          : report.get("message").text())
    );
    throw new UndecidedException(String.join("\n- ", lines));
  }

  /** With the axiom in place of a file and line that the user has never seen. */
  private String describe(Json warning) {
    String message = warning.get("message").text().replaceAll(" \\(ontology-\\d+:\\d+\\)", "");
    Optional<OWLAxiom> axiom = engine.axiomOf(warning);
    return axiom.isPresent() && !message.contains("`") ? message + ": " + axiom.get() : message;
  }
}
