class Faulty {
  int count;
  static int get(Missing missing) { return count + missing.size; }
}
class Vault { private static int secret; }
class Thief { int loot = Vault.secret; }
