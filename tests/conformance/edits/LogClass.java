/**
 * The class through which a generated program prints. What it prints depends on no name that an
 * edit changes, and on nothing that added code does:
 *
 * <ul>
 * <li>A class is known by its field `idN`, and an object by its place among those given to `made`.
 * <li>An instance field gets its label and its object's place from `value`, which is silent.
 * <li>`done` lets a method's statements run twice, which ends all recursion.
 * </ul>
 */
final class LogClass {
  static final String PATH = "log/Log.java";
  // clang-format off
  static final String SOURCE = """
      package log;
      public class Log {
        static java.util.List<Object> objects = new java.util.ArrayList<Object>();
        static int[] runs = new int[10000];
        public static boolean done(int method) { return ++runs[method] > 2; }
        public static void made(Object object) { objects.add(object); see(0, object); }
        public static String value(int field, Object read) {
          return field + "@" + objects.size() + "(" + show(read) + ")";
        }
        public static void see(int use, Object it) { System.out.println(use + " " + show(it)); }
        static String show(Object it) {
          if (it == null || it instanceof String || it instanceof Number) return "" + it;
          Class<?> type = it instanceof Class ? (Class<?>) it : it.getClass();
          for (java.lang.reflect.Field field : type.getDeclaredFields()) {
            if (field.getName().startsWith("id"))
              return field.getName() + "#" + objects.indexOf(it);
          }
          return "#" + objects.indexOf(it);
        }
      }
      """;
  // clang-format on

  private LogClass() {}
}
