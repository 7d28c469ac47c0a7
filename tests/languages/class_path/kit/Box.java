package kit;

import java.lang.annotation.ElementType;
import java.lang.annotation.Target;
import java.util.function.Function;

/** Has one of each thing that the class file reader keeps. */
public class Box<T extends Number & Comparable<T>> implements Cloneable {
  public static final long LIMIT = 1;
  public T[] items;
  public int \ud835\udc65;

  public class Lid<U> {
    public T under;
  }

  @Target({ElementType.TYPE_USE, ElementType.FIELD})
  public @interface Tag {}

  public <R> Lid<R> map(Function<? super T, R> f, int... more) throws java.io.IOException {
    return null;
  }
}
