import com.sun.source.tree.*;
import com.sun.source.util.*;
import java.util.*;
import javax.lang.model.element.*;
import javax.lang.model.util.ElementFilter;

/**
 * A program apart from its names: the trees, with each reference reduced to its declaration and the
 * object that it uses, and what overrides what.
 */
final class Meaning {
  final Set<List<Element>> overrides;

  private final Names names;
  private final Analysis analysis;
  private final Map<Element, Integer> numbers = new HashMap<>();
  private final List<String> words = new ArrayList<>();

  Meaning(Names names) {
    this.names = names;
    analysis = names.analysis;
    overrides = Overrides.in(analysis);
    for (Element element : names.declarations.keySet()) numbers.put(element, numbers.size());
    for (CompilationUnitTree unit : analysis.units.values()) new ClassFinder().scan(unit, null);
    for (CompilationUnitTree unit : analysis.units.values()) new Writer().scan(unit, null);
  }

  boolean isSameAs(Meaning other) {
    return words.equals(other.words) && overridesAsIn(other);
  }

  boolean overridesAsIn(Meaning other) {
    return overrideIds().equals(other.overrideIds());
  }

  private List<String> overrideIds() {
    return overrides.stream()
        .map(pair -> id(pair.get(0)) + " " + id(pair.get(1)))
        .sorted()
        .toList();
  }

  private String id(Element element) {
    Integer number = numbers.get(names.written(element));
    if (number != null && names.generated.containsKey(element))
      return "#" + number + " " + element.getKind()
          + (element instanceof ExecutableElement method ? method.getParameters().size() : "");
    if (number != null)
      return "#" + number;
    if (element instanceof QualifiedNameable named)
      return named.getQualifiedName().toString();
    Element owner = element.getEnclosingElement();
    // A member that the compiler adds has the names of source classes in its signature.
    return id(owner) + "." + (numbers.containsKey(owner) ? element.getSimpleName() : element);
  }

  /** Numbers the anonymous classes and the constructors. */
  private final class ClassFinder extends TreePathScanner<Void, Void> {
    @Override
    public Void visitClass(ClassTree tree, Void unused) {
      var type = (TypeElement) analysis.trees.getElement(getCurrentPath());
      numbers.putIfAbsent(type, numbers.size());
      for (Element constructor : ElementFilter.constructorsIn(type.getEnclosedElements()))
        numbers.putIfAbsent(constructor, numbers.size());
      return super.visitClass(tree, null);
    }
  }

  private final class Writer extends MeaningWriter {
    Writer() {
      super(names.analysis);
    }

    @Override
    protected String id(Element element) {
      return Meaning.this.id(element);
    }

    @Override
    protected void write(String word) {
      words.add(word);
    }
  }
}
