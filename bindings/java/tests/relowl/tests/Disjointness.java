package relowl.tests;

import java.io.File;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.HashSet;
import java.util.List;
import java.util.Map;
import java.util.Set;
import org.semanticweb.HermiT.ReasonerFactory;
import org.semanticweb.owlapi.apibinding.OWLManager;
import org.semanticweb.owlapi.model.*;
import org.semanticweb.owlapi.reasoner.OWLReasoner;
import relowl.owlapi.RelowlReasonerFactory;

/**
 * Has HermiT confirm, for every pair of classes in the files that are its arguments, what relowl says of their
 * disjointness. HermiT's own list is very slow, but one intersection that it finds satisfiable settles many pairs.
 */
public final class Disjointness {

  /** Of a larger intersection, HermiT may not find a model soon. */
  private static final int MOST_OPERANDS = 64;

  private final OWLReasoner hermit;
  private final Map<OWLClass, Set<OWLClass>> disjoint = new HashMap<>();
  /** In the order of HermiT's hierarchy, so that neighbours tend to overlap. */
  private final List<OWLClass> classes = new ArrayList<>();
  private int tests;
  private int differences;

  private Disjointness(OWLOntology ontology) {
    hermit = new ReasonerFactory().createReasoner(ontology);
    OWLReasoner relowl = new RelowlReasonerFactory().createReasoner(ontology);
    list(Ontologies.FACTORY.getOWLThing(), relowl);
    relowl.dispose();
  }

  public static void main(String[] files) throws OWLOntologyCreationException {
    boolean differs = false;
    for (String file : files) {
      Disjointness check = new Disjointness(
        OWLManager.createOWLOntologyManager().loadOntologyFromOntologyDocument(new File(file))
      );
      int pairs = check.confirmDisjoint();
      check.confirmOverlapping(check.classes, check.classes);
      System.out.printf(
        "%s: %d classes, %d disjoint pairs, %d tests by HermiT, %d differences%n",
        new File(file).getName(),
        check.classes.size(),
        pairs,
        check.tests,
        check.differences
      );
      differs |= check.differences > 0;
    }
    System.exit(differs ? 1 : 0);
  }

  private void list(OWLClass top, OWLReasoner relowl) {
    for (OWLClass member : hermit.getEquivalentClasses(top)) {
      if (disjoint.containsKey(member)) {
        return;
      }
      disjoint.put(member, relowl.getDisjointClasses(member).getFlattened());
      classes.add(member);
    }
    hermit.getSubClasses(top, true).forEach(node -> {
      if (!node.isBottomNode()) {
        list(node.getRepresentativeElement(), relowl);
      }
    });
  }

  /** Returns how many pairs are said to be disjoint. Those that inherit that from a parent need no test. */
  private int confirmDisjoint() {
    int pairs = 0;
    for (OWLClass one : classes) {
      for (OWLClass other : disjoint.get(one)) {
        if (disjoint.containsKey(other)) {
          boolean isFirst = one.compareTo(other) < 0;
          pairs += isFirst ? 1 : 0;
          if (
            !disjoint.get(other).contains(one) ||
            (isFirst && !inherits(one, other) && !inherits(other, one) && overlap(Set.of(one, other)))
          ) {
            differ(one, "is said to be disjoint with", other);
          }
        }
      }
    }
    return pairs;
  }

  private boolean inherits(OWLClass child, OWLClass other) {
    return hermit
      .getSuperClasses(child, true)
      .getFlattened()
      .stream()
      .anyMatch(disjoint.get(other)::contains);
  }

  /** Confirms each pair from the two lists that is said to overlap: all at once, or else in halves. */
  private void confirmOverlapping(List<OWLClass> some, List<OWLClass> others) {
    if (some.stream().allMatch(one -> disjoint.get(one).containsAll(others))) {
      return;
    }
    Set<OWLClass> all = new HashSet<>(some);
    all.addAll(others);
    boolean isWorthATest =
      all.size() <= MOST_OPERANDS &&
      all.stream().noneMatch(one -> all.stream().anyMatch(disjoint.get(one)::contains));
    if (isWorthATest && overlap(all)) {
      return;
    }
    if (some.size() == 1 && others.size() == 1) {
      differ(some.get(0), "is said to overlap with", others.get(0));
    } else if (some.size() < others.size()) {
      confirmOverlapping(others, some);
    } else {
      List<OWLClass> first = some.subList(0, some.size() / 2);
      List<OWLClass> second = some.subList(first.size(), some.size());
      confirmOverlapping(first, some == others ? first : others);
      confirmOverlapping(second, some == others ? second : others);
      if (some == others) {
        confirmOverlapping(first, second);
      }
    }
  }

  private boolean overlap(Set<OWLClass> operands) {
    tests++;
    return hermit.isSatisfiable(Ontologies.FACTORY.getOWLObjectIntersectionOf(operands));
  }

  private void differ(OWLClass one, String claim, OWLClass other) {
    differences++;
    System.out.println("  " + one + " " + claim + " " + other);
  }
}
