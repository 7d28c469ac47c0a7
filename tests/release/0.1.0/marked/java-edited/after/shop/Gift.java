package shop;

class Gift extends Basket {
  static int limit = 1;
  public void empty() { new Basket().empty(); }
  int left() { return room() + Basket.limit; }
}
