import java.io.File;
import java.io.InputStream;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.Properties;
import java.util.stream.Stream;
import org.openrewrite.ExecutionContext;
import org.openrewrite.InMemoryExecutionContext;
import org.openrewrite.Recipe;
import org.openrewrite.Result;
import org.openrewrite.SourceFile;
import org.openrewrite.config.Environment;
import org.openrewrite.config.YamlResourceLoader;
import org.openrewrite.internal.InMemoryLargeSourceSet;
import org.openrewrite.java.JavaParser;

/**
 * Prints the diff that OpenRewrite makes with a file's first recipe.
 *
 * <p>Arguments: RECIPE CLASS_PATH SOURCE_FOLDER...
 */
public final class RunOpenRewrite {
  public static void main(String[] args) throws Exception {
    Path file = Path.of(args[0]);
    Recipe recipe;
    try (InputStream yaml = Files.newInputStream(file)) {
      YamlResourceLoader loader = new YamlResourceLoader(yaml, file.toUri(), new Properties());
      recipe = Environment.builder().load(loader).build().listRecipes().iterator().next();
    }
    List<Path> jars = Arrays.stream(args[1].split(File.pathSeparator))
                          .filter(jar -> !jar.isEmpty()).map(Path::of).toList();
    List<Path> sources = new ArrayList<>();
    for (String folder : Arrays.copyOfRange(args, 2, args.length)) {
      try (Stream<Path> paths = Files.walk(Path.of(folder).toAbsolutePath())) {
        paths.filter(path -> path.toString().endsWith(".java")).forEach(sources::add);
      }
    }
    ExecutionContext context = new InMemoryExecutionContext(Throwable::printStackTrace);
    // It would otherwise print each file once more, to check its own parser.
    context.putMessage(ExecutionContext.REQUIRE_PRINT_EQUALS_INPUT, false);
    List<SourceFile> trees = JavaParser.fromJavaVersion().classpath(jars).build()
                                 .parse(sources, Path.of("").toAbsolutePath(), context).toList();
    for (Result result :
         recipe.run(new InMemoryLargeSourceSet(trees), context).getChangeset().getAllResults()) {
      System.out.println(result.diff());
    }
  }
}
