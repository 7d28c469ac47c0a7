import com.sun.source.tree.*;
import com.sun.source.util.*;
import java.io.IOException;
import java.net.*;
import java.nio.file.Path;
import java.util.*;
import javax.annotation.processing.Processor;
import javax.lang.model.element.*;
import javax.lang.model.util.ElementFilter;

/** Runs Lombok in javac, and tells what its members are made from. */
final class Lombok {
  private static final String PROCESSOR =
      "lombok.launch.AnnotationProcessorHider$AnnotationProcessor";
  private static final Set<String> OF_THE_CLASS = Set.of("toString", "equals", "hashCode");
  /** Loading Lombok takes longer than compiling a small module. */
  private static final Map<Path, ClassLoader> LOADERS = new HashMap<>();

  static Optional<Processor> processorOn(List<Path> classPath) throws IOException {
    for (Path jar : classPath) {
      if (!jar.getFileName().toString().matches("lombok(-[0-9.]+)?\\.jar"))
        continue;
      if (!LOADERS.containsKey(jar))
        LOADERS.put(jar, new URLClassLoader(new URL[] {jar.toUri().toURL()}));
      try {
        return Optional.of(
            (Processor) LOADERS.get(jar).loadClass(PROCESSOR).getConstructor().newInstance());
      } catch (ReflectiveOperationException problem) {
        throw new CannotJudge(jar + " has no processor: " + problem);
      }
    }
    return Optional.empty();
  }

  /** The written field, parameter or class that a generated member is made from. */
  static Element origin(Element member, Analysis analysis) {
    Element owner = member.getEnclosingElement();
    boolean inBuilder = analysis.isGenerated(owner)
        || ElementFilter.fieldsIn(owner.getEnclosedElements())
               .stream()
               .anyMatch(field -> analysis.isGenerated(field) && isProperty(field, analysis));
    if (!inBuilder) {
      Element field = OF_THE_CLASS.contains(member.getSimpleName().toString())
              || member.getSimpleName().contentEquals("toBuilder")
          ? null
          : firstField(member, analysis);
      return field != null && !analysis.isGenerated(field) ? field : owner;
    }
    boolean isSetter = member instanceof ExecutableElement method
        && owner.equals(analysis.types.asElement(method.getReturnType()));
    Element field = isSetter ? firstField(member, analysis) : member;
    Element property =
        field != null && field.getKind().isField() ? property(field, analysis) : null;
    return property != null ? property : owner.getEnclosingElement();
  }

  private static boolean isProperty(Element field, Analysis analysis) {
    return !field.getModifiers().contains(Modifier.FINAL) && property(field, analysis) != null;
  }

  /** What a builder's field holds: a parameter under @Builder, or a field of the outer class. */
  private static Element property(Element field, Analysis analysis) {
    String name = field.getSimpleName().toString().replaceFirst("\\$(key|value|set)$", "");
    Element outer = field.getEnclosingElement().getEnclosingElement();
    List<Element> candidates = new ArrayList<>();
    for (Element member : outer.getEnclosedElements()) {
      if (member instanceof ExecutableElement routine && !analysis.isGenerated(routine)
          && routine.getAnnotationMirrors().stream().anyMatch(
              annotation -> annotation.getAnnotationType().toString().equals("lombok.Builder")))
        candidates.addAll(routine.getParameters());
    }
    candidates.addAll(ElementFilter.fieldsIn(outer.getEnclosedElements()));
    // The name may have lost a prefix.
    return candidates.stream()
        .filter(candidate -> lower(candidate.getSimpleName()).endsWith(lower(name)))
        .min(Comparator.comparing(candidate -> candidate.getSimpleName().length()))
        .orElse(null);
  }

  private static String lower(CharSequence name) {
    return name.toString().toLowerCase(Locale.ROOT);
  }

  /** The first field of its own class that a method uses. */
  private static Element firstField(Element member, Analysis analysis) {
    if (member.getKind() != ElementKind.METHOD)
      return null;
    return new TreePathScanner<Element, Void>() {
      @Override
      public Element visitMemberSelect(MemberSelectTree tree, Void unused) {
        Element used = analysis.trees.getElement(getCurrentPath());
        boolean isOwn = used != null && used.getKind() == ElementKind.FIELD
            && used.getEnclosingElement().equals(member.getEnclosingElement());
        return isOwn ? used : super.visitMemberSelect(tree, null);
      }

      @Override
      public Element reduce(Element later, Element earlier) {
        return earlier != null ? earlier : later;
      }
    }.scan(analysis.trees.getPath(member), null);
  }

  /**
   * The name of a generated member after its origin is renamed; empty if it has no part of that.
   */
  static Optional<String> respelled(String member, String from, String to, boolean ofBoolean) {
    if (ofBoolean && (!member.equals(from) || hasIs(from))) {
      from = hasIs(from) ? from.substring(2) : from;
      to = hasIs(to) ? to.substring(2) : to;
    }
    if (member.startsWith(from) && (member.equals(from) || member.matches(".*(Builder|\\$.*)")))
      return Optional.of(to + member.substring(from.length()));
    if (!member.endsWith(capitalized(from)))
      return Optional.empty();
    return Optional.of(member.substring(0, member.length() - from.length()) + capitalized(to));
  }

  /**
   * The name that a field needs for its accessor `from` to be called `to`; empty if none will do.
   */
  static Optional<String> fieldFor(String field, String from, String to) {
    if (from.equals(field))
      return Optional.of(to);
    String verb = from.replaceFirst("\\p{Lu}.*", "");
    if (!to.matches(verb + "\\p{Lu}.*"))
      return Optional.empty();
    String rest = to.substring(verb.length());
    return Optional.of(lower(rest.substring(0, 1)) + rest.substring(1));
  }

  private static boolean hasIs(String name) {
    return name.matches("is\\P{Ll}.*");
  }

  private static String capitalized(String name) {
    return name.substring(0, 1).toUpperCase(Locale.ROOT) + name.substring(1);
  }
}
