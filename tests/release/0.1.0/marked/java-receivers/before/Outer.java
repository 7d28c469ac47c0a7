class Outer[[@d1]] implements Runnable[[->lib:java.lang.Runnable]] {
  private int x[[@d2]];
  int y[[@d3]];
  public void run[[->lib:java.lang.Runnable#run()~overrides]][[@d4]]() {}
  class Inner extends Outer[[->d1]] {
    int sum(int x[[@d5]], int y[[@d6]]) { return x[[->d2~1]] + y[[->d3]] + Outer[[->d1]].this.y[[->d3~1]] + a[[->d5]] + b[[->d6]]; } // [[@ d1]] and [[->]] fit no marker
    void go() { run[[->d4~1]](); }
  }
}
