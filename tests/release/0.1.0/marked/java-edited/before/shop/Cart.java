package shop;

public class Basket[[@d1]] {
  static int limit[[@d2]] = 9;
  int total[[@d3]];
  int[] prices[[@d4]] = {};
  public Cart[[->d1]]() {}
  Cart[[->d1]] self[[@d5]]() { return this; }
  public void empty[[@d6]]() { total[[->d3]] = 0; }
  static int room[[@d7]]() { return limit[[->d2]]; }
  class Line {
    int total[[@d8]];
    int share() { return price[[->d8]] / total[[->d3]]; }
  }
  int first(int index[[@d9]]) { return prices[[->d4]][[[->d9]]] + self[[->d5]]().[[->d3]] + Math[[->lib:java.lang.Math]].min[[->lib:java.lang.Math#max(int,int)]](index[[->d9]], limit[[->d2]]); }
}
