import java.util.*;

/**
 * Generates classes and their members. No value depends on the order of initialization:
 *
 * <ul>
 * <li>A static field's initializer reads only `int` constants, which read nothing.
 * <li>An instance field's initializer and a constructor call no method of the program, and read
 * only simple names, for which reading too early is an error.
 * </ul>
 */
final class MemberGenerator {
  final StatementGenerator statements;
  private final Chance chance;
  private final Visibility visibility;
  private final ExpressionGenerator expressions;

  MemberGenerator(Chance chance, Visibility visibility) {
    this.chance = chance;
    this.visibility = visibility;
    expressions = new ExpressionGenerator(chance, visibility);
    statements = new StatementGenerator(chance, visibility, expressions, this);
  }

  String access() {
    return chance.pick("public ", "public ", "public ", "protected ", "", "", "", "private ");
  }

  Node addClass(Node parent, String modifiers, boolean isInterface, String name) {
    var type = new Node(Node.Kind.CLASS, parent.newLine(), new Node(Node.Kind.MODIFIERS, modifiers),
        isInterface ? "interface " : "class ", Node.name(name));
    parent.insert(parent.children.size() - (parent.is(Node.Kind.FILE) ? 0 : 1), type);
    if (chance.percent(15))
      type.open(Node.Kind.TYPE_PARAMETER, "<", Node.name("T"), ">");
    return addBraces(type);
  }

  Node addBraces(Node type) {
    type.add(" {", new Node(Node.Kind.OPTIONAL, " int id" + chance.label() + " = 0;"));
    type.open(Node.Kind.END, type.parent.newLine() + "}");
    return type;
  }

  void addSupertypes(Node type, List<Node> earlier) {
    List<Node> candidates = earlier.stream()
                                .filter(other -> Visibility.canName(other, type.parent))
                                .filter(other -> hasInstanceForSuper(type, other))
                                .toList();
    int index = type.own(Node.Kind.NAME, Node.Kind.TYPE_PARAMETER)
                    .stream()
                    .mapToInt(Node::index)
                    .max()
                    .orElseThrow();
    for (boolean wantsInterface : List.of(false, true)) {
      Optional<Node> supertype =
          chance.any(candidates.stream()
                         .filter(other -> Classes.isInterface(other) == wantsInterface)
                         .toList());
      if (supertype.isEmpty() || !wantsInterface && Classes.isInterface(type) || chance.percent(40))
        continue;
      boolean extend = wantsInterface == Classes.isInterface(type);
      type.insert(++index,
          new Node(extend ? Node.Kind.EXTENDS : Node.Kind.IMPLEMENTS,
              (extend ? " extends " : " implements ")
                  + visibility.type(supertype.get(), type.parent)));
      type.supertypes.add(supertype.get());
    }
  }

  private static boolean hasInstanceForSuper(Node type, Node supertype) {
    return !Classes.isInner(supertype)
        || !Classes.isStatic(type) && Visibility.hasEnclosingInstance(supertype, type.parent);
  }

  /** Adds members that still lack their initializers and bodies. */
  void declareMembers(Node type) {
    boolean isInterface = Classes.isInterface(type);
    for (int count = chance.between(0, 2); count > 0; --count) declareField(type);
    boolean needsConstructor =
        Classes.superclass(type).filter(s -> !s.own(Node.Kind.CONSTRUCTOR).isEmpty()).isPresent();
    if (!isInterface && !type.name().isEmpty() && (needsConstructor || chance.percent(30))) {
      for (int count = chance.between(1, 2); count > 0; --count)
        declare(type, Node.Kind.CONSTRUCTOR, chance.pick("public ", "public ", access()), "",
            type.name(), parameter(type, false));
    }
    for (Node supertype : type.supertypes) {
      if (!isInterface && Classes.isInterface(supertype))
        Classes.abstractMethods(supertype).forEach(method -> override(type, method));
    }
    for (int count = chance.between(1, 2); count > 0; --count) {
      Optional<Node> model = chance.any(Classes.members(type, Node.Kind.METHOD));
      if (model.isPresent() && model.get().parent != type && chance.percent(45))
        override(type, model.get());
      else
        declareMethod(type);
    }
  }

  private void declareField(Node type) {
    String name = chance.pick(Vocabulary.VARIABLES);
    if (type.own(Node.Kind.FIELD).stream().anyMatch(field -> field.name().equals(name)))
      return;
    boolean inInterface = Classes.isInterface(type);
    String modifiers = inInterface
        ? "static final "
        : access() + chance.pick("", "", "", "final ", "static ", "static final ");
    String fieldType = modifiers.endsWith("static final ") ? chance.pick("int ", "int ", "String ")
                                                           : chance.pick("String ", "Object ");
    addMember(type, Node.Kind.FIELD, modifiers, fieldType, Node.name(name));
  }

  private void declareMethod(Node type) {
    String modifiers = Classes.isInterface(type)
        ? chance.pick("default ", "default ", "default ", "abstract ", "static ", "private ")
        : access()
            + (chance.percent(25)       ? "static "
                    : chance.percent(6) ? "final "
                                        : "");
    Optional<Node> parameter = parameter(type, true);
    if (parameter.isPresent() && parameter.get().detail.equals("T") && modifiers.contains("static"))
      parameter = Optional.empty();
    String result = chance.pick("String ", "String ", "Object ");
    if (parameter.isPresent() && parameter.get().detail.equals("T") && !Classes.isGeneric(type))
      result = "<T> " + result;
    declare(type, Node.Kind.METHOD, modifiers, result, chance.pick(Vocabulary.METHODS), parameter);
  }

