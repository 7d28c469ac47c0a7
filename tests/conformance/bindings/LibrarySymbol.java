import java.util.Locale;
import java.util.stream.Collectors;
import javax.lang.model.element.*;
import javax.lang.model.type.*;

/** Spells a declaration that has no name in the sources, as refsynth's `external` does. */
final class LibrarySymbol {
  static String of(Element element, Names names) {
    if (element instanceof TypeElement type)
      return type.getQualifiedName().toString();
    String member = owner(element, names) + "#" + element.getSimpleName();
    if (!(element instanceof ExecutableElement method))
      return member;
    return method.getParameters()
        .stream()
        .map(parameter -> of(names.analysis.types.erasure(parameter.asType()), names))
        .collect(Collectors.joining(",", member + "(", ")"));
  }

  /** What the compiler adds to an array or a record counts as its superclass's. */
  private static String owner(Element member, Names names) {
    if (Names.isOfArray(member))
      return "java.lang.Object";
    Element owner = member.getEnclosingElement();
    return names.declarations.containsKey(owner) && owner instanceof TypeElement type
            && type.getKind() != ElementKind.ENUM
        ? of(type.getSuperclass(), names)
        : of(owner, names);
  }

  /** Not `toString`, which would print annotations and `...`. */
  private static String of(TypeMirror type, Names names) {
    if (type instanceof ArrayType array)
      return of(array.getComponentType(), names) + "[]";
    if (type instanceof DeclaredType declared)
      return of(declared.asElement(), names);
    return type.getKind().name().toLowerCase(Locale.ROOT);
  }
}
