class Latin1 {
  int maﬂ; // È
  int twice(int maﬂ) { return this.maﬂ * maﬂ + "[[@d1]]".length(); }
}
