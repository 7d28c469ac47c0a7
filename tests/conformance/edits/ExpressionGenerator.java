import java.util.*;
import java.util.stream.Collectors;

/** Generates the uses. Each is wanted as an `Object`, so no edit can make its type wrong. */
final class ExpressionGenerator {
  /** A way to reach a member. The qualifier is empty for a simple name. */
  record Access(String qualifier, Node member) {}

  /** The class of each local that holds an object, and of each parameter that may. */
  final Map<Node, Node> classOf = new HashMap<>();
  private final Chance chance;
  private final Visibility visibility;

  ExpressionGenerator(Chance chance, Visibility visibility) {
    this.chance = chance;
    this.visibility = visibility;
  }

  String expression(Node place) {
    int draw = chance.between(0, 99);
    Optional<String> found;
    if (draw < 14)
      found = chance.any(Visibility.variables(place)).map(Node::name);
    else if (draw < 20)
      found = chance.any(Visibility.instances(place)).map(type -> self(type, place));
    else if (draw < 24)
      found = chance.any(visibility.classes(place)).map(c -> visibility.name(c, place) + ".class");
    else
      found = Optional.empty();
    return found.or(() -> access(place).map(access -> use(access, place))).orElse("null");
  }

  String use(Access access, Node place) {
    Node member = access.member;
    return (access.qualifier.isEmpty() ? "" : access.qualifier + ".") + member.name()
        + (member.is(Node.Kind.METHOD) ? arguments(member, place) : "");
  }

  Optional<Access> access(Node place) {
    int draw = chance.between(0, 99);
    Optional<Access> found = draw < 55 ? unqualified(place)
        : draw < 68                    ? throughThis(place)
        : draw < 75                    ? throughSuper(place)
        : draw < 85                    ? throughClass(place)
        : draw < 90                    ? throughNew(place)
                    : chance.any(objects(place)).flatMap(local -> throughLocal(local, place));
    return found.or(() -> unqualified(place)).or(() -> throughClass(place));
  }

  /** A parameter, a captured local or a field, which if it is of the same class stands earlier. */
  Optional<String> simpleName(Node place) {
    List<Node> candidates = new ArrayList<>(Visibility.variables(place));
    for (Node member : inScope(place)) {
      if (member.is(Node.Kind.FIELD)
          && (member.parent != place.parent || member.index() < place.index()))
        candidates.add(member);
    }
    boolean isField = place.is(Node.Kind.FIELD);
    return chance.any(candidates).map(Node::name).filter(n -> !isField || !n.equals(place.name()));
  }

  Optional<String> constant(Node place) {
    return access(place)
        .filter(access -> access.member.is(Node.Kind.FIELD) && access.member.has("int"))
        .filter(access -> !access.qualifier.contains("("))
        .map(access -> use(access, place));
  }

  private List<Node> inScope(Node place) {
    List<Node> instances = Visibility.instances(place);
    List<Node> found = new ArrayList<>();
    for (Node type : place.around(Node.Kind.CLASS)) {
      members(type, place)
          .stream()
          .filter(member -> instances.contains(type) || Classes.isStatic(member))
          .forEach(found::add);
    }
    visibility.imported(place).stream().filter(d -> !d.is(Node.Kind.CLASS)).forEach(found::add);
    return found;
  }

  private static List<Node> members(Node type, Node place) {
    return Classes.members(type, Node.Kind.FIELD, Node.Kind.METHOD)
        .stream()
        .filter(member -> Visibility.isAccessible(member, place))
        .filter(member -> member.parent == type || !member.has("private"))
        .toList();
  }

  private Optional<Access> through(String qualifier, Node type, Node place) {
    return chance.any(members(type, place)).map(member -> new Access(qualifier, member));
  }

  private Optional<Access> unqualified(Node place) {
    return chance.any(inScope(place)).map(member -> new Access("", member));
  }

  private Optional<Access> throughThis(Node place) {
    return chance.any(Visibility.instances(place))
        .flatMap(type -> throughCast(self(type, place), type, place));
  }

