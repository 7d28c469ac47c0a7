import module java.base;
import static java.util.Map.*;

/// A [Shape], or [the area][Shape#area(int)].
/// @param <T> the unit
sealed interface Shape<T extends Number & Comparable<T>> permits Shape.Dot {
  record Dot<T extends Number & Comparable<T>>(T x, int... y) implements Shape<T> { Dot {} }
  enum Side { LEFT(1) {}, RIGHT; Side(int... i) {} }
  @interface Tag { int[] value() default {1,}; }

  /** {@link Side#LEFT} */
  @Tag(value = {1, 2}) default <U> int area(@Tag Shape<T> this, int n)[] throws Error {
    rows: for (int i = 0, j[] = new int @Tag [1]; i < n; i++) for (var _ : j) continue rows;
    try (var in = open(); out) {} catch (final Error | RuntimeException _) {} finally {}
    do (n) >>>= (int) -1L; while (!(this instanceof Dot(var x, _)) || n < 0 ? x : y);
    Runnable r = (Runnable & Cloneable) () -> new <T>Outer<>(a -> b, int[]::new) {}.<T>m();
    return switch (this) {
      case Dot<T>(T x, int[] y) when y.length > 0 -> Entry.class;
      case null, default: yield Shape.this.new Inner() {};
    };
  }
  class Inner extends Outer<?>.In<? super T[]> { Inner() { int i = 'c'; outer.<T>super("""
      a"""); } }
}

void main() { synchronized (this) { assert true : super::m; } }
