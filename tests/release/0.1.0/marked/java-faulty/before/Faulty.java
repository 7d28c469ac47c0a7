class Faulty {
  int count[[@d1]];
  static int get(Missing missing[[@d2]]) { return count[[->d1~_faulty]] + missing[[->d2]].size; }
}
class Vault[[@d3]] { private static int secret; }
class Thief { int loot = Vault[[->d3]].secret; }
