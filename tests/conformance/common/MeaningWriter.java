import com.sun.source.tree.*;
import com.sun.source.util.*;
import javax.lang.model.element.*;

/** Turns trees into words, with each reference reduced to its declaration and its object. */
abstract class MeaningWriter extends TreePathScanner<Void, Void> {
  protected final Analysis analysis;

  MeaningWriter(Analysis analysis) {
    this.analysis = analysis;
  }

  /** The same for a declaration before and after the edit. */
  protected abstract String id(Element element);

  protected abstract void write(String word);

  /** The current path is that of the reference. */
  protected void writeTarget(Element target) {
    write(id(target));
  }

  /** The current path is that of their declaration. */
  protected void writeModifiers(ModifiersTree modifiers) {
    write(modifiers.getFlags().toString());
  }

  @Override
  public Void scan(Tree tree, Void unused) {
    if (tree == null || tree instanceof ImportTree)
      return null;
    // What Lombok adds comes and goes with the names, and spells them in strings.
    if (analysis.isGenerated(tree))
      return super.scan(tree, null);
    if (tree instanceof AnnotationTree annotation
        && analysis.isLomboks(new TreePath(getCurrentPath(), tree)))
      return scan(annotation.getAnnotationType(), null);
    boolean isName = tree instanceof IdentifierTree || tree instanceof MemberSelectTree;
    boolean isAtom = tree instanceof LiteralTree || tree instanceof PrimitiveTypeTree;
    if (!isName)
      write(isAtom ? tree.toString() : tree.getKind().name());
    if (tree instanceof ModifiersTree modifiers)
      writeModifiers(modifiers);
    return super.scan(tree, null);
  }

  @Override
  public Void visitNewClass(NewClassTree tree, Void unused) {
    if (!analysis.isGenerated(tree))
      write(id(analysis.trees.getElement(getCurrentPath())));
    return super.visitNewClass(tree, null);
  }

  @Override
  public Void visitIdentifier(IdentifierTree tree, Void unused) {
    return reference(null);
  }

  @Override
  public Void visitMemberSelect(MemberSelectTree tree, Void unused) {
    return reference(tree.getExpression());
  }

  @Override
  public Void visitMemberReference(MemberReferenceTree tree, Void unused) {
    return reference(tree.getQualifierExpression());
  }

  private Void reference(ExpressionTree qualifier) {
    if (analysis.isGenerated(getCurrentPath().getLeaf()))
      return scan(qualifier, null);
    Element element = analysis.trees.getElement(getCurrentPath());
    if (element == null)
      return null;
    writeTarget(element);
    boolean member = element.getKind().isField() || element.getKind() == ElementKind.METHOD;
    if (!member)
      return null;
    if (element.getModifiers().contains(Modifier.STATIC))
      return evaluated(qualifier);
    if (qualifier == null) {
      write("on " + id(implicitReceiver(element)));
      return null;
    }
    ExpressionTree object = withoutCasts(qualifier);
    Element self = analysis.trees.getElement(new TreePath(getCurrentPath(), object));
    String word = self == null ? "" : self.getSimpleName().toString();
    if (!word.equals("this") && !word.equals("super"))
      return scan(object, null);
    write("on " + id(self.getEnclosingElement()));
    if (word.equals("super") && element.getKind() == ElementKind.METHOD)
      write("not virtual");
    return null;
  }

  /** The qualifier of a static member matters only for its side effects, which names lack. */
  private Void evaluated(ExpressionTree qualifier) {
    ExpressionTree tree = withoutCasts(qualifier);
    if (tree instanceof MemberSelectTree select)
      return evaluated(select.getExpression());
    return tree instanceof IdentifierTree ? null : scan(tree, null);
  }

  private ExpressionTree withoutCasts(ExpressionTree tree) {
    if (tree instanceof ParenthesizedTree inner)
      return withoutCasts(inner.getExpression());
    return tree instanceof TypeCastTree cast ? withoutCasts(cast.getExpression()) : tree;
  }

  private Element implicitReceiver(Element member) {
    Element owner = member.getEnclosingElement();
    for (TreePath path = getCurrentPath(); path != null; path = path.getParentPath()) {
      if (!(path.getLeaf() instanceof ClassTree))
        continue;
      var type = (TypeElement) analysis.trees.getElement(path);
      boolean inherits = !member.getModifiers().contains(Modifier.PRIVATE);
      if (type.equals(owner) || (inherits && analysis.supertypes(type).contains(owner)))
        return type;
    }
    return owner;
  }
}
