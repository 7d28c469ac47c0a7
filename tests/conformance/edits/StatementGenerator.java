import java.util.*;

/** Generates the statements of a block. No variable is ever assigned, so any can be captured. */
final class StatementGenerator {
  private final Chance chance;
  private final Visibility visibility;
  private final ExpressionGenerator expressions;
  private final MemberGenerator members;
  private int localClassesLeft = 2;

  StatementGenerator(Chance chance, Visibility visibility, ExpressionGenerator expressions,
      MemberGenerator members) {
    this.chance = chance;
    this.visibility = visibility;
    this.expressions = expressions;
    this.members = members;
  }

  /** Makes an object of each class of the block's package, and calls its methods. */
  void drive(Node body, List<Node> classes) {
    for (Node type : classes) {
      if (!type.packageName().equals(body.packageName()) || !Visibility.canName(type, body))
        continue;
      // A member can be pushed down only if it is reached through subclasses alone.
      boolean isLeftToSubclasses =
          Classes.progeny(type).size() > 1 && (Classes.isInterface(type) || chance.percent(50));
      if (!isLeftToSubclasses)
        exercise(create(type, body, false), body);
    }
    see(body, expressions.expression(body));
  }

  void fill(Node body) {
    if (!Visibility.instances(body).isEmpty() && chance.percent(45))
      see(body, "this");
    if (chance.percent(25))
      expressions.throughSuper(body).ifPresent(a -> see(body, expressions.use(a, body)));
    for (int count = chance.between(1, 2); count > 0; --count) {
      int draw = chance.between(0, 99);
      if (draw < 14)
        local(body, chance.pick("String ", "Object ")).add(" = \"" + chance.label() + "\";");
      else if (draw < 30)
        useObject(body, chance.percent(30));
      else if (draw < 35)
        useLocalClass(body);
      else if (draw < 40)
        useLambda(body);
      else if (draw < 47)
        useMethodReference(body);
      if (draw < 14 || draw >= 47)
        see(body, expressions.expression(body));
    }
  }

  void see(Node block, String expression) {
    append(block, Node.Kind.STATEMENT)
        .add("log.Log.see(" + chance.label() + ", " + expression + ");");
  }

  private static Node append(Node block, Node.Kind kind) {
    var statement = new Node(kind, block.newLine());
    block.insert(block.children.size() - 1, statement);
    return statement;
  }

  private Node local(Node block, String type) {
    String name = freeName(block);
    return append(block, Node.Kind.LOCAL).add(type, Node.name(name));
  }

  private String freeName(Node block) {
    List<String> names = new ArrayList<>(Vocabulary.VARIABLES);
    Visibility.variables(block).forEach(variable -> names.remove(variable.name()));
    boolean isDriver = block.around(Node.Kind.CLASS).isEmpty();
    return names.isEmpty() || isDriver && chance.percent(70) ? "v" + chance.label()
                                                             : chance.pick(names);
  }

  private void useObject(Node block, boolean anonymous) {
    List<Node> classes = visibility.classes(block);
    List<Node> inner =
        classes.stream()
            .filter(c -> Classes.isInner(c) && Visibility.hasEnclosingInstance(c, block))
            .toList();
    Node type = chance.pick(inner.isEmpty() || chance.percent(40) ? classes : inner);
    if (localClassesLeft > 0 || !Classes.isInterface(type))
      exercise(create(type, block, anonymous && localClassesLeft > 0), block);
  }

  private void useLocalClass(Node block) {
    if (localClassesLeft-- <= 0)
      return;
    List<Node> earlier = visibility.classes(block);
    Node type = members.addClass(block, "", false, chance.pick(Vocabulary.CLASSES));
    members.addSupertypes(type, earlier);
    members.declareMembers(type);
    members.defineMembers(type);
    exercise(create(type, block, false), block);
  }

  /** Declares a local that holds a new object, after any that its enclosing instances need. */
  private Node create(Node type, Node block, boolean anonymous) {
    boolean isQualified = Classes.isInner(type)
        && (!Visibility.hasEnclosingInstance(type, block) || chance.percent(15));
    String creation = isQualified ? create(type.parent, block, false).name() + ".new " + type.name()
            + Classes.typeArguments(type)
                                  : "new " + visibility.type(type, block);
    creation += expressions.constructorArguments(type, block);
    anonymous |= Classes.isInterface(type);
    // What the name of an inner class means as a type depends on where it stands.
    boolean isTyped = !anonymous && Classes.hasCanonicalName(type) && !Classes.isInner(type);
    Node local = local(block, isTyped ? visibility.type(type, block) + " " : "var ");
    local.add(" = " + creation);
    if (anonymous) {
      --localClassesLeft;
      Node body = members.addBraces(local.open(Node.Kind.CLASS));
      body.supertypes.add(type);
      members.declareMembers(body);
      members.defineMembers(body);
      type = body;
    }
    expressions.classOf.put(local, type);
    return local.add("; log.Log.made(" + local.name() + ");");
  }

  private void exercise(Node local, Node block) {
    Node type = expressions.classOf.get(local);
    boolean callsAll = block.around(Node.Kind.CLASS).isEmpty() || !Classes.hasCanonicalName(type);
    for (Node method : Classes.members(type, Node.Kind.METHOD)) {
      if (!callsAll || !Visibility.isAccessible(method, block)
          || method.parent != type && chance.percent(50))
        continue;
      boolean throughClass = method.has("static") && !type.name().isEmpty() && chance.percent(85);
      String qualifier = throughClass ? visibility.name(type, block) : local.name();
      see(block, expressions.use(new ExpressionGenerator.Access(qualifier, method), block));
    }
    if (!callsAll || !type.supertypes.isEmpty())
      expressions.throughLocal(local, block).ifPresent(a -> see(block, expressions.use(a, block)));
  }

  private void useLambda(Node block) {
    String parameter = freeName(block);
    Node statement = append(block, Node.Kind.STATEMENT);
    statement.add("log.Log.see(" + chance.label() + ", ((" + function("String") + ") ");
    statement.open(Node.Kind.PARAMETER, Node.name(parameter));
    statement.add(" -> " + expressions.expression(statement) + ")" + application("String") + ");");
  }

  private void useMethodReference(Node block) {
    Optional<ExpressionGenerator.Access> access =
        expressions.access(block).filter(found -> found.member().is(Node.Kind.METHOD));
    if (access.isPresent()) {
      Node method = access.get().member();
      String qualifier = access.get().qualifier();
      if (qualifier.isEmpty())
        qualifier = method.has("static") ? visibility.name(method.parent, block) : "this";
      callReference(block, qualifier + "::" + method.name(), Classes.signature(method));
      return;
    }
    Node type = chance.pick(visibility.classes(block));
    callReference(block, visibility.type(type, block) + "::new",
        chance.any(type.own(Node.Kind.CONSTRUCTOR)).map(Classes::signature).orElse(List.of()));
  }

  private void callReference(Node block, String reference, List<String> signature) {
    String argument = signature.isEmpty()        ? ""
        : signature.get(0).matches("int.*|long") ? "Integer"
                                                 : "String";
    see(block, "((" + function(argument) + ") " + reference + ")" + application(argument));
  }

  private static String function(String argument) {
    return "java.util.function."
        + (argument.isEmpty() ? "Supplier<Object>" : "Function<" + argument + ", Object>");
  }

  private String application(String argument) {
    String quote = argument.equals("String") ? "\"" : "";
    return argument.isEmpty() ? ".get()" : ".apply(" + quote + chance.label() + quote + ")";
  }
}
