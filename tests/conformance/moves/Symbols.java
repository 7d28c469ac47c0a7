import java.util.*;
import java.util.stream.Collectors;
import javax.lang.model.element.*;
import javax.lang.model.type.*;

/** Names declarations as refsynth's symbols do, and perhaps as they are to be after a move. */
final class Symbols {
  private final Analysis analysis;
  private final Move move;
  private final Map<Element, String> known = new HashMap<>();
  private String part = "";
  private int localsInPart;

  /** `move` is null for the names as they are. */
  Symbols(Analysis analysis, Move move) {
    this.analysis = analysis;
    this.move = move;
  }

  /** Local declarations are numbered within their member, in the order of their first mention. */
  void enter(String member) {
    part = member;
    localsInPart = 0;
  }

  String of(Element element) {
    String symbol = known.get(element);
    if (symbol == null) {
      symbol = spell(element);
      if (move != null && move.kind() != Move.Kind.PACKAGE && symbol.equals(move.symbol()))
        symbol = move.newSymbol();
      known.put(element, symbol);
    }
    return symbol;
  }

  private String spell(Element element) {
    Element owner = element.getEnclosingElement();
    String name = element.getSimpleName().toString();
    if (element instanceof QualifiedNameable named && !(element instanceof TypeElement)) {
      String whole = named.getQualifiedName().toString();
      return move == null ? whole : move.newPackage(whole);
    }
    if (element instanceof TypeElement type && !(owner instanceof TypeElement)
        && !(owner instanceof VariableElement || owner instanceof ExecutableElement)) {
      boolean isInSources = analysis.trees.getTree(type) != null;
      return isInSources && owner instanceof PackageElement home && !home.isUnnamed()
          ? of(owner) + "." + name
          : type.getQualifiedName().toString();
    }
    if (element instanceof TypeElement type && type.getNestingKind() == NestingKind.MEMBER)
      return of(owner) + "." + name;
    if (element instanceof ExecutableElement method)
      return of(owner) + "#" + name + parameters(method);
    if (element.getKind().isField() || element instanceof RecordComponentElement)
      return of(owner) + "#" + name;
    if (element instanceof TypeParameterElement && owner instanceof TypeElement)
      return of(owner) + "<" + name + ">";
    return part + "/" + localsInPart++ + name;
  }

  private String parameters(ExecutableElement method) {
    return method.getParameters()
        .stream()
        .map(parameter -> of(analysis.types.erasure(parameter.asType())))
        .collect(Collectors.joining(",", "(", ")"));
  }

  private String of(TypeMirror erased) {
    if (erased instanceof ArrayType array)
      return of(array.getComponentType()) + "[]";
    return erased instanceof DeclaredType type ? of(type.asElement())
                                               : erased.getKind().name().toLowerCase(Locale.ROOT);
  }
}
