class Bom {
  int maß; // é
  int twice(int maß) { return this.maß * maß + "[[@d1]]".length(); }
}