class Outer implements Runnable {
  private int x;
  int y;
  public void run() {}
  class Inner extends Outer {
    int sum(int x, int y) { return Outer.this.x + this.y + Outer.this.y + x + y; } // [[@ d1]] and [[->]] fit no marker
    void go() { Outer.this.run(); }
  }
}