  Optional<Access> throughSuper(Node place) {
    return chance.any(Visibility.instances(place))
        .filter(type -> !type.supertypes.isEmpty())
        .flatMap(type -> {
          Node supertype = chance.pick(type.supertypes);
          String qualifier = Classes.isInterface(supertype)
              ? visibility.name(supertype, place) + ".super"
              : self(type, place).replace("this", "super");
          return through(qualifier, supertype, place);
        });
  }

  private Optional<Access> throughClass(Node place) {
    List<Access> found = new ArrayList<>();
    for (Node type : visibility.classes(place)) {
      for (Node member : members(type, place)) {
        if (Classes.isStatic(member))
          found.add(new Access(visibility.name(type, place), member));
      }
    }
    return chance.any(found);
  }

  private Optional<Access> throughNew(Node place) {
    return chance.any(visibility.classes(place))
        .filter(type -> !Classes.isInterface(type) && Visibility.hasEnclosingInstance(type, place))
        .flatMap(type
            -> through("new " + visibility.type(type, place) + constructorArguments(type, place),
                type, place));
  }

  Optional<Access> throughLocal(Node local, Node place) {
    return throughCast(local.name(), classOf.get(local), place);
  }

  /** Through an object as it is, or seen as one of its supertypes. */
  private Optional<Access> throughCast(String object, Node type, Node place) {
    Node view = chance.pick(Classes.ancestry(type));
    if (view == type || !Visibility.canName(view, place))
      return through(object, type, place);
    return through("((" + visibility.type(view, place) + ") " + object + ")", view, place);
  }

  String self(Node type, Node place) {
    boolean isInnermost = place.around(Node.Kind.CLASS).get(0) == type;
    return type.name().isEmpty() || isInnermost && chance.percent(90) ? "this"
                                                                      : type.name() + ".this";
  }

  /** Parameters are left out, since they may be null. */
  private List<Node> objects(Node place) {
    return Visibility.variables(place)
        .stream()
        .filter(variable -> variable.is(Node.Kind.LOCAL) && classOf.containsKey(variable))
        .toList();
  }

  String constructorArguments(Node type, Node place) {
    return chance
        .any(type.own(Node.Kind.CONSTRUCTOR)
                 .stream()
                 .filter(c -> Visibility.isAccessible(c, place))
                 .toList())
        .map(constructor -> arguments(constructor, place))
        .orElse("()");
  }

  /** An argument's type is often narrower than the parameter's, so that an overload can capture. */
  String arguments(Node callee, Node place) {
    return callee.own(Node.Kind.PARAMETER)
        .stream()
        .map(parameter -> argument(parameter, place))
        .collect(Collectors.joining(", ", "(", ")"));
  }

  private String argument(Node parameter, Node place) {
    String number = Integer.toString(chance.label());
    String string = "\"" + number + "\"";
    boolean ofMethod = parameter.parent.is(Node.Kind.METHOD);
    Node wanted = classOf.get(parameter);
    if (wanted != null)
      return object(wanted, place).orElse("null");
    if (parameter.detail.equals("Object")) {
      String literal = chance.pick(string, string, number);
      return ofMethod && chance.percent(40) ? object(null, place).orElse(literal) : literal;
    }
    if (parameter.detail.equals("int..."))
      return chance.pick("", number);
    return parameter.detail.matches("int|long") ? number : string;
  }

  /** An object of the wanted class, or of any if that is null. */
  private Optional<String> object(Node wanted, Node place) {
    List<String> found = new ArrayList<>();
    for (Node type : Visibility.instances(place)) {
      if (wanted == null || Classes.ancestry(type).contains(wanted))
        found.add(self(type, place));
    }
    for (Node local : objects(place)) {
      if (wanted == null || Classes.ancestry(classOf.get(local)).contains(wanted))
        found.add(local.name());
    }
    return chance.any(found);
  }
}
