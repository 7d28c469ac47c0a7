import java.util.List;
import lib.Shelf;

/** See {@link #count}. The text [[@d1]], [[->d1]] and [[!->d1]] is no marker. */
public class Spellings implements Runnable, Comparable<Spellings> {
  interface Task { void run(); }
  record Point(int x) {}
  enum Colour { RED }
  int count;
  int \u0061ge, a$b;
  String text = "[[->lib:java.lang.String]]";

  Spellings() {}
  public void run() { count = age + a$b + new Point(1).x() + Colour.RED.ordinal(); }
  public int compareTo(Spellings other) { return other.count; }
  class Inner extends Spellings implements Task {
    public void run() { List.of(new Spellings(), text).size(); }
  }
  class Other {
    int at(int[] values, Shelf.Row row) { return values[count] + Shelf.größe(null, text) + row.width; }
  }
}
