import java.nio.file.Path;
import java.util.*;

/**
 * A module of a program, as javac is given it. `files` are its `own` and those of the modules that
 * it depends on, by their indexes in the program. The build
 * writes those of its own that are not `editable`. `release` is 0 for the JDK's own.
 */
record Unit(String name, SortedSet<Integer> own, Set<Integer> editable, SortedSet<Integer> files,
    List<Path> classPath, int release) {}
