import java.nio.file.Path;
import java.util.*;
import javax.lang.model.element.*;
import javax.lang.model.util.ElementFilter;

/** A declaration's new name, and the rename without repairs that gives it that name. */
final class Rename {
  final Element declaration;
  final String to;
  /** The declaration and those that must have the same name, a library's included. */
  final Set<Element> family = new HashSet<>();
  private final Names names;

  Rename(Names names, Meaning meaning, Element declaration, String to) {
    this.names = names;
    this.declaration = declaration;
    this.to = to;
    List<List<Element>> ties = new ArrayList<>(meaning.overrides);
    for (TypeElement type : ElementFilter.typesIn(names.declarations.keySet())) {
      for (RecordComponentElement component : type.getRecordComponents())
        ties.add(parts(component));
    }
    family.add(declaration);
    for (int size = 0; size != family.size();) {
      size = family.size();
      for (List<Element> tie : ties) {
        if (!Collections.disjoint(family, tie))
          family.addAll(tie);
      }
    }
  }

  /** The field, the accessor, and the canonical constructor's parameter. */
  private List<Element> parts(RecordComponentElement component) {
    var record = (TypeElement) component.getEnclosingElement();
    List<Element> parts = new ArrayList<>(
        List.of(Names.fieldOf(record, component.getSimpleName()), component.getAccessor()));
    for (ExecutableElement constructor :
        ElementFilter.constructorsIn(record.getEnclosedElements())) {
      if (erasures(constructor.getParameters()).equals(erasures(record.getRecordComponents())))
        parts.add(constructor.getParameters().get(record.getRecordComponents().indexOf(component)));
    }
    return parts;
  }

  private List<String> erasures(List<? extends Element> variables) {
    return variables.stream()
        .map(variable
            -> names.analysis.types.erasure(variable.asType()).toString().replace("...", "[]"))
        .toList();
  }

  boolean involvesLibrary() {
    return family.stream().anyMatch(element
        -> element.getKind() == ElementKind.METHOD
            && !names.declarations.containsKey(names.written(element)));
  }

  /** javac reports one error for a declaration, and a public class's wrong file comes first. */
  boolean duplicatesTopLevelClass() {
    return declaration.getEnclosingElement() instanceof PackageElement owner
        && owner.getEnclosedElements().stream().anyMatch(
            type -> type.getSimpleName().contentEquals(to) && names.declarations.containsKey(type));
  }

  /** What each of the program's declarations is to be called. */
  List<String> newNames() {
    return names.declarations.keySet()
        .stream()
        .map(element -> family.contains(element) ? to : element.getSimpleName().toString())
        .toList();
  }

  /** Replaces the family's name wherever it stands, and moves the file of a public class. */
  Program withoutRepairs() {
    Program program = names.analysis.program;
    List<Source> sources = new ArrayList<>(program.sources());
    Map<Integer, NavigableMap<Integer, Source.Token>> tokens = new HashMap<>();
    for (Place place : occurrences().descendingSet()) {
      Source source = sources.get(place.file());
      int end =
          tokens.computeIfAbsent(place.file(), file -> source.tokens()).get(place.offset()).end();
      String text = source.text().substring(0, place.offset()) + to + source.text().substring(end);
      sources.set(place.file(), new Source(source.path(), text));
    }
    if (declaration.getEnclosingElement() instanceof PackageElement
        && declaration.getModifiers().contains(Modifier.PUBLIC)) {
      int file = names.declarations.get(declaration).file();
      Path path = Path.of(sources.get(file).path());
      String moved = path.resolveSibling(to + ".java").toString();
      if (path.endsWith(declaration.getSimpleName() + ".java")
          && sources.stream().noneMatch(source -> source.path().equals(moved)))
        sources.set(file, new Source(moved, sources.get(file).text()));
    }
    return program.with(sources);
  }

  private NavigableSet<Place> occurrences() {
    NavigableSet<Place> places = new TreeSet<>();
    names.declarations.forEach((element, place) -> {
      if (family.contains(element))
        places.add(place);
    });
    names.constructors.forEach((place, type) -> {
      if (family.contains(type))
        places.add(place);
    });
    names.references.forEach((place, targets) -> {
      if (!Collections.disjoint(family, targets) && !importsAnotherInUse(place, targets))
        places.add(place);
    });
    return places;
  }

  /** A static import keeps its name if its file needs it for a namesake. */
  private boolean importsAnotherInUse(Place place, List<Element> targets) {
    var inFile =
        names.references.subMap(new Place(place.file(), 0), new Place(place.file() + 1, 0));
    return targets.stream().anyMatch(
        target -> !family.contains(target) && inFile.containsValue(List.of(target)));
  }
}
