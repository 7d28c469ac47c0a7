class Bom {
  int maß[[@d1]]; // é
  int twice(int maß[[@d2]]) { return maß[[->d1]] * n[[->d2]] + "[[!@d1]]".length[[->lib:java.lang.String#length()]](); }
}