package lib;

public class Shelf {
  public static int größe(int[][] rows, String name) { return rows.length; }
  public static class Row { public int width; }
}
