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
  static final String SOURCE = "" "
      package log;
  public class Log {
    static java.util.List<Object> objects = new java.util.ArrayList<Object>();
    static int[] runs = new int[10000];
    public static boolean done(int method) {
      return ++runs[method] > 2;
    }
    public static void made(Object object) {
      objects.add(object);
      see(0, object);
    }
    public static String value(int field, Object read) {
      return field + "@" + objects.size() + "(" + show(read) + ")";
    }
    public static void see(int use, Object value) {
      System.out.println(use + " " + show(value));
    }
    static String show(Object value) {
      if (value == null || value instanceof String || value instanceof Number)
        return "" + value;
      Class<?> type = value instanceof Class ? (Class<?>) value : value.getClass();
      for (java.lang.reflect.Field field : type.getDeclaredFields())
        if (field.getName().startsWith("id"))
          return field.getName() + "#" + objects.indexOf(value);
      return "#" + objects.indexOf(value);
    }
  }
  "" ";

      private LogClass() {}
}
