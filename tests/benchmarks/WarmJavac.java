import java.util.Arrays;
import javax.tools.ToolProvider;

/** Runs javac several times in one JVM, and prints the seconds of its fastest run. */
public class WarmJavac {
  public static void main(String[] args) {
    String[] options = Arrays.copyOfRange(args, 1, args.length);
    long fastest = Long.MAX_VALUE;
    for (int run = 0; run < Integer.parseInt(args[0]); run++) {
      long start = System.nanoTime();
      if (ToolProvider.getSystemJavaCompiler().run(null, null, null, options) != 0) System.exit(1);
      fastest = Math.min(fastest, System.nanoTime() - start);
    }
    System.out.println(fastest / 1e9);
  }
}
