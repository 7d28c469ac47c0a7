import com.sun.source.tree.*;
import com.sun.source.util.*;
import java.util.*;
import javax.lang.model.element.*;
import javax.lang.model.util.ElementFilter;

/** Finds what overrides what. */
final class Overrides extends TreePathScanner<Void, Void> {
  private final Analysis analysis;
  private final Set<List<Element>> pairs = new HashSet<>();

  /** Each method with one that it overrides, in some class of the program. */
  static Set<List<Element>> in(Analysis analysis) {
    var finder = new Overrides(analysis);
    for (CompilationUnitTree unit : analysis.units.values()) finder.scan(unit, null);
    return finder.pairs;
  }

  private Overrides(Analysis analysis) {
    this.analysis = analysis;
  }

  @Override
  public Void visitClass(ClassTree tree, Void unused) {
    var type = (TypeElement) analysis.trees.getElement(getCurrentPath());
    // An inherited method can implement an interface that only this class has.
    Map<Name, List<ExecutableElement>> methods = new HashMap<>();
    for (TypeElement owner : analysis.supertypes(type)) {
      for (ExecutableElement method : ElementFilter.methodsIn(owner.getEnclosedElements()))
        methods.computeIfAbsent(method.getSimpleName(), name -> new ArrayList<>()).add(method);
    }
    for (List<ExecutableElement> namesakes : methods.values()) find(namesakes, type);
    return super.visitClass(tree, null);
  }

  private void find(List<ExecutableElement> namesakes, TypeElement type) {
    for (ExecutableElement method : namesakes) {
      for (ExecutableElement other : namesakes) {
        if (analysis.elements.overrides(method, other, type))
          pairs.add(List.of(method, other));
      }
    }
  }
}
