import com.google.gson.*;
import java.io.IOException;
import java.nio.file.*;
import java.util.*;

/** Reads a folder that has a refsynth.json. */
final class Project {
  static final String FILE = "refsynth.json";
  private static final String CLASS_PATH = "classpath";

  private final Path folder;
  private final JsonObject json;
  private final Map<String, JsonObject> modules = new LinkedHashMap<>();
  private final Map<String, SortedSet<Integer>> filesOf = new HashMap<>();
  private final Set<Integer> generated = new HashSet<>();
  private final Map<Path, Integer> indexes = new HashMap<>();
  private final List<Source> sources = new ArrayList<>();

  static Program read(Path folder) throws IOException {
    try {
      return new Project(folder).program();
    } catch (JsonParseException | IllegalStateException | ClassCastException problem) {
      throw new CannotJudge(folder.resolve(FILE) + " is malformed: " + problem.getMessage());
    }
  }

  private Project(Path folder) throws IOException {
    this.folder = folder;
    json = JsonParser.parseString(Files.readString(folder.resolve(FILE))).getAsJsonObject();
    if (!json.has("modules"))
      throw new CannotJudge(folder.resolve(FILE) + " has no modules");
    for (JsonElement element : json.getAsJsonArray("modules")) {
      JsonObject module = element.getAsJsonObject();
      String name = module.get("name").getAsString();
      modules.put(name, module);
      filesOf.put(name, new TreeSet<>());
      for (String root : texts(module, "sources"))
        readSources(folder.resolve(root), filesOf.get(name));
      for (String root : texts(module, "generated")) {
        Set<Integer> found = new HashSet<>();
        readSources(folder.resolve(root), found);
        filesOf.get(name).addAll(found);
        generated.addAll(found);
      }
    }
  }

  private static List<String> texts(JsonObject module, String key) {
    List<String> texts = new ArrayList<>();
    if (module.has(key))
      module.getAsJsonArray(key).forEach(text -> texts.add(text.getAsString()));
    return texts;
  }

  private void readSources(Path root, Set<Integer> found) throws IOException {
    if (!root.normalize().startsWith(folder))
      throw new CannotJudge(root + " is outside the project");
    if (!Files.exists(root))
      return;
    for (Path file : Program.javaFiles(root.normalize())) {
      if (indexes.putIfAbsent(file, sources.size()) == null)
        sources.add(Source.read(folder, file));
      found.add(indexes.get(file));
    }
  }

  private Program program() throws IOException {
    List<Unit> units = new ArrayList<>();
    for (String name : modules.keySet()) units.add(unit(name));
    // The copy that refsynth reads is in another folder.
    for (JsonObject module : modules.values()) {
      var absolute = new JsonArray();
      texts(module, CLASS_PATH).forEach(entry -> absolute.add(folder.resolve(entry).toString()));
      module.add(CLASS_PATH, absolute);
    }
    List<Source> others = Program.settings(folder);
    others.add(new Source(FILE, json.toString()));
    return new Program(sources, others, units, List.of(), null);
  }

  private Unit unit(String name) {
    Set<String> needed = new LinkedHashSet<>();
    addWithDependencies(name, needed);
    SortedSet<Integer> files = new TreeSet<>();
    Set<String> classes = new HashSet<>();
    Set<Path> classPath = new LinkedHashSet<>();
    for (String each : needed) {
      // The first class of a name hides the others. Several modules make one unnamed module.
      for (int file : filesOf.get(each)) {
        Source source = sources.get(file);
        if (!source.path().endsWith("module-info.java") && classes.add(source.qualifiedName()))
          files.add(file);
      }
      for (String entry : texts(modules.get(each), CLASS_PATH)) {
        if (Files.exists(folder.resolve(entry)) && !entry.endsWith(".pom"))
          classPath.add(folder.resolve(entry));
      }
    }
    SortedSet<Integer> own = new TreeSet<>(filesOf.get(name));
    own.retainAll(files);
    Set<Integer> editable = new HashSet<>(own);
    editable.removeAll(generated);
    JsonElement release =
        (modules.get(name).has("release") ? modules.get(name) : json).get("release");
    return new Unit(name, own, editable, files, List.copyOf(classPath),
        release == null ? 0 : release.getAsInt());
  }

  private void addWithDependencies(String name, Set<String> needed) {
    if (!modules.containsKey(name))
      throw new CannotJudge(FILE + " has no module " + name);
    if (needed.add(name))
      texts(modules.get(name), "dependencies").forEach(other -> addWithDependencies(other, needed));
  }
}
