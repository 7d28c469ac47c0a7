package shop;

class Gift extends Cart[[->d1]] {
  static int limit = 1;
  public void clear[[->d6~overrides]]() { new Cart[[->d1]]().clear[[->d6]](); }
  int left() { return room[[->d7]]() + limit[[->d2]]; }
}
