package shop;

public class Basket {
  static int limit = 9;
  int total;
  int[] prices = {};
  public Basket() {}
  Basket self() { return this; }
  public void empty() { total = 0; }
  static int room() { return limit; }
  class Line {
    int total;
    int share() { return total / Basket.this.total; }
  }
  int first(int index) { return prices[index] + self().total + Math.max(index, limit); }
}
