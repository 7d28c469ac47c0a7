import java.nio.file.Path;
import java.util.*;
import javax.lang.model.element.*;
import javax.lang.model.type.TypeKind;
import javax.lang.model.util.ElementFilter;

/** The new names in one module, and the rename without repairs that gives them. */
final class Rename {
  /** The declarations that were asked for and those that must follow, a library's included. */
  final Map<Element, String> family = new HashMap<>();
  final Names names;
  final Meaning meaning;
  /** Whether a method of Lombok's would need a name that no field gives it. */
  boolean defiesLombok;

  Rename(Names names, Meaning meaning, Map<Place, String> asked) {
    this.names = names;
    this.meaning = meaning;
    List<List<Element>> ties = new ArrayList<>(meaning.overrides);
    for (TypeElement type : ElementFilter.typesIn(names.declarations.keySet())) {
      for (RecordComponentElement component : type.getRecordComponents())
        ties.add(parts(component));
    }
    names.declarations.forEach((element, place) -> {
      if (asked.containsKey(place))
        family.put(element, asked.get(place));
    });
    for (int size = 0; size != family.size();) {
      size = family.size();
      for (List<Element> tie : ties) {
        tie.stream()
            .map(family::get)
            .filter(Objects::nonNull)
            .findFirst()
            .ifPresent(to -> tie.forEach(element -> family.putIfAbsent(element, to)));
      }
      names.generated.forEach(this::tieToOrigin);
    }
  }

  private void tieToOrigin(Element member, Element origin) {
    String name = member.getSimpleName().toString();
    String old = origin.getSimpleName().toString();
    if (family.containsKey(origin)) {
      if (origin instanceof TypeElement && !(member instanceof TypeElement))
        return;
      Lombok.respelled(name, old, family.get(origin), origin.asType().getKind() == TypeKind.BOOLEAN)
          .ifPresent(to -> family.putIfAbsent(member, to));
    } else if (family.containsKey(member)) {
      Optional<String> to = Lombok.fieldFor(old, name, family.get(member));
      if (to.isPresent() && origin instanceof VariableElement)
        family.put(origin, to.get());
      else
        defiesLombok = true;
    }
  }

  /** The new names of the declarations in the sources. */
  Map<Place, String> byPlace() {
    Map<Place, String> places = new HashMap<>();
    family.forEach((element, to) -> {
      if (names.declarations.containsKey(element))
        places.put(names.declarations.get(element), to);
    });
    return places;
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
    return family.keySet().stream().anyMatch(element
        -> element.getKind() == ElementKind.METHOD
            && !names.declarations.containsKey(names.written(element)));
  }

  /** javac reports one error for a declaration, and a public class's wrong file comes first. */
  boolean duplicatesTopLevelClass() {
    return family.keySet().stream().anyMatch(element
        -> element.getEnclosingElement() instanceof PackageElement owner
            && owner.getEnclosedElements().stream().anyMatch(type
                -> type.getSimpleName().contentEquals(family.get(element))
                    && names.declarations.containsKey(type)));
  }

  /** A captured type also makes signatures clash or override, but that can be repaired. */
  boolean keepsSignatures() {
    return family.keySet().stream().allMatch(
        element -> element instanceof VariableElement || element instanceof ExecutableElement);
  }

  /** What each of the program's declarations is to be called. */
  List<String> newNames() {
    return names.declarations.keySet()
        .stream()
        .map(element -> family.getOrDefault(element, element.getSimpleName().toString()))
        .toList();
  }

  /** Replaces the families' names wherever they stand, and moves the file of a public class. */
  static Program withoutRepairs(Program program, List<Rename> renames) {
    List<Source> sources = new ArrayList<>(program.sources());
    NavigableMap<Place, String> occurrences = new TreeMap<>();
    renames.forEach(rename -> rename.addOccurrences(occurrences));
    Map<Integer, NavigableMap<Integer, Source.Token>> tokens = new HashMap<>();
    occurrences.descendingMap().forEach((place, to) -> {
      Source source = sources.get(place.file());
      int end =
          tokens.computeIfAbsent(place.file(), file -> source.tokens()).get(place.offset()).end();
      String text = source.text().substring(0, place.offset()) + to + source.text().substring(end);
      sources.set(place.file(), new Source(source.path(), text));
    });
    renames.get(0).family.forEach((element, to) -> renames.get(0).moveFile(element, to, sources));
    return program.with(sources);
  }

  private void moveFile(Element element, String to, List<Source> sources) {
    if (!(element.getEnclosingElement() instanceof PackageElement)
        || !element.getModifiers().contains(Modifier.PUBLIC))
      return;
    int file = names.declarations.get(element).file();
    Path path = Path.of(sources.get(file).path());
    String moved = path.resolveSibling(to + ".java").toString();
    if (path.endsWith(element.getSimpleName() + ".java")
        && sources.stream().noneMatch(source -> source.path().equals(moved)))
      sources.set(file, new Source(moved, sources.get(file).text()));
  }

  private void addOccurrences(Map<Place, String> places) {
    places.putAll(byPlace());
    names.mentions.forEach((place, field) -> {
      if (family.containsKey(field))
        places.put(place, '"' + family.get(field) + '"');
    });
    names.constructors.forEach((place, type) -> {
      if (family.containsKey(type))
        places.put(place, family.get(type));
    });
    names.references.forEach((place, targets) -> {
      for (Element target : targets) {
        if (family.containsKey(target) && !importsAnotherInUse(place, targets))
          places.put(place, family.get(target));
      }
    });
  }

  /** A static import keeps its name if its file needs it for a namesake. */
  private boolean importsAnotherInUse(Place place, List<Element> targets) {
    var inFile =
        names.references.subMap(new Place(place.file(), 0), new Place(place.file() + 1, 0));
    return targets.stream().anyMatch(
        target -> !family.containsKey(target) && inFile.containsValue(List.of(target)));
  }
}
