class Latin1 {
  int maß[[@d5]]; // é
  int twice(int maß[[@d6]]) { return maß[[->d5]] * n[[->d6]] + "[[!@d1]]".length[[->lib:java.lang.String#length()]](); }
}