  private void override(Node type, Node method) {
    String access = method.has("public") || Classes.isInterface(method.parent) ? "public "
        : method.has("protected")                                              ? "protected "
                                                                               : "";
    String modifiers = Classes.isInterface(type) ? (method.has("static") ? "static " : "default ")
                                                 : access + (method.has("static") ? "static " : "");
    Optional<Node> parameter = method.own(Node.Kind.PARAMETER).stream().findFirst().map(model -> {
      if (expressions.classOf.containsKey(model))
        return classParameter(expressions.classOf.get(model), type);
      boolean isGenericMethod = !Classes.isGeneric(method.parent);
      return parameter(!model.detail.equals("T") ? model.detail
              : isGenericMethod                  ? "Object"
                                                 : "String");
    });
    declare(type, Node.Kind.METHOD, modifiers, "String ", method.name(), parameter);
  }

  private Optional<Node> parameter(Node type, boolean ofMethod) {
    if (chance.percent(Classes.isGeneric(type) ? 45 : ofMethod ? 4 : 0))
      return Optional.of(parameter("T"));
    if (ofMethod && chance.percent(14))
      return chance.any(visibility.classes(type)).map(other -> classParameter(other, type));
    return Optional.of(chance.pick(Vocabulary.PARAMETERS))
        .filter(t -> !t.isEmpty())
        .map(this::parameter);
  }

  private Node classParameter(Node parameterClass, Node place) {
    Node parameter = parameter(visibility.type(parameterClass, place));
    expressions.classOf.put(parameter, parameterClass);
    return parameter;
  }

  private Node parameter(String type) {
    var parameter =
        new Node(Node.Kind.PARAMETER, type + " ", Node.name(chance.pick(Vocabulary.VARIABLES)));
    parameter.detail = type;
    return parameter;
  }

  private void declare(Node type, Node.Kind kind, String modifiers, String result, String name,
      Optional<Node> parameter) {
    List<String> signature = parameter.stream().map(node -> node.detail).toList();
    if (type.own(kind).stream().anyMatch(
            other -> other.name().equals(name) && Classes.signature(other).equals(signature)))
      return;
    Node member = addMember(type, kind, modifiers, result, Node.name(name)).add("(");
    parameter.ifPresent(member::add);
    member.add(")");
  }

  private Node addMember(Node type, Node.Kind kind, String modifiers, String result, Node name) {
    var member =
        new Node(kind, type.newLine(), new Node(Node.Kind.MODIFIERS, modifiers), result, name);
    List<Node> nested = type.own(Node.Kind.CLASS);
    type.insert(nested.isEmpty() ? type.children.size() - 1 : nested.get(0).index(), member);
    return member;
  }

  void defineMembers(Node type) {
    type.own(Node.Kind.FIELD).forEach(this::defineField);
    type.own(Node.Kind.CONSTRUCTOR).forEach(this::defineConstructor);
    type.own(Node.Kind.METHOD).forEach(this::defineMethod);
  }

  private void defineField(Node field) {
    int label = chance.label();
    if (field.has("int")) {
      field.add(" = " + label + ";");
    } else if (Classes.isStatic(field)) {
      field.add(" = \"" + label + "\"");
      // The minus sign compiles only if the name is that of an `int`.
      expressions.constant(field).ifPresent(read -> field.open(Node.Kind.OPTIONAL, " + -" + read));
      field.add(";");
    } else {
      Optional<String> read = chance.percent(30) ? expressions.simpleName(field) : Optional.empty();
      field.add(" = log.Log.value(" + label + ", " + read.orElse("0") + ");");
    }
  }

  private void defineConstructor(Node constructor) {
    Node type = constructor.parent;
    Node body = constructor.add(" ").open(Node.Kind.BLOCK, "{");
    Node first = type.own(Node.Kind.CONSTRUCTOR).get(0);
    if (constructor != first && chance.percent(50)) {
      body.open(
          Node.Kind.OPTIONAL, body.newLine() + "this" + expressions.arguments(first, body) + ";");
    } else if (Classes.superclass(type).isPresent()) {
      String arguments = expressions.constructorArguments(Classes.superclass(type).get(), body);
      if (!arguments.equals("()") || chance.percent(30))
        body.open(Node.Kind.OPTIONAL, body.newLine() + "super" + arguments + ";");
    }
    body.open(Node.Kind.END, type.newLine() + "}");
    // Only a class whose `new` is silent can become a supertype.
    if (!Classes.signature(constructor).isEmpty() || chance.percent(40))
      statements.see(body, expressions.simpleName(body).orElse("null"));
  }

  private void defineMethod(Node method) {
    if (method.has("abstract")) {
      method.add(";");
      return;
    }
    int label = chance.label();
    String result = "return \"" + label + "\";";
    Node body = method.add(" ").open(Node.Kind.BLOCK, "{");
    body.open(Node.Kind.OPTIONAL, " if (log.Log.done(" + label + ")) " + result);
    body.open(Node.Kind.END, body.newLine() + result + method.parent.newLine() + "}");
    statements.fill(body);
  }
}
