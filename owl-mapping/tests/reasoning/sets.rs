use crate::table;

#[test]
fn inter_up() {
    table(&[("Sub(And(:A :B) :C); Is(:A :x); Is(Not(:C) :x)", "Is(:B :x)")]);
}

#[test]
fn inter_down() {
    table(&[("Is(And(:A :B) :x); Is(Not(:C) :x)", "Sub(:B :C)")]);
}

#[test]
fn union_up() {
    table(&[
        ("Sub(Or(:A :B) :C); Is(Not(:C) :x)", "Is(:B :x)"),
        ("Sub(And(:D Or(:A :B)) owl:Nothing); Is(:D :x)", "Is(:A :x)"),
    ]);
}

#[test]
fn union_down() {
    table(&[
        ("Is(Or(:A :B) :x); Sub(:A owl:Nothing)", "Sub(:B owl:Nothing)"),
        ("Sub(owl:Thing Or(:A :B)); Sub(:A :B); Sub(:B :A)", "DisjointClasses(:A :B)"),
        ("Is(Or(And(:A :B) And(:A :C)) :x); Is(Not(:B) :x)", "Is(Not(:A) :x)"),
    ]);
}

#[test]
fn the_universe_is_never_empty() {
    table(&[("Sub(owl:Thing :A)", "Sub(:A owl:Nothing)")]);
}

#[test]
fn disjoint_groups() {
    table(&[
        ("DisjointClasses(:A :B :C :D :E); Is(:B :x); Is(:E :y)", "Is(:E :x)"),
        ("DisjointClasses(:A :B :C All(:r :D)); Is(:B :x)", "Is(Max(0 :r) :x)"),
        ("DisjointClasses(:A :B :C :D :A); Is(:A :x)", "Is(:B :x)"),
        ("DisjointUnion(:W :A :B); Is(:W :x); Is(Not(:A) :x)", "Is(Not(:B) :x)"),
    ]);
}

#[test]
fn definitions_hold_in_both_directions() {
    table(&[
        ("EquivalentClasses(:A All(:r :B)); Is(Not(:A) :x)", "ObjectPropertyRange(:r :B)"),
        ("EquivalentClasses(:A All(:r :B)); Sub(:A :C); Is(Not(:C) :x)", "Is(Max(0 :r) :x)"),
        (
            "EquivalentClasses(:A And(:P Max(1 :r))); Sub(:A :C); Is(And(:P Not(:C)) :x)",
            "FunctionalObjectProperty(:r)",
        ),
        (
            "EquivalentClasses(:A Not(:B)); EquivalentClasses(:B Some(:r :A))",
            "Sub(owl:Thing ObjectHasValue(:r :o)); FunctionalObjectProperty(:r)",
        ),
        (
            "EquivalentClasses(:A Some(:r :B)); EquivalentClasses(:A Some(:s :B)); Is(Some(:r :B) :x)",
            "Is(All(:s Not(:B)) :x)",
        ),
    ]);
}
