import java.util.List[[->lib:java.util.List]];
import lib.Shelf[[->lib:lib.Shelf]];

/** See {@link #count[[->d8]]}. The text [[!@d1]], [[!->d1]] and [[!!->d1]] is no marker. */
public class Spellings[[@d1]] implements Runnable[[->lib:java.lang.Runnable]], Comparable[[->lib:java.lang.Comparable]]<Spellings[[->d1]]> {
  interface Task[[@d2]] { void run[[@d3]][[->lib:java.lang.Runnable#run()~overrides]](); }
  record Point[[@d4]](int x[[@d5]]) {}
  enum Colour[[@d6]] { RED[[@d7]] }
  int count[[@d8]];
  int \u0061ge[[@d9]], a$b[[@d10]];
  String[[->lib:java.lang.String]] text[[@d11]] = "[[!->lib:java.lang.String]]";

  Spellings[[->d1]]() {}
  public void run[[@d12]][[->lib:java.lang.Runnable#run()~overrides]][[->d3~overrides]]() { count[[->d8]] = age[[->d9]] + a$b[[->d10]] + new Point[[->d4]](1).x[[->d5]]() + Colour[[->d6]].RED[[->d7]].ordinal[[->lib:java.lang.Enum#ordinal()]](); }
  public int compareTo[[->lib:java.lang.Comparable#compareTo(java.lang.Object)~overrides]](Spellings[[->d1]] other[[@d13]]) { return other[[->d13]].count[[->d8]]; }
  class Inner extends Spellings[[->d1]] implements Task[[->d2]] {
    public void run[[->lib:java.lang.Runnable#run()~overrides]][[->d3~overrides]][[->d12~overrides]]() { List[[->lib:java.util.List]].of[[->lib:java.util.List#of(java.lang.Object,java.lang.Object)]](new Spellings[[->d1]](), text[[->d11]]).size[[->lib:java.util.List#size()]](); }
  }
  class Other {
    int at(int[] values[[@d14]], Shelf[[->lib:lib.Shelf]].Row[[->lib:lib.Shelf.Row]] row[[@d15]]) { return values[[->d14]][count[[->d8]]] + Shelf[[->lib:lib.Shelf]].größe[[->lib:lib.Shelf#gr%C3%B6%C3%9Fe(int[][],java.lang.String)]](null, text[[->d11]]) + row[[->d15]].width[[->lib:lib.Shelf.Row#width]]; }
  }
}
